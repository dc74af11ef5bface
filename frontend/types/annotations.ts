/** From the syntax of a type to the type, checking kinds on the way. */
import { blaming } from "../limits.ts";
import { memoize } from "../memoize.ts";
import {
  locate,
  report,
  type AliasDecl,
  type Definition,
  type TraitDecl,
  type TypeDecl,
} from "../names/declarations.ts";
import { rejectRepeats } from "../names/declare.ts";
import { INVALID, lookup, lookupRest, reportUnknown } from "../names/lookup.ts";
import { knownType } from "../names/well-known.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import { noteUse } from "../uses.ts";
import { count } from "../wording.ts";
import { typeKey } from "./identity.ts";
import { moduleScope, type TypeScope } from "./scope.ts";
import { quoted } from "./show.ts";
import { withinSize } from "./size.ts";
import {
  contains,
  ERROR,
  nominal,
  primitiveNamed,
  PRIMITIVES,
  substitute,
  substitution,
  type Bound,
  type Type,
  type TypeParam,
} from "./type.ts";

/** Inside a body, `fresh` gives the variable that a `_` or a left-out argument stands for. */
export interface AnnotationScope extends TypeScope {
  readonly fresh?: (span: Span) => Type;
}

export function withFresh({ module, generics, bounds, self }: TypeScope, fresh: (span: Span) => Type): AnnotationScope {
  return { module, generics, bounds, self, fresh };
}

function typeParams(generics: readonly ast.Generic[]): TypeParam[] {
  return generics.map(({ name, arity }) => ({ kind: "param", name: name.text, arity, declared: name }));
}

/** Adds `params`, which are declared by `generics`, and their bounds to a scope. */
export function extendScope(
  outer: TypeScope,
  generics: readonly ast.Generic[],
  params = typeParams(generics),
): TypeScope {
  if (generics.length === 0) return outer;
  rejectRepeats(
    outer.module,
    generics.map(({ name }) => name),
    "type parameter",
  );
  const scope = { ...outer, generics: [...outer.generics, ...params] };
  for (const [index, { name }] of generics.entries())
    outer.module.world.observer?.resolved(outer.module, name, { kind: "local-type", type: params[index] });
  const bounds = generics.flatMap(({ bounds }, index) =>
    bounds.flatMap((syntax) => {
      const bound = resolveBound(scope, syntax, params[index]);
      if (bound?.self !== params[index]) params[index].hasBrokenBound = true;
      return bound?.self === params[index] ? bound : [];
    }),
  );
  return { ...scope, bounds: [...outer.bounds, ...bounds] };
}

export const genericsOf = memoize(({ syntax }: TypeDecl | AliasDecl | TraitDecl): readonly TypeParam[] =>
  syntax.kind === "extern-type" ? [] : typeParams(syntax.generics),
);

/** `arity` is the number of holes that the result must have. */
export function resolveType(scope: AnnotationScope, syntax: ast.TypeExpr, arity = 0): Type {
  const { module } = scope;
  const each = (type: ast.TypeExpr): Type => resolveType(scope, type);
  switch (syntax.kind) {
    case "named":
      return resolveNamed(scope, syntax, arity);
    case "array":
      return applyDecl(scope, knownType(module.world, "Array"), [syntax.element], arity, syntax);
    case "map":
      return applyDecl(scope, knownType(module.world, "Map"), [syntax.key, syntax.value], arity, syntax);
    case "hole":
      if (scope.fresh) return scope.fresh(syntax);
      report(module, "cannot-infer", syntax, "`_` cannot stand for a type here", {
        hint: "only types inside a body are inferred",
      });
      return ERROR;
  }
  if (arity > 0) return wrongKind(scope, syntax, "this type", 0, arity);
  switch (syntax.kind) {
    case "tuple": {
      const names = tupleNames(scope, syntax.elements, syntax);
      const owner: Type = { kind: "tuple", elements: syntax.elements.map(({ type }) => each(type)), names };
      for (const [index, { name }] of syntax.elements.entries())
        if (name) module.world.observer?.resolved(module, name, { kind: "field", owner, variant: 0, index });
      return owner;
    }
    case "function": {
      const { params, result } = syntax;
      return {
        kind: "function",
        params: params.map(({ type }) => each(type)),
        mut: params.map(({ mut }) => mut),
        result: each(result),
      };
    }
    case "union":
      return resolveUnion(scope, syntax.members);
    case "dyn": {
      const bound = resolveBound(scope, syntax.trait, ERROR);
      if (bound) noteUse(module, bound.trait, syntax, "dyn");
      return bound ? { kind: "dyn", trait: bound.trait, args: bound.args } : ERROR;
    }
  }
}

export function tupleNames(
  { module }: TypeScope,
  elements: readonly { name?: ast.Name }[],
  span: Span,
): string[] | undefined {
  const names = elements.flatMap(({ name }) => name ?? []);
  rejectRepeats(module, names, "field");
  if (names.length > 0 && names.length < elements.length)
    report(module, "syntax", span, "a tuple names all of its fields, or none");
  return names.length > 0 && names.length === elements.length ? names.map(({ text }) => text) : undefined;
}

function resolveUnion(scope: AnnotationScope, members: readonly ast.TypeExpr[]): Type {
  const byKey = new Map<string, Type>();
  for (const syntax of members) {
    const type = resolveType(scope, syntax);
    if (contains(type, (part) => part.kind === "error")) return ERROR;
    if (contains(type, (part) => part.kind === "param" || part.kind === "variable")) {
      report(
        scope.module,
        "type-mismatch",
        syntax,
        `a member of a union must be a concrete type, and ${quoted(type)} is not`,
        {
          hint: "it might turn out to be another member; use an enum",
        },
      );
      return ERROR;
    }
    if (byKey.has(typeKey(type)) && members.indexOf(syntax) > 0) {
      report(scope.module, "duplicate-name", syntax, `${quoted(type)} is already a member of this union`);
    }
    for (const member of type.kind === "union" ? type.members : [type]) byKey.set(typeKey(member), member);
  }
  const sorted = [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, member]) => member);
  return sorted.length === 1 ? sorted[0] : { kind: "union", members: sorted };
}

/** A type that is named without the help of a module: a parameter, `Self` or a primitive. */
export function lookupLocalType(scope: TypeScope, name: string): Type | undefined {
  return name === "Self"
    ? scope.self
    : (scope.generics.findLast((param) => param.name === name) ?? primitiveNamed(name));
}

function resolvePath(scope: TypeScope, { path: [first, ...rest] }: ast.NamedType, noun: string): Definition {
  scope.module.world.observer?.sought(scope.module, first, { kind: "type", scope });
  const found = lookup(scope.module, first);
  if (found) return lookupRest(scope.module, found, rest);
  reportUnknown(scope.module, first, rest.length > 0 ? "module" : noun, [
    ...scope.generics.map(({ name }) => name),
    ...Object.keys(PRIMITIVES),
  ]);
  return INVALID;
}

function resolveNamed(scope: AnnotationScope, syntax: ast.NamedType, arity: number): Type {
  const local = syntax.path.length === 1 ? lookupLocalType(scope, syntax.path[0].text) : undefined;
  if (local) {
    scope.module.world.observer?.sought(scope.module, syntax.path[0], { kind: "type", scope });
    scope.module.world.observer?.resolved(scope.module, syntax.path[0], { kind: "local-type", type: local });
    return applyLocal(scope, local, syntax.args, arity, syntax);
  }
  const found = resolvePath(scope, syntax, "type");
  if (found.kind === "type" || found.kind === "alias") return applyDecl(scope, found, syntax.args, arity, syntax);
  if (found.kind !== "invalid") {
    const name = syntax.path[syntax.path.length - 1].text;
    const hint = found.kind === "trait" ? `write \`dyn ${name}\`, or use a type parameter \`<T: ${name}>\`` : undefined;
    report(scope.module, "kind-mismatch", syntax, `\`${name}\` is a ${found.kind}, not a type`, { hint });
  }
  return ERROR;
}

export function arityOf(type: Type): number {
  return type.kind === "param" ? type.arity : type.kind === "constructor" ? type.holes : 0;
}

export function applyLocal(
  scope: AnnotationScope,
  head: Type,
  args: readonly ast.TypeExpr[],
  arity: number,
  span: Span,
): Type {
  if (head.kind === "error") return head;
  const takes = arityOf(head);
  if (arity > 0) {
    const bare = args.length === 0 || (args.length === takes && args.every(({ kind }) => kind === "hole"));
    return takes === arity && bare ? head : wrongKind(scope, span, quoted(head), bare ? takes : 0, arity);
  }
  if (args.length !== takes) return wrongCount(scope, span, quoted(head), takes, args.length);
  return takes === 0 ? head : { kind: "applied", head, args: args.map((arg) => resolveType(scope, arg)) };
}

export function applyDecl(
  scope: AnnotationScope,
  decl: TypeDecl | AliasDecl,
  given: readonly ast.TypeExpr[],
  arity: number,
  span: Span,
): Type {
  const generics = genericsOf(decl);
  const name = `\`${decl.name}\``;
  noteUse(scope.module, decl, span);
  const allLeftOut = given.length === 0 && (arity === 0 ? scope.fresh !== undefined : arity === generics.length);
  if (!allLeftOut && given.length !== generics.length) {
    return arity > 0 && given.length === 0
      ? wrongKind(scope, span, name, generics.length, arity)
      : wrongCount(scope, span, name, generics.length, given.length);
  }
  const holes = allLeftOut ? arity : given.findIndex(({ kind }) => kind !== "hole");
  if (arity > generics.length || (holes >= 0 && holes < arity))
    return wrongKind(scope, span, "this type", Math.max(holes, 0), arity);
  if (generics.slice(0, arity).some((param) => param.arity > 0)) {
    report(
      scope.module,
      "kind-mismatch",
      span,
      `a hole cannot stand for a parameter of ${name} that is itself a type constructor`,
    );
    return ERROR;
  }
  const args = generics
    .slice(arity)
    .map((param, index) =>
      allLeftOut ? (scope.fresh?.(span) ?? ERROR) : resolveType(scope, given[arity + index], param.arity),
    );
  if (decl.kind === "type")
    return arity === 0 ? nominal(decl, ...args) : { kind: "constructor", decl, holes: arity, args };
  const holeParams = generics.slice(0, arity);
  const expanded = blaming(locate(scope.module, span), () =>
    withinSize(substitute(aliasedType(decl), substitution(generics, [...holeParams, ...args]))),
  );
  if (arity === 0 || expanded.kind === "error") return expanded;
  if (expanded.kind === "nominal" && holeParams.every((param, index) => expanded.args[index] === param)) {
    const rest = expanded.args.slice(arity);
    const usesHole = rest.some((arg) => contains(arg, (part) => holeParams.some((param) => param === part)));
    if (!usesHole) return { kind: "constructor", decl: expanded.decl, holes: arity, args: rest };
  }
  report(
    scope.module,
    "kind-mismatch",
    span,
    `the holes of ${name} are not the leading arguments of the type that it stands for`,
    {
      hint: "wrap the type in a record",
    },
  );
  return ERROR;
}

const aliasesInProgress = new WeakSet<AliasDecl>();

export const aliasedType = memoize((decl: AliasDecl): Type => {
  if (aliasesInProgress.has(decl)) {
    report(
      decl.module,
      "infinite-instantiation",
      decl.syntax.name,
      `the alias \`${decl.name}\` stands for a type that contains it`,
      {
        hint: "only a record or an enum can be recursive",
      },
    );
    return ERROR;
  }
  aliasesInProgress.add(decl);
  return resolveType(
    extendScope(moduleScope(decl.module), decl.syntax.generics, [...genericsOf(decl)]),
    decl.syntax.type,
  );
});

export function resolveTrait(scope: TypeScope, syntax: ast.NamedType): TraitDecl | undefined {
  const found = resolvePath(scope, syntax, "trait");
  if (found.kind === "trait") return found;
  if (found.kind !== "invalid") {
    report(
      scope.module,
      "kind-mismatch",
      syntax,
      `\`${syntax.path[syntax.path.length - 1].text}\` is a ${found.kind}, not a trait`,
    );
  }
  return undefined;
}

export function resolveBound(
  scope: AnnotationScope,
  syntax: ast.NamedType,
  self: Type,
  trait = resolveTrait(scope, syntax),
): Bound | undefined {
  if (!trait) return undefined;
  const generics = genericsOf(trait);
  noteUse(scope.module, trait, syntax);
  if (syntax.args.length !== generics.length) {
    wrongCount(scope, syntax, `\`${trait.name}\``, generics.length, syntax.args.length);
    return undefined;
  }
  if (self.kind !== "error" && arityOf(self) !== trait.syntax.selfArity) {
    wrongKind(scope, syntax, quoted(self), arityOf(self), trait.syntax.selfArity);
    return { trait, self: ERROR, args: generics.map(() => ERROR) };
  }
  return { trait, self, args: syntax.args.map((arg, index) => resolveType(scope, arg, generics[index].arity)) };
}

function wrongCount({ module }: TypeScope, span: Span, subject: string, takes: number, given: number): Type {
  report(module, "kind-mismatch", span, `${subject} takes ${count(takes, "type argument")}, not ${given}`);
  return ERROR;
}

function wrongKind({ module }: TypeScope, span: Span, subject: string, has: number, wanted: number): Type {
  const kind = (holes: number): string =>
    holes === 0 ? "a complete type" : `a type constructor with ${count(holes, "hole")}`;
  report(module, "kind-mismatch", span, `${kind(wanted)} is needed here, but ${subject} is ${kind(has)}`, {
    hint:
      wanted > 0
        ? "the holes are the leading arguments, as in `Option` or `Result<_, E>`; a parameter is declared as `F<_>`"
        : undefined,
  });
  return ERROR;
}
