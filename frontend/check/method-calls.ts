/**
 * `value.name(…)` and `Type.name`. What the current package declares comes first, so that a library can grow without
 * changing its users; within that, a type's own methods, its fields, its mixins' methods, then those of traits.
 */
import { markOf } from "../macros/documents.ts";
import { isUnfinished } from "../macros/failures.ts";
import { labelAt } from "../names/declarations.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import { implIndex } from "../traits/impls.ts";
import type { Expr } from "../typed.ts";
import { showType } from "../types/show.ts";
import { implHeader, takesSelf } from "../types/signatures.ts";
import { isErroneous, resolve, substitute, substitution, variablesIn, type Type } from "../types/type.ts";
import { suggest } from "../wording.ts";
import { abandon, checked, type Actual } from "./arguments.ts";
import { apply, functionCallable, invoke, type Callable } from "./calls.ts";
import { describe } from "./coerce.ts";
import { fail, invalid, type Context, type Expected } from "./context.ts";
import { declaredFields, fieldAt, fieldIndex, inferCopy, mixinLevels, visibleFields } from "./fields.ts";
import { collectionHint, contentHint } from "./hints.ts";
import { findMembers, memberNames, mostSpecific, type Candidate } from "./method-lookup.ts";
import { putOff, whenKnown } from "./obligations.ts";
import { useConstant, valueMeaning, type Meaning } from "./paths.ts";

interface MethodCall {
  readonly receiver: Expr;
  readonly name: ast.Name;
  readonly typeArgs?: readonly ast.TypeExpr[];
  readonly actuals: readonly Actual[];
  readonly span: Span;
  /** For a call that syntax implies: reports that the method is missing, in that syntax's terms. */
  readonly missing?: (type: Type) => void;
  /** The receiver is written, and so evaluated, after the arguments. */
  readonly receiverLast?: boolean;
}

/** A method of `holder`, or with no candidate, the field that `holder` is. */
interface Option {
  readonly candidate?: Candidate;
  readonly holder?: Expr;
  readonly rank: number;
}

const RANK = {
  own: 0,
  field: 1,
  mixin: 10,
  trait: 1000,
  blanket: 1001,
  mixinTrait: 2000,
  foreign: 10_000,
  dataField: 100_000,
};

function candidateOption(cx: Context, candidate: Candidate, depth: number, holder?: Expr): Option {
  const base = RANK[candidate.source] + depth * (candidate.source === "own" ? RANK.mixin : RANK.mixinTrait);
  return { candidate, holder, rank: base + (candidate.decl.module.package === cx.module.package ? 0 : RANK.foreign) };
}

function optionsFor(cx: Context, receiver: Expr, name: string): Option[] {
  return mixinLevels(cx, receiver).flatMap((level, depth) =>
    level.flatMap((holder) => {
      const options = findMembers(cx, resolve(holder.type), name).map((candidate) =>
        candidateOption(cx, candidate, depth, holder),
      );
      const index = fieldIndex(visibleFields(cx, holder.type), name);
      if (index < 0) return options;
      const field = fieldAt(holder, index, holder.span);
      const isFunction = resolve(field.type).kind === "function";
      return [...options, { holder: field, rank: isFunction ? RANK.field + depth * RANK.mixin : RANK.dataField }];
    }),
  );
}

/** The best options; one whose conditions fail counts only if there is no other, and then fails with the reason. */
function best(options: readonly Option[]): Option[] {
  const usable = options.filter(({ candidate }) => !candidate?.obstacle);
  const pool =
    usable.length > 0 ? usable : options.filter(({ candidate }) => candidate?.obstacle === "unmet").slice(0, 1);
  const rank = Math.min(...pool.map((option) => option.rank));
  return pool.filter((option) => option.rank === rank);
}

/** A name from a quote means what it does in the macro's module, or failing that, in the user's. */
function asSeenBy(cx: Context, name: ast.Name, find: (viewer: Context) => Option[]): Option[] {
  const home = markOf(name)?.home;
  const atHome = home ? find({ ...cx, module: home }) : [];
  return atHome.some(({ candidate }) => !candidate?.obstacle) ? atHome : find(cx);
}

/** What `receiver.name(…)` would call, unless that is a field. */
export function methodFor(cx: Context, receiver: Expr, name: string): Candidate | undefined {
  return mostSpecific(cx, best(optionsFor(cx, receiver, name)))[0]?.candidate;
}

export function hasMethod(cx: Context, type: Type, name: string): boolean {
  return findMembers(cx, type, name).some(({ obstacle }) => !obstacle);
}

export function callMethod(cx: Context, call: MethodCall, expected?: Expected): Expr {
  const { receiver, name, actuals, span } = call;
  return whenKnown(cx, receiver, span, () => {
    const type = cx.inference.fixNumber(receiver.type);
    if (isErroneous(type)) return abandon(cx, actuals, span);
    const options = asSeenBy(cx, name, (viewer) => optionsFor(viewer, receiver, name.text));
    const rivals = best(options);
    const unknowns = rivals.length > 1 ? variablesIn([type]) : [];
    if (unknowns.length > 0) return putOff(cx, unknowns, receiver.span, span, () => callMethod(cx, call, expected));
    const [chosen, ...others] = mostSpecific(cx, rivals);
    if (!chosen && name.text === "copy" && declaredFields(type).length > 0) {
      cx.world.observer?.resolved(cx.module, name, { kind: "copy", owner: type });
      return inferCopy(cx, receiver, actuals, span);
    }
    if (!chosen || others.length > 0) {
      if (chosen) reportAmbiguous(cx, name, [chosen, ...others]);
      else if (call.missing && options.length === 0) call.missing(type);
      else reportMissing(cx, type, name, "method", options);
      return abandon(cx, actuals, span);
    }
    const { candidate, holder = receiver } = chosen;
    if (candidate) cx.world.observer?.resolved(cx.module, name, candidate.decl, candidate.self);
    else if (holder.kind === "field")
      cx.world.observer?.resolved(cx.module, name, {
        kind: "field",
        owner: holder.target.type,
        variant: 0,
        index: holder.index,
      });
    if (!candidate) return invoke(cx, holder, actuals, span, expected);
    if (candidate.decl.kind === "const" || !takesSelf(candidate.decl)) {
      fail(cx, "unknown-name", name, `\`${name.text}\` takes no \`self\`, so it is not a method`, {
        hint: `write \`${typePrefix(type)}.${name.text}\``,
      });
      return abandon(cx, actuals, span);
    }
    const callable = { blame: name, ...memberCallable(cx, candidate.decl, candidate.self, name, call.typeArgs) };
    const { build } = callable;
    const ordered: Callable = call.receiverLast
      ? { ...callable, build: (args, ...rest) => build([args[1], args[0], ...args.slice(2)], ...rest) }
      : callable;
    return apply(cx, ordered, [{ receiver: true, ...checked(holder) }, ...actuals], span, expected);
  });
}

function typePrefix(type: Type): string {
  return type.kind === "nominal" ? type.decl.name : showType(type);
}

function memberCallable(
  cx: Context,
  decl: Extract<Candidate["decl"], { kind: "function" }>,
  self: Type,
  span: Span,
  explicit?: readonly ast.TypeExpr[],
): Callable {
  const callable = functionCallable(cx, decl, span, explicit);
  const { owner } = decl;
  const declared = owner?.kind === "impl" ? implHeader(owner).target : callable.signature.scope.generics[0];
  cx.inference.unify(substitute(declared, substitution(callable.signature.scope.generics, callable.typeArgs)), self);
  return callable;
}

export function staticMember(cx: Context, type: Type, path: ast.ExprOf<"member">): Meaning {
  if (isErroneous(type)) return valueMeaning(invalid(cx, path));
  const options = asSeenBy(cx, path.name, (viewer) =>
    findMembers(viewer, type, path.name.text).map((candidate) => candidateOption(viewer, candidate, 0)),
  );
  const [chosen, ...others] = mostSpecific(cx, best(options));
  if (!chosen?.candidate || others.length > 0) {
    if (chosen) reportAmbiguous(cx, path.name, [chosen, ...others]);
    else reportMissing(cx, type, path.name, "member", options);
    return valueMeaning(invalid(cx, path));
  }
  const { decl, self } = chosen.candidate;
  cx.world.observer?.resolved(cx.module, path.name, decl, self);
  return decl.kind === "const"
    ? valueMeaning(useConstant(cx, decl, path))
    : { kind: "callable", callable: memberCallable(cx, decl, self, path, path.typeArgs) };
}

function reportAmbiguous(cx: Context, name: ast.Name, rivals: readonly Option[]): void {
  const decls = rivals.flatMap(({ candidate }) => candidate?.decl ?? []);
  const trait = decls.map(({ owner }) => owner).find((owner) => owner?.kind === "trait");
  const throughMixins = new Set(rivals.map(({ holder }) => holder)).size > 1;
  fail(
    cx,
    "duplicate-name",
    name,
    `\`${name.text}\` could be any of ${rivals.length} methods${throughMixins ? ", from different mixins" : ""}`,
    {
      labels: [...new Set(decls)].map((decl) => labelAt(decl.module, decl.syntax.name, "one is declared here")),
      hint: throughMixins
        ? "name the field that you mean"
        : trait && `name the trait: \`${trait.name}.${name.text}(…)\``,
    },
  );
}

/** Whether the member is in an impl whose trait or type is in error, which may have been meant to give it. */
function isInBrokenImpl({ module }: Context, name: string): boolean {
  return module.declarations.some(
    (each) => each.kind === "impl" && each.members.has(name) && implHeader(each).target.kind === "error",
  );
}

function reportMissing(cx: Context, type: Type, name: ast.Name, noun: string, options: readonly Option[]): void {
  if (isUnfinished(type) || isInBrokenImpl(cx, name.text)) return;
  const hidden = options[0]?.candidate;
  if (hidden?.obstacle === "private") {
    fail(cx, "private", name, `\`${name.text}\` is private to its module`, {
      labels: [labelAt(hidden.decl.module, hidden.decl.syntax.name, "write `pub` here to share it")],
    });
    return;
  }
  const variants =
    noun === "member" && type.kind === "nominal" ? type.decl.variants.map((variant) => variant.name) : [];
  const known = [
    ...memberNames(cx, type, name.text),
    ...variants,
    ...visibleFields(cx, type).flatMap((field) => field.name ?? []),
  ];
  if (variants.includes(name.text) && type.kind === "nominal" && type.decl.syntax.kind === "enum") {
    fail(cx, "private", name, `\`${type.decl.name}\` is opaque, so its variants are private to its module`);
    return;
  }
  const trait = implIndex(cx.world)
    .traitFunctions.get(name.text)
    ?.find((each) => each.trait.syntax.visibility !== "private" || each.trait.module === cx.module)?.trait;
  const lacking =
    trait &&
    (type.kind === "param"
      ? `add a bound: \`${type.name}: ${trait.name}\``
      : `\`${trait.name}\` has it, but this type does not implement that trait`);
  const owner = hidden?.decl.owner;
  const unimported =
    hidden &&
    `import ${owner?.kind === "trait" ? `\`${owner.name}\`` : "anything"} from ${hidden.decl.module.file.path}, which declares it`;
  const subject = noun === "member" ? `\`${typePrefix(type)}\`` : describe(type);
  fail(cx, "unknown-name", name, `${subject} has no ${noun} named \`${name.text}\``, {
    hint:
      unimported ??
      contentHint(cx, type, name.text) ??
      collectionHint(cx, type, name.text) ??
      suggest(name.text, known) ??
      lacking,
  });
}
