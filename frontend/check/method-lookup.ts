/** Finds the methods, static functions and constants of a type. */
import {
  isLibrary,
  seesPrivate,
  type ConstDecl,
  type FunctionDecl,
  type ImplDecl,
  type TraitDecl,
} from "../names/declarations.ts";
import { filesInScope, traitsInScope } from "../names/lookup.ts";
import { memoize } from "../memoize.ts";
import type { Module } from "../names/declarations.ts";
import { familyOf } from "../traits/hierarchy.ts";
import { headOf, implIndex, isMoreSpecific } from "../traits/impls.ts";
import { arityOf, genericsOf } from "../types/annotations.ts";
import { typeKey } from "../types/identity.ts";
import { implHeader } from "../types/signatures.ts";
import {
  constructorOf,
  contains,
  resolve,
  substitute,
  substituteBound,
  substitution,
  type Type,
} from "../types/type.ts";
import { freshVariables } from "../types/unify.ts";
import type { Context } from "./context.ts";

export interface Candidate {
  readonly decl: FunctionDecl | ConstDecl;
  /** What the impl's target, or the trait's `Self`, is here. */
  readonly self: Type;
  /** `blanket` is a method that the library gives to every type with some trait. */
  readonly source: "own" | "trait" | "blanket";
  /** Why it cannot be used. Such a candidate only serves to explain an error. */
  readonly obstacle?: "private" | "not-imported" | "unmet";
}

/** For types without variables or parameters, whose answer is the same anywhere in a module. */
const knownMembers = memoize<Module, Map<string, Candidate[]>>(() => new Map());

export function findMembers(cx: Context, type: Type, name: string): Candidate[] {
  if (cx.scope.bounds.length > 0 || contains(type, ({ kind }) => kind === "variable" || kind === "param"))
    return searchMembers(cx, type, name);
  const key = `${name} ${typeKey(type)}`;
  const found = knownMembers(cx.module).get(key) ?? searchMembers(cx, type, name);
  knownMembers(cx.module).set(key, found);
  return found;
}

/** Whether some impl gives number types this operator for other right sides, as in `2.0 * vector`. */
export function hasOwnOperator(cx: Context, type: Type, operator: string): boolean {
  const near = implIndex(cx.world).members.get(operator)?.near(type) ?? [];
  const isOnNumber = near.some(({ impl }) => implHeader(impl).target.kind === "primitive");
  return isOnNumber && findMembers(cx, type, operator).some(({ source, obstacle }) => source === "own" && !obstacle);
}

function searchMembers(cx: Context, type: Type, name: string): Candidate[] {
  const { members, traitFunctions } = implIndex(cx.world);
  const fromImpls = (members.get(name)?.near(type) ?? []).flatMap(
    ({ impl, decl }) => implCandidate(cx, type, impl, decl) ?? [],
  );
  const fromTraits = (traitFunctions.get(name) ?? []).flatMap(
    ({ trait, decl }) => traitCandidate(cx, type, trait, decl) ?? [],
  );
  return [...fromImpls, ...fromTraits];
}

function implCandidate(cx: Context, type: Type, impl: ImplDecl, decl: Candidate["decl"]): Candidate | undefined {
  const { scope, target } = implHeader(impl);
  const head = resolve(target);
  const isVisible = decl.syntax.visibility !== "private" || seesPrivate(cx.module, impl.module);
  if (head.kind === "error" || (!isVisible && isLibrary(impl.module))) return undefined;
  const source = head.kind === "param" ? "blanket" : "own";
  const replacements = substitution(scope.generics, freshVariables(scope.generics));
  const conditions = cx.inference.probe(() => {
    if (!cx.inference.unify(substitute(target, replacements), type)) return undefined;
    return scope.bounds.map((bound) => ({
      isOnTarget: bound.self === head,
      holds: cx.solver.mayHold(substituteBound(bound, replacements)),
    }));
  });
  if (!conditions || conditions.some(({ isOnTarget, holds }) => isOnTarget && !holds)) return undefined;
  const home = head.kind === "nominal" ? head.decl.module : undefined;
  const isImported =
    impl.module.inPrelude ||
    home?.file === impl.module.file ||
    (home && isLibrary(home) && isLibrary(impl.module) && !home.inPrelude) ||
    filesInScope(cx.module).has(impl.module.file);
  const obstacle = !isVisible
    ? "private"
    : !isImported
      ? "not-imported"
      : conditions.some(({ holds }) => !holds)
        ? "unmet"
        : undefined;
  return { decl, self: type, source, obstacle };
}

const familiesInScope = memoize((module: Module): Set<TraitDecl> => new Set(traitsInScope(module).flatMap(familyOf)));

function traitCandidate(cx: Context, type: Type, trait: TraitDecl, decl: FunctionDecl): Candidate | undefined {
  const { selfArity } = trait.syntax;
  const self = arityOf(type) > 0 ? (arityOf(type) === selfArity ? type : undefined) : constructorOf(type, selfArity);
  if (!self) return undefined;
  const goal = { trait, self, args: freshVariables(genericsOf(trait)) };
  const inScope =
    familiesInScope(cx.module).has(trait) ||
    cx.solver.assumes(trait) ||
    (type.kind === "dyn" && familyOf(type.trait).includes(trait));
  // Neither the library nor its users can import the other's private traits, so naming one would not help.
  const isOutOfReach = isLibrary(cx.module)
    ? !isLibrary(trait.module)
    : isLibrary(trait.module) && trait.syntax.visibility === "private";
  if (!inScope && isOutOfReach) return undefined;
  if (cx.solver.mayHold(goal)) return { decl, self, source: "trait", obstacle: inScope ? undefined : "not-imported" };
  const isConditional = cx.inference.probe(() => cx.solver.select(goal).kind !== "none");
  return inScope && isConditional ? { decl, self, source: "trait", obstacle: "unmet" } : undefined;
}

/** Drops each candidate whose impl is less specific than another's, or whose trait is not in a bound when another's is. */
export function mostSpecific<Found extends { readonly candidate?: Candidate }>(
  cx: Context,
  found: readonly Found[],
): Found[] {
  const beats = ({ candidate: a }: Found, { candidate: b }: Found): boolean => {
    const [first, second] = [a?.decl.owner, b?.decl.owner];
    if (first?.kind === "trait" && second?.kind === "trait")
      return cx.solver.assumes(first) && !cx.solver.assumes(second);
    return first?.kind === "impl" && second?.kind === "impl" && isMoreSpecific(headOf(first), headOf(second));
  };
  return found.filter((each) => !found.some((other) => other !== each && beats(other, each)));
}

/** The names of all that a type can be asked for, to suggest from. */
export function memberNames(cx: Context, type: Type, wanted: string): string[] {
  const { members, traitFunctions } = implIndex(cx.world);
  const isNear = (name: string): boolean => Math.abs(name.length - wanted.length) <= 3;
  return [...members.keys(), ...traitFunctions.keys()].filter(
    (name) => isNear(name) && findMembers(cx, type, name).some(({ obstacle }) => !obstacle),
  );
}
