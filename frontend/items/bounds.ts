import { report, type Explanation } from "../names/declarations.ts";
import type { Span } from "../source.ts";
import { describeFailure } from "../traits/failures.ts";
import { Solver } from "../traits/solver.ts";
import type { TypeScope } from "../types/scope.ts";
import type { Bound } from "../types/type.ts";
import { Unifier } from "../types/unify.ts";

export function hasNoImpl({ module, bounds }: TypeScope, goal: Bound): boolean {
  return new Solver(module.world, new Unifier(), bounds).select(goal).kind === "none";
}

/** Outside any body: reports a goal that does not hold under the scope's bounds. `reason` completes "… needs it". */
export function demandBound(
  { module, bounds }: TypeScope,
  goal: Bound,
  span: Span,
  reason: string,
  more?: Explanation,
): void {
  const verdict = new Solver(module.world, new Unifier(), bounds).prove(goal);
  if (verdict.kind === "holds" || verdict.kind === "waits") return;
  const { code, message, hint } = describeFailure(goal, verdict, reason);
  report(module, code, span, message, { hint, ...more });
}
