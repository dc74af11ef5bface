/**
 * Decides whether, and by which impl, a type has a trait. The checker asks with variables and assumptions; lowering asks
 * again with concrete types, which is why a specific impl wins over a blanket one even inside generic code.
 *
 * A goal that leads back to itself holds if the cycle runs through a type's own fields (`List<T>: Eq`), and else fails.
 */
import { memoize } from "../memoize.ts";
import type { TraitDecl, TypeDecl, World } from "../names/declarations.ts";
import { isKnown, knownTrait } from "../names/well-known.ts";
import { resolveTrait } from "../types/annotations.ts";
import { boundKey } from "../types/identity.ts";
import { casesOf, implHeader, typeScope } from "../types/signatures.ts";
import { isTooLarge, MOST_TYPES } from "../types/size.ts";
import {
  contains,
  F64,
  I32,
  isErroneous,
  resolve,
  substituteBound,
  substitution,
  variablesIn,
  type Bound,
  type Type,
  type Variable,
} from "../types/type.ts";
import { freshVariables, type Unifier } from "../types/unify.ts";
import { asksForArguments, Findings } from "./findings.ts";
import { impliedBounds } from "./hierarchy.ts";
import { implIndex, isAutomatic, outranks, type Provision } from "./impls.ts";

/** For goals with variables, which can go on for ever without growing. */
const DEEPEST_SEARCH = 1000;

type Selection =
  | {
      readonly kind: "impl";
      readonly provision: Provision;
      readonly typeArgs: readonly Type[];
      readonly needs: readonly Bound[];
    }
  /** `Eq`, `Hash`, `Show` or a derived `Ord`, from the type's parts. */
  | { readonly kind: "structural"; readonly needs: readonly Bound[] }
  /** By a bound in scope, or as a `dyn` of the trait. */
  | { readonly kind: "assumed" }
  /** Not until more variables are solved. */
  | { readonly kind: "undecided" }
  | { readonly kind: "ambiguous" }
  | { readonly kind: "none" };

export type Verdict =
  | { readonly kind: "holds" }
  /** It holds if these do, which have variables. */
  | { readonly kind: "waits"; readonly goals: readonly Bound[] }
  /** `cause` is the innermost goal that went wrong. */
  | { readonly kind: "fails" | "ambiguous" | "endless"; readonly cause: Bound };

const HOLDS: Verdict = { kind: "holds" };

export const derivedTraits = memoize((decl: TypeDecl): (TraitDecl | undefined)[] =>
  decl.syntax.kind === "extern-type" ? [] : decl.syntax.derives.map((syntax) => resolveTrait(typeScope(decl), syntax)),
);

/** What holds without assumptions holds in every body. */
const provenOutright = memoize<World, Set<string>>(() => new Set());

function typesOf({ self, args }: Bound): Type[] {
  return [self, ...args];
}

export class Solver {
  private readonly assumptions: readonly Bound[];
  /** The goals being proved, and whether each was taken apart structurally. */
  private readonly open = new Map<string, boolean>();
  private readonly proven: Set<string>;
  /** Goals that hold if the open ones do. */
  private provisional: string[] = [];
  /** Goals with variables that the present search has answered, which many routes may lead to. */
  private readonly answered = new Map<string, Verdict>();
  private readonly findings = new Findings();
  private goalsTried = 0;

  constructor(
    private readonly world: World,
    private readonly unifier: Unifier,
    bounds: readonly Bound[],
  ) {
    this.proven = bounds.length === 0 ? provenOutright(world) : new Set();
    this.assumptions = [...new Map(bounds.flatMap(impliedBounds).map((bound) => [boundKey(bound), bound])).values()];
  }

  /** The traits that bounds in scope speak of. */
  assumes(trait: TraitDecl): boolean {
    return this.assumptions.some((bound) => bound.trait === trait);
  }

  mayHold(goal: Bound): boolean {
    const mark = this.provisional.length;
    const { kind } = this.unifier.probe(() => this.prove(goal));
    this.forgetSince(mark);
    return kind !== "fails";
  }

  /** Solves whatever variables the goal decides. */
  prove(goal: Bound): Verdict {
    if (this.open.size === 0) this.goalsTried = 0;
    else if (typesOf(goal).some(isTooLarge)) return { kind: "endless", cause: goal };
    const key = boundKey(goal);
    const known = this.proven.has(key) ? HOLDS : this.answered.get(key);
    if (known) return known;
    if (this.open.has(key)) return this.cycleIsStructural(key) ? HOLDS : { kind: "fails", cause: goal };
    const isGround = !typesOf(goal).some((type) =>
      contains(type, ({ kind }) => kind === "variable" || kind === "error"),
    );
    if (++this.goalsTried > MOST_TYPES || (!isGround && this.open.size > DEEPEST_SEARCH))
      return { kind: "endless", cause: goal };
    const mark = this.provisional.length;
    const solvedBefore = this.unifier.trail.length;
    const isLasting = this.open.size === 0 && !this.unifier.isProbing && asksForArguments(goal);
    const verdict = this.search(goal, key);
    if (isLasting && !this.unifier.sawError && (verdict.kind === "holds" || verdict.kind === "waits"))
      this.findings.add(goal, verdict.kind === "waits" ? verdict.goals : []);
    if (verdict.kind !== "holds" && (isGround || verdict.kind !== "waits")) {
      this.forgetSince(mark);
    } else if (isGround || this.unifier.trail.length === solvedBefore) {
      this.provisional.push(key);
      if (isGround) this.proven.add(key);
      else this.answered.set(key, verdict);
    }
    if (this.open.size === 0) {
      this.provisional = [];
      if (this.answered.size > 0) this.answered.clear();
    }
    return verdict;
  }

  /** For a concrete goal: the way to it, with all of its impl's type arguments solved, or why there is none. */
  resolve(goal: Bound): { selection: Selection; verdict: Verdict } {
    const selection = this.select(goal);
    return { selection, verdict: this.follow(goal, selection) };
  }

  private search(goal: Bound, key: string): Verdict {
    this.open.set(key, false);
    const found = this.findings.about(goal);
    let verdict: Verdict;
    if (found && this.unifier.unifyAll(goal.args, found.args)) {
      verdict = this.proveAll(found.needs);
    } else {
      const selection = this.select(goal);
      this.open.set(key, selection.kind === "structural");
      verdict = this.follow(goal, selection);
    }
    this.open.delete(key);
    return verdict;
  }

  private forgetSince(mark: number): void {
    for (const key of this.provisional.splice(mark)) if (!this.proven.delete(key)) this.answered.delete(key);
  }

  private cycleIsStructural(key: string): boolean {
    const goals = [...this.open];
    return goals.slice(goals.findIndex(([each]) => each === key)).some(([, structural]) => structural);
  }

  private follow(goal: Bound, selection: Selection): Verdict {
    if (selection.kind === "assumed") return HOLDS;
    if (selection.kind === "undecided") return { kind: "waits", goals: [goal] };
    if (selection.kind === "none") return { kind: "fails", cause: goal };
    if (selection.kind === "ambiguous") return { kind: "ambiguous", cause: goal };
    return this.proveAll(selection.needs);
  }

  private proveAll(needs: readonly Bound[]): Verdict {
    // One condition may decide the variables of another, in either order.
    for (let goals = needs; ;) {
      const solvedBefore = this.unifier.trail.length;
      const waiting = new Map<string, Bound>();
      for (const each of goals) {
        const verdict = this.prove(each);
        if (verdict.kind === "waits") for (const rest of verdict.goals) waiting.set(boundKey(rest), rest);
        else if (verdict.kind !== "holds") return verdict;
      }
      goals = [...waiting.values()];
      if (goals.length === 0) return HOLDS;
      if (this.unifier.trail.length === solvedBefore || goals.length >= needs.length) return { kind: "waits", goals };
    }
  }

  /** Picks the one way to the goal, if there is one, and solves the variables that it decides. */
  select(goal: Bound): Selection {
    const self = resolve(goal.self);
    if (typesOf(goal).some((type) => contains(type, isErroneous))) {
      this.unifier.sawError = true;
      return { kind: "assumed" };
    }
    const head = self.kind === "applied" ? resolve(self.head) : self;
    // Nearly every number type has these, so only a later use can tell which is meant.
    if (
      head.kind === "variable" &&
      goal.trait.module.inPrelude &&
      goal.args.length === 0 &&
      this.hasAsDefault(goal, head)
    )
      return { kind: "undecided" };
    if (head.kind === "variable" && !head.number) return { kind: "undecided" };

    const given =
      self.kind === "dyn"
        ? impliedBounds({ trait: self.trait, self, args: self.args })
        : self.kind === "variable"
          ? []
          : this.assumptions;
    const assumed = given.filter(
      (bound) => bound.trait === goal.trait && this.unifier.probe(() => this.matches(bound, goal)),
    );
    if (assumed.length > 1) return { kind: "undecided" };
    if (assumed.length === 1) {
      this.matches(assumed[0], goal);
      return { kind: "assumed" };
    }

    const matching = this.matchingProvisions(goal);
    const structural = this.structuralNeeds(goal.trait, self);
    if (matching.length === 0) return structural ? { kind: "structural", needs: structural } : { kind: "none" };
    // With only one candidate, an unmet condition makes a better error than "no impl".
    const viable = matching.length === 1 ? matching : matching.filter((provision) => this.isViable(provision, goal));
    if (viable.length === 0) return { kind: "none" };
    const unsolved = variablesIn(typesOf(goal));
    const guesses = (provision: Provision): boolean =>
      this.unifier.probe(
        () => this.apply(provision, goal) !== undefined && unsolved.some((variable) => variable.solution),
      );
    if (unsolved.length > 0 && (viable.length > 1 || structural) && viable.some(guesses)) return { kind: "undecided" };
    const best = viable.filter(
      (provision) => !viable.some((other) => other !== provision && outranks(other, provision)),
    );
    if (best.length > 1 && best.some(({ strength }) => strength === "named" || strength === "written")) {
      return { kind: unsolved.length > 0 ? "undecided" : "ambiguous" };
    }
    return this.apply(best[0], goal) ?? { kind: "none" };
  }

  private hasAsDefault(goal: Bound, { number }: Variable): boolean {
    return number !== undefined && this.mayHold({ ...goal, self: number === "integer" ? I32 : F64 });
  }

  private matches(bound: Bound, goal: Bound): boolean {
    return this.unifier.unifyAll(typesOf(bound), typesOf(goal));
  }

  private matchingProvisions(goal: Bound): Provision[] {
    const near = implIndex(this.world).provisions.get(goal.trait)?.near(goal.self) ?? [];
    return near.filter((provision) => this.unifier.probe(() => this.apply(provision, goal)));
  }

  private apply(provision: Provision, goal: Bound): Extract<Selection, { kind: "impl" }> | undefined {
    const { generics, bounds } = implHeader(provision.impl).scope;
    const typeArgs = freshVariables(generics);
    const replacements = substitution(generics, typeArgs);
    if (!this.matches(substituteBound(provision.bound, replacements), goal)) return undefined;
    return { kind: "impl", provision, typeArgs, needs: bounds.map((bound) => substituteBound(bound, replacements)) };
  }

  private isViable(provision: Provision, goal: Bound): boolean {
    return this.unifier.probe(() => this.apply(provision, goal)?.needs.every((need) => this.mayHold(need)) ?? false);
  }

  private structuralNeeds(trait: TraitDecl, self: Type): Bound[] | undefined {
    const isOrd = isKnown(trait, "Ord");
    if (!isOrd && !isAutomatic(trait)) return undefined;
    if (self.kind === "nominal") {
      const { decl } = self;
      if (decl.builtin || decl.syntax.kind === "extern-type" || (isOrd && !derivedTraits(decl).includes(trait)))
        return undefined;
      // Equal values must hash alike, which the automatic hash cannot promise for another equality.
      if (
        isKnown(trait, "Hash") &&
        this.matchingProvisions({ trait: knownTrait(this.world, "Eq"), self, args: [] }).length > 0
      )
        return undefined;
    } else if (
      self.kind === "union" ? isOrd : self.kind !== "tuple" && !(self.kind === "primitive" && self.name === "never")
    ) {
      return undefined;
    }
    return casesOf(self).flatMap(({ fields }) => fields.map(({ type }) => ({ trait, self: type, args: [] })));
  }
}
