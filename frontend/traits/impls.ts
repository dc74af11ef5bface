/** Every impl of a program, indexed for lookup. */
import { append, memoize } from "../memoize.ts";
import type { ConstDecl, FunctionDecl, ImplDecl, TraitDecl, World } from "../names/declarations.ts";
import { isKnown } from "../names/well-known.ts";
import { implHeader } from "../types/signatures.ts";
import { contains, resolve, substitute, substitution, type Bound, type Type, type TypeParam } from "../types/type.ts";
import { freshVariables, Unifier } from "../types/unify.ts";
import { indexIn, type HeadIndex } from "./head-index.ts";
import { defaultFor, impliedBounds, ownFunctions } from "./hierarchy.ts";

/**
 * How an impl comes to give a trait, strongest first: it names the trait; it writes some of a supertrait's functions;
 * its own trait has defaults for them; or the supertrait needs nothing.
 */
const STRENGTHS = ["named", "written", "inherited", "vacuous"] as const;

/** One trait that an impl gives: the one that it names, or a supertrait that it can supply. */
export interface Provision {
  readonly impl: ImplDecl;
  readonly bound: Bound;
  readonly strength: (typeof STRENGTHS)[number];
}

interface Member {
  readonly impl: ImplDecl;
  readonly decl: FunctionDecl | ConstDecl;
}

interface ImplIndex {
  readonly provisions: Map<TraitDecl, HeadIndex<Provision>>;
  /** The members of impls that name no trait. */
  readonly members: Map<string, HeadIndex<Member>>;
  /** The functions that traits introduce. */
  readonly traitFunctions: Map<string, { readonly trait: TraitDecl; readonly decl: FunctionDecl }[]>;
}

export const implIndex = memoize((world: World): ImplIndex => {
  const index: ImplIndex = { provisions: new Map(), members: new Map(), traitFunctions: new Map() };
  for (const each of world.modules.flatMap((module) => module.declarations)) {
    if (each.kind === "trait")
      for (const decl of ownFunctions(each)) append(index.traitFunctions, decl.name, { trait: each, decl });
    if (each.kind !== "impl" || world.replaced?.has(each)) continue;
    for (const provision of provisionsOf(each))
      indexIn(index.provisions, provision.bound.trait).add(provision.bound.self, provision);
    if (!each.syntax.trait)
      for (const decl of each.members.values())
        if (!world.replaced?.has(decl))
          indexIn(index.members, decl.name).add(implHeader(each).target, { impl: each, decl });
  }
  return index;
});

export const provisionsOf = memoize((impl: ImplDecl): Provision[] => {
  const { bound: named } = implHeader(impl);
  if (!named || [named.self, ...named.args].some((type) => contains(type, ({ kind }) => kind === "error"))) return [];
  return impliedBounds(named).flatMap((bound, position): Provision[] => {
    if (position === 0) return [{ impl, bound, strength: "named" }];
    const functions = ownFunctions(bound.trait);
    if (functions.some(({ name }) => impl.members.has(name))) return [{ impl, bound, strength: "written" }];
    const defaults = functions.map((decl) => defaultFor(named, decl));
    if (defaults.includes(undefined) || placementProblem(impl, bound)) return [];
    return [
      { impl, bound, strength: defaults.some((found) => found?.giver.trait !== bound.trait) ? "inherited" : "vacuous" },
    ];
  });
});

/** Whether types have the trait whenever their parts do. */
export function isAutomatic(trait: TraitDecl): boolean {
  return isKnown(trait, "Eq") || isKnown(trait, "Hash") || isKnown(trait, "Show");
}

/** Why this impl may not give this trait where it stands, if it may not. */
export function placementProblem({ module }: ImplDecl, { trait, self, args }: Bound): string | undefined {
  if (trait.module.package === module.package) return undefined;
  const target = resolve(self);
  if (isAutomatic(trait)) {
    const home = target.kind === "nominal" ? target.decl.module : undefined;
    const isOwn = home?.file === module.file || (home?.atPrompt && module.atPrompt);
    return isOwn ? undefined : `only a type's own module may replace its \`${trait.name}\``;
  }
  const isLocal = (type: Type): boolean =>
    type.kind === "dyn"
      ? type.trait.module.package === module.package
      : "decl" in type && type.decl.module.package === module.package;
  if ([self, ...args].some((type) => contains(type, isLocal))) return undefined;
  return `an impl of \`${trait.name}\` must be in the package of that trait, or of a type that it names`;
}

interface Generalised {
  readonly generics: readonly TypeParam[];
  readonly types: readonly Type[];
}

export function headOf(impl: ImplDecl, bound?: Bound): Generalised {
  const { scope, target } = implHeader(impl);
  return { generics: scope.generics, types: bound ? [bound.self, ...bound.args] : [target] };
}

function freshened({ generics, types }: Generalised): Type[] {
  const replacements = substitution(generics, freshVariables(generics));
  return types.map((type) => substitute(type, replacements));
}

export function overlap(a: Generalised, b: Generalised): boolean {
  // Every pair of impls for one type comes here, and most differ at once.
  const differs = (type: Type, index: number): boolean =>
    type.kind === "nominal" && b.types[index]?.kind === "nominal" && type.decl !== b.types[index].decl;
  return !a.types.some(differs) && new Unifier().unifyAll(freshened(a), freshened(b));
}

/** Whether `b` applies wherever `a` does, but not the other way round. */
export function isMoreSpecific(a: Generalised, b: Generalised): boolean {
  const covers = (general: Generalised, special: Generalised): boolean =>
    new Unifier().unifyAll(freshened(general), special.types);
  return covers(b, a) && !covers(a, b);
}

/** Whether `a` is chosen where both apply. */
export function outranks(a: Provision, b: Provision): boolean {
  if ((a.strength === "vacuous") !== (b.strength === "vacuous")) return b.strength === "vacuous";
  const [first, second] = [headOf(a.impl, a.bound), headOf(b.impl, b.bound)];
  if (isMoreSpecific(first, second)) return true;
  return !isMoreSpecific(second, first) && STRENGTHS.indexOf(a.strength) < STRENGTHS.indexOf(b.strength);
}
