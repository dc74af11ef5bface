/**
 * The test that bounds an innermost loop: two values with slopes that draw together, and end it when they meet.
 * Its *passes* are how often it lets the loop go on. Other exits can only make that fewer.
 */
import type { BinaryOperator, BlockId, Value } from "../../program.ts";
import { SCALARS } from "../../types.ts";
import type { Induction, Slope } from "./induction.ts";
import type { Prelude } from "./prelude.ts";

/** The loop goes on while `low < high`, `low <= high` or `low != high`. Only `low` can have a slope that is no number. */
export interface Counter {
  readonly block: BlockId;
  readonly relation: "lt" | "le" | "ne";
  readonly low: Value;
  readonly high: Value;
  readonly rise: Slope;
  readonly fall: number;
}

const NEGATED: Partial<Record<BinaryOperator, BinaryOperator>> = {
  lt: "ge",
  le: "gt",
  gt: "le",
  ge: "lt",
  eq: "ne",
  ne: "eq",
};
const [LEAST, MOST] = [-(2 ** 31), 2 ** 31 - 1];

export function findCounter(induction: Induction): Counter | undefined {
  const { forest, loop } = induction;
  for (const { from: block, to } of forest.exits(loop)) {
    const { terminator } = forest.func.blocks[block];
    const test = forest.definitions[terminator.args[0]];
    if (terminator.op !== "branch" || test?.op !== "binary" || !forest.alwaysRuns(loop, block)) continue;
    if (forest.func.valueTypes[test.args[0]] !== SCALARS.i32) continue;
    const [a, b] = test.args;
    const counter = (relation: Counter["relation"], low: Value, high: Value): Counter | undefined => {
      const [rise, slope] = [induction.slopeOf(low), induction.slopeOf(high)];
      if (rise === undefined || typeof slope !== "number" || slope === LEAST) return undefined;
      const closes = typeof rise === "number" ? rise >= 0 && slope <= 0 && rise !== slope : slope === 0;
      return closes ? { block, relation, low, high, rise, fall: 0 - slope } : undefined;
    };
    const relation = to === terminator.otherwise ? test.operator : NEGATED[test.operator];
    const found =
      (relation === "lt" || relation === "le" || relation === "ne" ? counter(relation, a, b) : undefined) ??
      (relation === "gt" ? counter("lt", b, a) : relation === "ge" ? counter("le", b, a) : undefined) ??
      (relation === "ne" ? counter("ne", b, a) : undefined);
    if (found) return found;
  }
  return undefined;
}

/** Whether the block runs only in iterations that have passed the test. */
export function isAfterTest({ forest }: Induction, counter: Counter, block: BlockId): boolean {
  return block !== counter.block && forest.tree.dominates(counter.block, block);
}

/** Whether the test is the only way out. */
export function isOnlyExit({ forest, loop }: Induction): boolean {
  return forest.exits(loop).length === 1;
}

/** Whether the two draw together by ones, and so cannot miss each other or wrap. */
export function countsByOnes({ relation, rise, fall }: Counter): boolean {
  return relation !== "le" && typeof rise === "number" && rise + fall === 1;
}

/** The passes, as a `u32`, of a counter that `countsByOnes`. It needs no requirement. */
export function exactPasses(out: Prelude, counter: Counter): Value {
  const [low, high] = [out.first(counter.low), out.first(counter.high)];
  const distance = out.unsigned(out.binary("sub", high, low));
  return counter.relation === "ne" ? distance : out.binary("mul", distance, out.unsigned(out.binary("lt", low, high)));
}

/** Requires that the test passes at least once, and that nothing wraps before it fails. Gives the passes as a `u32`. */
export function requirePasses(out: Prelude, counter: Counter): Value {
  const { relation, rise, fall } = counter;
  const [low, high] = [out.first(counter.low), out.first(counter.high)];
  out.require(out.binary(relation, low, high));
  const distance = out.unsigned(out.binary("sub", high, low));
  if (countsByOnes(counter)) return distance;

  const step = out.slope(rise);
  if (typeof rise !== "number") out.require(out.binary("gt", step, { constant: 0 }));
  const rate = out.binary("add", out.unsigned(step), { constant: fall });
  if (relation === "ne") {
    const passes = out.binary("div", distance, rate);
    out.require(out.binary("eq", out.binary("mul", passes, rate), distance));
    return passes;
  }

  // In the last pass each is still on its side of where the other started. One more step from there must not wrap.
  const gap = relation === "lt" ? 1 : 0;
  if (typeof rise !== "number" || rise > gap) {
    const room = out.binary("sub", out.constant(SCALARS.i32, MOST), out.binary("sub", step, { constant: gap }));
    out.require(out.binary("le", high, room));
  }
  if (fall > gap) out.require(out.binary("ge", low, { constant: LEAST + fall - gap }));
  return out.binary("add", out.binary("div", out.binary("sub", distance, { constant: gap }), rate), { constant: 1 });
}
