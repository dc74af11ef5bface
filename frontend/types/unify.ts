import { sameShape } from "./identity.ts";
import { LARGEST_TYPE, TypeTooLarge } from "./size.ts";
import {
  constructorOf,
  contains,
  numberFamily,
  partsOf,
  resolve,
  type Type,
  type TypeParam,
  type Variable,
} from "./type.ts";

export function freshVariables(params: readonly TypeParam[]): Variable[] {
  return params.map(() => ({ kind: "variable" }));
}

/** Solves variables so that types become equal, and can take its steps back. */
export class Unifier {
  /** Every variable solved so far, oldest first. */
  readonly trail: Variable[] = [];
  /** Whether an erroneous type took part, which may leave variables unsolved through no fault of theirs. */
  sawError = false;
  /** The pairs of parts that the present unification has taken apart. */
  private steps = 0;
  private probes = 0;

  /** Whether what is solved now will be forgotten. */
  get isProbing(): boolean {
    return this.probes > 0;
  }

  /** Solves nothing unless it succeeds. */
  unify(a: Type, b: Type): boolean {
    const mark = this.begin();
    return this.equate(a, b) || this.undo(mark);
  }

  unifyAll(left: readonly Type[], right: readonly Type[]): boolean {
    const mark = this.begin();
    return this.equateAll(left, right) || this.undo(mark);
  }

  canUnify(a: Type, b: Type): boolean {
    return this.probe(() => this.unify(a, b));
  }

  /** Runs `trial`, then forgets what it solved. */
  probe<Result>(trial: () => Result): Result {
    const mark = this.trail.length;
    this.probes++;
    try {
      return trial();
    } finally {
      this.probes--;
      this.undo(mark);
    }
  }

  private begin(): number {
    this.steps = 0;
    return this.trail.length;
  }

  private undo(mark: number): false {
    while (this.trail.length > mark) (this.trail.pop() as Variable).solution = undefined;
    return false;
  }

  private equateAll(left: readonly Type[], right: readonly Type[]): boolean {
    if (left.length !== right.length) return false;
    for (let index = 0; index < left.length; index++) if (!this.equate(left[index], right[index])) return false;
    return true;
  }

  private equate(left: Type, right: Type): boolean {
    const a = resolve(left);
    const b = resolve(right);
    if (a.kind === "error" || b.kind === "error") this.sawError = true;
    if (a === b) return true;
    if (a.kind === "variable" && b.kind === "variable" && a.number && b.number) return this.join(a, b);
    // A plain variable gives way to a number variable, and otherwise the left to the right.
    if (a.kind === "variable" && !(a.number && b.kind === "variable")) return this.solve(a, b);
    if (b.kind === "variable") return this.solve(b, a);
    if (a.kind === "error" || b.kind === "error") return true;
    if (a.kind === "applied" && b.kind === "nominal") {
      const head = constructorOf(b, a.args.length);
      return head !== undefined && this.equate(a.head, head) && this.equateAll(a.args, b.args.slice(0, a.args.length));
    }
    if (a.kind === "nominal" && b.kind === "applied") return this.equate(b, a);
    if (++this.steps > LARGEST_TYPE) throw new TypeTooLarge(a);
    return sameShape(a, b) && this.equateAll(partsOf(a), partsOf(b));
  }

  /** Union by rank, since a body may tie thousands of literals together, and `undo` rules out shortening chains. */
  private join(a: Variable, b: Variable): boolean {
    const [lower, higher] = (a.rank ?? 0) > (b.rank ?? 0) ? [b, a] : [a, b];
    higher.rank = Math.max(higher.rank ?? 0, (lower.rank ?? 0) + 1);
    return this.solve(lower, higher);
  }

  private solve(variable: Variable, solution: Type): boolean {
    if (variable.number && solution.kind !== "error" && numberFamily(solution) !== variable.number) return false;
    if (partsOf(solution).length > 0 && contains(solution, (part) => part === variable)) return false;
    variable.solution = solution;
    this.trail.push(variable);
    return true;
  }
}
