/** What `name` and `a.name` mean in an expression: a value, something to call, or only a prefix for another `.`. */
import { bindingKey, homeOf } from "../macros/documents.ts";
import { memoize } from "../memoize.ts";
import {
  isLibrary,
  seesInside,
  type ConstDecl,
  type Definition,
  type Module,
  type TraitDecl,
  type VariantDecl,
} from "../names/declarations.ts";
import {
  INVALID,
  lookupDeclared,
  lookupMember,
  lookupPrelude,
  reportUnknown,
  variantsInScope,
} from "../names/lookup.ts";
import { knownFunction } from "../names/well-known.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import { declaredFunction, familyOf, impliedBounds, ownFunctions } from "../traits/hierarchy.ts";
import type { Expr, Local } from "../typed.ts";
import { applyDecl, applyLocal, lookupLocalType, resolveBound, withFresh } from "../types/annotations.ts";
import { quoted } from "../types/show.ts";
import { takesSelf, traitHeader } from "../types/signatures.ts";
import { ERROR, resolve, type Type } from "../types/type.ts";
import { noteUse } from "../uses.ts";
import { quotedList, suggest } from "../wording.ts";
import { constantType } from "./bodies.ts";
import { apply, callableValue, callKnown, constructorCallable, functionCallable, type Callable } from "./calls.ts";
import {
  bindingNames,
  fail,
  invalid,
  lookupBinding,
  readLocal,
  referentOf,
  type Context,
  type Expected,
} from "./context.ts";
import { infer } from "./expressions.ts";
import { inferField } from "./fields.ts";
import { unknownValueHint } from "./hints.ts";
import { staticMember } from "./method-calls.ts";
import { findMembers } from "./method-lookup.ts";
import { whenKnown } from "./obligations.ts";

export type Meaning =
  | { readonly kind: "value"; readonly value: Expr }
  | { readonly kind: "callable"; readonly callable: Callable; readonly variant?: VariantDecl }
  | { readonly kind: "type"; readonly type: Type }
  | { readonly kind: "trait"; readonly trait: TraitDecl; readonly args?: readonly Type[] }
  | Module;

type Role = "value" | "prefix";
type Path = ast.ExprOf<"name" | "member">;

export function valueMeaning(value: Expr): Meaning {
  return { kind: "value", value };
}

export function inferPath(cx: Context, path: Path, expected?: Expected): Expr {
  return whenUnambiguous(cx, path, path, expected, (wanted) =>
    asValue(cx, meaningOf(cx, path, "value", wanted), path, wanted),
  );
}

/** Whether only an expected type can tell which enum's variant this is. */
export function isAmbiguous(cx: Context, name: ast.Name): boolean {
  return (
    (variantsInScope(homeOf(cx.module, name)).get(name.text)?.length ?? 0) > 1 &&
    !lookupBinding(cx, bindingKey(name)) &&
    candidatesFor(cx, name, "value").length > 1
  );
}

/** Puts off an expression that starts with a variant of several enums, until a later use tells which is meant. */
export function whenUnambiguous(
  cx: Context,
  head: ast.Expr,
  span: Span,
  expected: Expected | undefined,
  build: (expected?: Expected) => Expr,
): Expr {
  const { inference } = cx;
  const isOpen =
    head.kind === "name" &&
    isAmbiguous(cx, head.name) &&
    (!expected || inference.known(expected.type).kind === "variable");
  if (!isOpen) return build(expected);
  const type: Type = { kind: "variable" };
  const value = whenKnown(cx, { type, span }, span, () => build({ type }));
  inference.unify(type, value.type);
  cx.body.finalChecks.push(() => {
    if (resolve(type).kind !== "variable") return;
    lookupName(cx, head.name, "value");
    inference.unify(type, ERROR);
    inference.settle();
  });
  return value;
}

/** For a callee, `expected` is that of the call. */
export function meaningOf(cx: Context, expr: ast.Expr, role: Role, expected?: Expected): Meaning {
  if (expr.kind === "member") return memberMeaning(cx, meaningOf(cx, expr.target, "prefix"), expr);
  if (expr.kind !== "name") return valueMeaning(infer(cx, expr));
  const binding = lookupBinding(cx, bindingKey(expr.name));
  const { observer } = cx.world;
  observer?.sought(cx.module, expr.name, { kind: "value", cx, expected: expected?.type });
  if (binding) observer?.resolved(cx.module, expr.name, referentOf(binding));
  if (binding && "kind" in binding) return definitionMeaning(cx, binding, expr);
  if (binding) return withoutTypeArgs(cx, expr, valueMeaning(useVariable(cx, binding, expr)));

  const local = lookupLocalType(cx.scope, expr.name.text);
  const found = local && role === "prefix" ? undefined : lookupName(cx, expr.name, role, expected?.type);
  if (found) observer?.resolved(cx.module, expr.name, found);
  else if (local) observer?.resolved(cx.module, expr.name, { kind: "local-type", type: local });
  if (found) return definitionMeaning(cx, found, expr);
  if (local) return { kind: "type", type: expr.typeArgs ? applyLocal(cx.scope, local, expr.typeArgs, 0, expr) : local };
  reportUnknown(
    cx.module,
    expr.name,
    /^\p{Lu}/u.test(expr.name.text) ? "type, variant or constant" : "variable or function",
    bindingNames(cx.names),
    unknownValueHint(cx, expr.name.text),
  );
  return valueMeaning(invalid(cx, expr));
}

function useVariable(cx: Context, local: Local, span: Span): Expr {
  const content = readLocal(cx, local, span);
  if (local.mode === "lazy") return callKnown(cx, "lazy_force", [content], span);
  const type = resolve(local.type);
  return local.mode === "by-name" && type.kind === "function"
    ? { kind: "invoke", callee: content, args: [], type: type.result, span }
    : content;
}

function variantOfExpected(cx: Context, name: string, expected: Type): VariantDecl | undefined {
  const type = cx.inference.known(expected);
  if (type.kind === "function") return variantOfExpected(cx, name, type.result);
  if (type.kind === "union") {
    const found = new Set(type.members.flatMap((member) => variantOfExpected(cx, name, member) ?? []));
    return found.size === 1 ? [...found][0] : undefined;
  }
  const isEnum = type.kind === "nominal" && type.decl.syntax.kind === "enum" && seesInside(cx.module, type.decl);
  return isEnum ? type.decl.variants.find((variant) => variant.name === name) : undefined;
}

/** A bare name that is no variable, in the order that the language reference gives. */
function lookupName(cx: Context, name: ast.Name, role: Role, expected?: Type): Definition | undefined {
  const wanted = expected && variantOfExpected(cx, name.text, expected);
  if (wanted) return wanted;
  const candidates = candidatesFor(cx, name, role);
  if (candidates.length <= 1) return candidates[0];
  if (expected && resolve(expected).kind === "error") return INVALID;
  const owners = candidates.flatMap((each) => (each.kind === "variant" ? each.owner.name : []));
  fail(cx, "cannot-infer", name, `\`${name.text}\` is a variant of ${quotedList(owners)}`, {
    hint: `write \`${owners[0]}.${name.text}\``,
  });
  return INVALID;
}

/** What a name may mean where no type is expected. If that is several things, all are variants. */
function candidatesFor(cx: Context, name: ast.Name, role: Role): readonly Definition[] {
  const home = homeOf(cx.module, name);
  const declared = lookupDeclared(home, name);
  const item = declared ?? lookupPrelude(home, name.text);
  const isValue = (each: Definition): boolean =>
    each.kind !== "trait" &&
    each.kind !== "module" &&
    (each.kind !== "type" || (each.syntax.kind === "record" && seesInside(cx.module, each)));
  if (item && (role === "prefix" || (declared && isValue(declared)))) return [item];

  const variants = variantsInScope(home).get(name.text);
  if (!variants) return item ? [item] : [];
  const { ofPrelude, ofUser } = byOrigin(variants);
  // An enum that shadows one of the prelude's hides its variants too.
  const fromPrelude = ofPrelude.find(
    ({ owner }) => !lookupDeclared(home, { text: owner.name, start: name.start, end: name.end }),
  );
  return fromPrelude ? [fromPrelude] : ofUser.length > 0 ? ofUser : variants;
}

/** Many enums may have a variant of one name, and each use of it would otherwise go through them all. */
const byOrigin = memoize((variants: readonly VariantDecl[]): Record<"ofPrelude" | "ofUser", VariantDecl[]> => ({
  ofPrelude: variants.filter(({ owner }) => owner.module.inPrelude && owner.syntax.visibility !== "private"),
  ofUser: variants.filter(({ owner }) => !isLibrary(owner.module)),
}));

function withoutTypeArgs(cx: Context, path: Path, meaning: Meaning): Meaning {
  return path.typeArgs
    ? valueMeaning(fail(cx, "bad-arguments", path, `\`${path.name.text}\` takes no type arguments`))
    : meaning;
}

function definitionMeaning(cx: Context, found: Definition, path: Path): Meaning {
  // What a prefix leaves out matters only if the member that follows uses it.
  const scope = withFresh(cx.scope, () => ({ kind: "variable" }));
  switch (found.kind) {
    case "invalid":
      return valueMeaning(invalid(cx, path));
    case "module":
      return withoutTypeArgs(cx, path, found);
    case "const":
      return withoutTypeArgs(cx, path, valueMeaning(useConstant(cx, found, path)));
    case "function":
      return { kind: "callable", callable: functionCallable(cx, found, path, path.typeArgs) };
    case "variant":
      return variantMeaning(cx, found, path, path.typeArgs && applyDecl(scope, found.owner, path.typeArgs, 0, path));
    case "type":
    case "alias":
      return { kind: "type", type: applyDecl(scope, found, path.typeArgs ?? [], 0, path) };
    case "trait": {
      const syntax =
        path.typeArgs &&
        ({ kind: "named", path: [path.name], args: path.typeArgs, start: path.start, end: path.end } as const);
      return { kind: "trait", trait: found, args: syntax && resolveBound(scope, syntax, ERROR, found)?.args };
    }
  }
}

export function useConstant(cx: Context, decl: ConstDecl, span: Span): Expr {
  cx.body.references.add(decl);
  noteUse(cx.module, decl, span);
  return { kind: "constant", decl, type: constantType(decl), span };
}

function variantMeaning(cx: Context, variant: VariantDecl, span: Span, owner?: Type): Meaning {
  return { kind: "callable", callable: constructorCallable(cx, variant, span, owner), variant };
}

/** Whether `prefix.name(…)` calls a method. A record without fields is both a type and its one value. */
export function isReceiver(cx: Context, prefix: Meaning, name: string): boolean {
  if (prefix.kind !== "type") return prefix.kind === "value" || prefix.kind === "callable";
  if (recordVariant(cx, prefix.type)?.fields.length !== 0) return false;
  return findMembers(cx, resolve(prefix.type), name).some(({ decl }) => decl.kind === "function" && takesSelf(decl));
}

export function memberMeaning(cx: Context, prefix: Meaning, path: ast.ExprOf<"member">): Meaning {
  cx.world.observer?.sought(cx.module, path.name, { kind: "member", cx, prefix });
  switch (prefix.kind) {
    case "module":
      return definitionMeaning(cx, lookupMember(cx.module, prefix, path.name), path);
    case "trait":
      return traitFunction(cx, prefix, path);
    case "type": {
      const type = resolve(prefix.type);
      const variant = variantOfExpected(cx, path.name.text, type.kind === "nominal" ? type : ERROR);
      if (variant) cx.world.observer?.resolved(cx.module, path.name, variant);
      return variant
        ? withoutTypeArgs(cx, path, variantMeaning(cx, variant, path, type))
        : staticMember(cx, type, path);
    }
    default:
      return withoutTypeArgs(cx, path, valueMeaning(inferField(cx, asValue(cx, prefix, path.target), path.name, path)));
  }
}

function traitFunction(
  cx: Context,
  { trait, args }: Extract<Meaning, { kind: "trait" }>,
  path: ast.ExprOf<"member">,
): Meaning {
  const decl = declaredFunction(trait, path.name.text);
  if (!decl) {
    const hint = suggest(
      path.name.text,
      familyOf(trait)
        .flatMap(ownFunctions)
        .map(({ name }) => name),
    );
    return valueMeaning(
      fail(cx, "unknown-name", path.name, `the trait \`${trait.name}\` has no function named \`${path.name.text}\``, {
        hint,
      }),
    );
  }
  const callable = functionCallable(cx, decl, path, path.typeArgs);
  cx.world.observer?.resolved(cx.module, path.name, decl, callable.typeArgs[0]);
  const inherited =
    args &&
    impliedBounds({ ...traitHeader(trait).bound, self: callable.typeArgs[0], args }).find(
      (bound) => bound.trait === decl.owner,
    );
  if (inherited) cx.inference.unifyAll(callable.typeArgs.slice(1, 1 + inherited.args.length), inherited.args);
  return { kind: "callable", callable };
}

/** The constructor of the record that a type names, if this module may use it. */
export function recordVariant(cx: Context, unresolved: Type): VariantDecl | undefined {
  const type = resolve(unresolved);
  return type.kind === "nominal" && type.decl.syntax.kind === "record" && seesInside(cx.module, type.decl)
    ? type.decl.variants[0]
    : undefined;
}

export function asCallable(cx: Context, meaning: Meaning, span: Span): Callable | undefined {
  if (meaning.kind === "callable") return meaning.callable;
  if (meaning.kind !== "type") return undefined;
  const type = resolve(meaning.type);
  if (type.kind === "nominal" && type.decl.builtin === "ref") {
    const callable = functionCallable(cx, knownFunction(cx.world, "ref_new"), span);
    cx.inference.unifyAll(callable.typeArgs, type.args);
    return { ...callable, name: "`Ref`" };
  }
  const variant = recordVariant(cx, type);
  return variant && constructorCallable(cx, variant, span, type);
}

export function asValue(cx: Context, meaning: Meaning, span: Span, expected?: Expected): Expr {
  if (meaning.kind === "value") return meaning.value;
  const callable = asCallable(cx, meaning, span);
  if (callable) {
    const isConstant = callable.signature.params.length === 0 && (meaning.kind !== "callable" || meaning.variant);
    return isConstant ? apply(cx, callable, [], span, expected) : callableValue(cx, callable, span, expected);
  }
  if (meaning.kind !== "type") return fail(cx, "unknown-name", span, `this is a ${meaning.kind}, not a value`);
  return notConstructible(cx, resolve(meaning.type), span);
}

export function notConstructible(cx: Context, type: Type, span: Span): Expr {
  if (type.kind === "error") return invalid(cx, span);
  if (type.kind === "nominal" && !seesInside(cx.module, type.decl)) {
    return fail(
      cx,
      "private",
      span,
      `\`${type.decl.name}\` is opaque, so only its own module can build it or take it apart`,
    );
  }
  const decl = type.kind === "nominal" ? type.decl : undefined;
  const hint =
    decl?.syntax.kind === "enum"
      ? `its variants are ${quotedList(decl.variants.map(({ name }) => name))}`
      : "to convert a value, write `value as Type`";
  return fail(cx, "unknown-name", span, `${quoted(type)} is a type, not a value or a constructor`, { hint });
}
