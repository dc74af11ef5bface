/** Supertraits, and which trait of a family a function belongs to. */
import { LimitReached, limitOf } from "../limits.ts";
import { memoize } from "../memoize.ts";
import { locate, report, type FunctionDecl, type TraitDecl } from "../names/declarations.ts";
import { boundKey } from "../types/identity.ts";
import { signatureOf, takesSelf, traitHeader } from "../types/signatures.ts";
import { contains, substituteBound, substitution, type Bound, type Substitution } from "../types/type.ts";

/** Maps a trait's `Self` and parameters to what a bound gives for them. */
function boundSubstitution({ trait, self, args }: Bound): Substitution {
  return substitution(traitHeader(trait).scope.generics, [self, ...args]);
}

const MOST_SUPERTRAITS = 500;

const inProgress = new WeakSet<TraitDecl>();

/** The trait and all its supertraits, in terms of its own parameters; each comes before its supertraits. */
const lineage = memoize((trait: TraitDecl): readonly Bound[] => {
  const { bound, supertraits } = traitHeader(trait);
  inProgress.add(trait);
  const inherited = supertraits.flatMap((parent) => {
    if (!inProgress.has(parent.trait)) return impliedBounds(parent);
    report(
      trait.module,
      "infinite-instantiation",
      trait.syntax.name,
      `\`${trait.name}\` is its own supertrait, by way of \`${parent.trait.name}\``,
    );
    return [];
  });
  inProgress.delete(trait);
  const lastFirst = new Map([bound, ...inherited].reverse().map((each) => [boundKey(each), each]));
  if (lastFirst.size > MOST_SUPERTRAITS + 1)
    throw limitOf(
      new LimitReached(`\`${trait.name}\` has more than ${MOST_SUPERTRAITS} supertraits, counting theirs`),
      locate(trait.module, trait.syntax.name),
    );
  return [...lastFirst.values()].reverse();
});

/** The bound itself, then all that its supertraits add. */
export function impliedBounds(bound: Bound): Bound[] {
  const replacements = boundSubstitution(bound);
  return lineage(bound.trait).map((each) => substituteBound(each, replacements));
}

export const familyOf = memoize((trait: TraitDecl): readonly TraitDecl[] => lineage(trait).map((bound) => bound.trait));

/** The function of that name as first declared, in the trait or a supertrait. */
export function declaredFunction(trait: TraitDecl, name: string): FunctionDecl | undefined {
  return familyOf(trait)
    .findLast((each) => each.members.has(name))
    ?.members.get(name);
}

/** The functions that a trait introduces, as opposed to defaults for its supertraits'. */
export const ownFunctions = memoize((trait: TraitDecl): FunctionDecl[] =>
  [...trait.members.values()].filter((member) => declaredFunction(trait, member.name) === member),
);

/** The nearest default body for `declared`, as seen from `bound`, with the bound of the trait that gives it. */
export function defaultFor(bound: Bound, declared: FunctionDecl): { body: FunctionDecl; giver: Bound } | undefined {
  for (const giver of impliedBounds(bound)) {
    const body = giver.trait.members.get(declared.name);
    if (body?.syntax.body && declaredFunction(giver.trait, declared.name) === declared) return { body, giver };
  }
  return undefined;
}

/** Why a trait's function cannot be dispatched at run time, if it cannot. */
export function dispatchObstacle(decl: FunctionDecl): string | undefined {
  const { scope, ownGenerics, params, result } = signatureOf(decl);
  if (!takesSelf(decl)) return "does not take `self`";
  if (ownGenerics.length > 0) return "is generic";
  const others = [...params.slice(1).map(({ type }) => type), result];
  return others.some((type) => contains(type, (part) => part === scope.self))
    ? "uses `Self` for more than `self`"
    : undefined;
}
