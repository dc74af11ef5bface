/** The declared types of functions, constructors, traits and impls. */
import { memoize } from "../memoize.ts";
import {
  isLibrary,
  locate,
  report,
  type FunctionDecl,
  type ImplDecl,
  type Module,
  type TraitDecl,
  type TypeDecl,
  type VariantDecl,
} from "../names/declarations.ts";
import { rejectRepeats } from "../names/declare.ts";
import { knownType } from "../names/well-known.ts";
import type { Location, Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import { arityOf, extendScope, genericsOf, resolveBound, resolveTrait, resolveType } from "./annotations.ts";
import { moduleScope, type TypeScope } from "./scope.ts";
import {
  ERROR,
  nominal,
  resolve,
  substitute,
  substitution,
  UNIT,
  type Bound,
  type Type,
  type TypeParam,
} from "./type.ts";

export interface Param {
  readonly name?: string;
  readonly declared?: ast.Name;
  /** For a `rest` parameter, the array; for a `lazy` one, the type of its value. */
  readonly type: Type;
  readonly mode: ast.Param["mode"];
  readonly default?: DefaultDecl;
  /** Absent in the library, whose source would explain little. */
  readonly location?: Location;
}

/** A default value is a little function of the plain parameters before it that it names. */
export interface DefaultDecl {
  readonly kind: "default";
  readonly name: string;
  readonly module: Module;
  readonly syntax: ast.Expr;
  readonly signature: Signature;
  /** The position of each of its parameters among those of the function. */
  readonly inputs: readonly number[];
  /** It is for a `lazy` parameter, so it runs at each use. */
  readonly lazy: boolean;
}

export interface Signature {
  /** Its `generics` are what a call must supply: those of the impl, trait or body around it, then its own. */
  readonly scope: TypeScope;
  readonly ownGenerics: readonly TypeParam[];
  readonly params: readonly Param[];
  readonly result: Type;
}

export function takesSelf({ syntax }: FunctionDecl): boolean {
  return syntax.params[0]?.name.text === "self";
}

export const signatureOf = memoize((decl: FunctionDecl): Signature => {
  const { module, syntax, owner } = decl;
  const outer = !owner
    ? moduleScope(module)
    : owner.kind === "body"
      ? owner.scope
      : owner.kind === "trait"
        ? traitHeader(owner).scope
        : implHeader(owner).scope;
  const scope = extendScope(outer, syntax.generics);
  rejectRepeats(
    module,
    syntax.params.map(({ name }) => name),
    "parameter",
  );
  const params: Param[] = [];
  for (const param of syntax.params) {
    const element = param.type ? resolveType(scope, param.type) : selfType(scope, param);
    const type = param.mode === "rest" ? nominal(knownType(module.world, "Array"), element) : element;
    params.push(
      withDefault(
        scope,
        decl.name,
        params,
        { name: param.name.text, declared: param.name, type, mode: param.mode, location: userLocation(module, param) },
        param.default,
      ),
    );
    module.world.observer?.resolved(module, param.name, { kind: "parameter", module, param: params.at(-1)! });
  }
  const result = syntax.result ? resolveType(scope, syntax.result) : UNIT;
  return { scope, ownGenerics: scope.generics.slice(outer.generics.length), params, result };
});

function userLocation(module: Module, span: Span): Location | undefined {
  return isLibrary(module) ? undefined : locate(module, span);
}

function selfType({ module, self }: TypeScope, span: Span): Type {
  if (self && arityOf(self) === 0) return self;
  if (self)
    report(module, "kind-mismatch", span, "`Self` is a type constructor here, so `self` needs a type", {
      hint: "write `self: Self<A>`",
    });
  return ERROR;
}

/** Errs towards yes: any text in the tree counts, and a macro might name anything. */
function namesIn(syntax: ast.Expr): (name: string) => boolean {
  const texts = new Set<unknown>();
  const nodes: object[] = [syntax];
  for (const node of nodes) {
    for (const part of Object.values(node) as unknown[]) {
      if (typeof part === "object" && part) nodes.push(part);
      else texts.add(part);
    }
  }
  return texts.has("macro") || texts.has("quote") ? () => true : (name) => texts.has(name);
}

function withDefault(
  scope: TypeScope,
  owner: string,
  earlier: readonly Param[],
  param: Param,
  syntax?: ast.Expr,
): Param {
  if (!syntax) return param;
  const mayName = namesIn(syntax);
  const inputs: number[] = [];
  earlier.forEach(({ mode, name }, index) => mode === "value" && name && mayName(name) && inputs.push(index));
  const signature = { scope, ownGenerics: [], params: inputs.map((index) => earlier[index]), result: param.type };
  const name = `${owner}.${param.name ?? earlier.length}`;
  return {
    ...param,
    default: { kind: "default", name, module: scope.module, syntax, signature, inputs, lazy: param.mode === "lazy" },
  };
}

export const typeScope = memoize((decl: TypeDecl): TypeScope => {
  const generics = genericsOf(decl);
  const outer = { ...moduleScope(decl.module), self: nominal(decl, ...generics) };
  return decl.syntax.kind === "extern-type" ? outer : extendScope(outer, decl.syntax.generics, [...generics]);
});

export const constructorSignature = memoize(({ owner, name, fields }: VariantDecl): Signature => {
  const scope = typeScope(owner);
  const params: Param[] = [];
  for (const field of fields) {
    const param: Param = {
      name: field.name?.text,
      declared: field.name,
      type: resolveType(scope, field.type),
      mode: "value",
      location: userLocation(owner.module, field),
    };
    params.push(withDefault(scope, name, params, param, field.default));
  }
  return { scope, ownGenerics: scope.generics, params, result: nominal(owner, ...scope.generics) };
});

/** A variant of a tuple, record, enum or union, with the type's arguments filled in. */
export interface Case {
  /** Empty for tuples and unions. */
  readonly name: string;
  readonly fields: readonly { readonly name?: string; readonly type: Type }[];
}

export function caseCount(unresolved: Type): number {
  const type = resolve(unresolved);
  if (type.kind === "nominal") return type.decl.variants.length;
  return type.kind === "union" ? type.members.length : type.kind === "tuple" ? 1 : 0;
}

export function caseOf(unresolved: Type, index: number): Case {
  const type = resolve(unresolved);
  if (type.kind === "tuple")
    return { name: "", fields: type.elements.map((element, at) => ({ name: type.names?.[at], type: element })) };
  if (type.kind === "union") return { name: "", fields: [{ type: type.members[index] }] };
  if (type.kind !== "nominal") return { name: "", fields: [] };
  const variant = type.decl.variants[index];
  if (type.args.length === 0) return { name: variant.name, fields: constructorSignature(variant).params };
  const replacements = substitution(genericsOf(type.decl), type.args);
  const fields = constructorSignature(variant).params.map(({ name, type }) => ({
    name,
    type: substitute(type, replacements),
  }));
  return { name: variant.name, fields };
}

export function casesOf(type: Type): Case[] {
  return Array.from({ length: caseCount(type) }, (_, index) => caseOf(type, index));
}

interface TraitHeader {
  /** Assumes the trait of `Self`. */
  readonly scope: TypeScope;
  readonly bound: Bound;
  readonly supertraits: readonly Bound[];
}

export const traitHeader = memoize((trait: TraitDecl): TraitHeader => {
  const self: TypeParam = { kind: "param", name: "Self", arity: trait.syntax.selfArity };
  const args = genericsOf(trait);
  const bound = { trait, self, args };
  const scope = extendScope({ module: trait.module, generics: [self], bounds: [bound], self }, trait.syntax.generics, [
    ...args,
  ]);
  const supertraits = trait.syntax.supertraits.flatMap((syntax) => resolveBound(scope, syntax, self) ?? []);
  return { scope, bound, supertraits };
});

interface ImplHeader {
  readonly scope: TypeScope;
  readonly target: Type;
  /** Absent for an impl of methods, and for one whose trait is in error. */
  readonly bound?: Bound;
}

export const implHeader = memoize(({ module, syntax, target: targetSyntax }: ImplDecl): ImplHeader => {
  const generic = extendScope(moduleScope(module), syntax.generics);
  const trait = syntax.trait && resolveTrait(generic, syntax.trait);
  const target = syntax.trait && !trait ? ERROR : resolveType(generic, targetSyntax, trait?.syntax.selfArity ?? 0);
  const scope = { ...generic, self: target };
  return { scope, target, bound: syntax.trait && trait && resolveBound(scope, syntax.trait, target, trait) };
});
