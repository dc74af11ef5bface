/**
 * Puts a vector loop before a counted loop without checks. It runs as many whole groups of iterations as there are, and
 * the loop itself does the rest. Arrays are values, so two of them never overlap, and no guard has to ask.
 *
 *     for i in 0..n { b[i] = a[i] + 1 }   =>   for i in (0..n & ~3).step(4) { store b, i, (load a, i) + splat 1 }; the rest
 *
 * Floats are computed lane by lane as they were, and are never reduced. The parts are in `vectorize/`.
 */
import { Builder, newBlock, newValue } from "../builder.ts";
import type { Func, Value } from "../program.ts";
import { SCALARS, vectorOf, type ArrayType, type ScalarType } from "../types.ts";
import { vectorOfElements } from "../vectors.ts";
import { functionCost } from "./cost.ts";
import { sortBlocks } from "./edit.ts";
import { requirePasses } from "./loops/counter.ts";
import { Forest, LARGEST_FUNCTION } from "./loops/forest.ts";
import type { Slope } from "./loops/induction.ts";
import { Prelude } from "./loops/prelude.ts";
import { findIntervals, type Intervals } from "./ranges/intervals.ts";
import type { Step } from "./vectorize/flatten.ts";
import { foldLanes, vector, type Lanes } from "./vectorize/lanes.ts";
import { isAccess, makePlan, type Plan, type Reduction } from "./vectorize/plan.ts";
import { Widening } from "./vectorize/widen.ts";

const { i32 } = SCALARS;

export function vectorize(func: Func): boolean {
  if (functionCost(func) > LARGEST_FUNCTION) return false;
  const forest = new Forest(func);
  const plans = forest.smallLoops().flatMap((loop) => makePlan(forest, loop) ?? []);
  if (plans.length === 0) return false;
  const intervals = findIntervals(func, forest.order, forest.sources);
  for (const plan of plans) new VectorLoop(plan, intervals).build();
  sortBlocks(func);
  return true;
}

class VectorLoop {
  private readonly before: Prelude;
  private readonly out: Builder;
  private readonly widening: Widening;
  /** The scalar loop's parameters. */
  private readonly params: readonly Value[];
  /** For each version of a thread, the vector loop's. */
  private readonly arrays = new Map<Value, Value>();
  /** The vector loop's parameters: what each starts as, and how to find its next value once the body is built. */
  private readonly carried: { readonly initial: Value; readonly next: () => Value }[] = [];
  /** How many iterations are done. */
  private readonly done: Value;

  constructor(
    private readonly plan: Plan,
    intervals: Intervals,
  ) {
    const { forest, loop } = plan.induction;
    this.before = new Prelude(plan.induction);
    this.out = new Builder(forest.func, newBlock(forest.func));
    this.widening = new Widening(this.before, this.out, plan.width, intervals);
    this.params = forest.func.blocks[loop.header].params;
    this.done = this.carry(this.before.constant(i32, 0), () => this.add(this.done, this.out.constant(i32, plan.width)));
  }

  build(): void {
    const { before, out, plan } = this;
    const { counter, induction } = plan;
    if (plan.needsUnitStep) before.require(before.binary("eq", before.slope(counter.rise), { constant: 1 }));
    const total = before.binary("and", before.convert(requirePasses(before, counter), i32), { constant: -plan.width });
    before.require(before.binary("ne", total, { constant: 0 }));

    const finals = new Map<number, (after: Builder) => Value>();
    for (const thread of plan.threads) {
      before.own(thread);
      const last = (): Value => this.arrays.get(thread.atEnd.get(induction.loop.latches[0])!)!;
      this.arrays.set(this.params[thread.position], this.carry(before.args[thread.position], last));
      finals.set(thread.position, last);
    }
    for (const reduction of plan.reductions) finals.set(reduction.position, this.accumulate(reduction));
    this.params.forEach((param, position) => {
      const slope = induction.slopeOf(param);
      if (slope === undefined) return;
      const final = before.binary("add", before.args[position], before.binary("mul", total, before.slope(slope)));
      finals.set(position, () => final);
      const isData = (step: Step): boolean => step.args.indexOf(param, isAccess(step) ? 2 : 0) >= 0;
      if (plan.steps.some(isData)) this.count(param, slope);
    });
    for (const step of plan.steps) {
      out.at = "at" in step ? step.at : undefined;
      if (isAccess(step)) this.access(step);
      else this.widening.translate(step);
    }

    const nexts = this.carried.map(({ next }) => next());
    const [again, after] = [newBlock(out.func), newBlock(out.func)].map((id) => new Builder(out.func, id));
    const goesOn = out.emit({ op: "binary", operator: "ne" }, [nexts[0], total], SCALARS.bool);
    out.end({ op: "branch", then: again.current, otherwise: after.current }, [goesOn]);
    again.end({ op: "jump", target: out.current }, nexts);
    before.end(
      { op: "jump", target: out.current },
      this.carried.map(({ initial }) => initial),
    );
    after.end(
      { op: "jump", target: induction.loop.header },
      this.params.map((_, position) => finals.get(position)!(after)),
    );
  }

  private carry(initial: Value, next: () => Value): Value {
    const { block, func } = this.out;
    const param = newValue(func, this.out.typeOf(initial));
    block.params = [...block.params, param];
    this.carried.push({ initial, next });
    return param;
  }

  private carryLanes({ lane, parts }: Lanes, next: () => Lanes): Lanes {
    return { lane, parts: parts.map((part, index) => this.carry(part, () => next().parts[index])) };
  }

  private add(left: Value, right: Value): Value {
    return this.out.emit({ op: "binary", operator: "add" }, [left, right], i32);
  }

  /** Gives each lane the value that a parameter with a slope has in its iteration. */
  private count(param: Value, slope: Slope): void {
    const { before, out, widening } = this;
    const step = before.slope(slope);
    const times = (count: number): Value => before.binary("mul", step, { constant: count });
    let first = widening.spread(before.first(param), i32).parts[0];
    for (let lane = 1; lane < vectorOf(i32).count; lane++) {
      first = vector(before, "replace", [
        first,
        before.constant(i32, lane),
        before.binary("add", before.first(param), times(lane)),
      ]);
    }
    const stride = vector(before, "splat", [times(vectorOf(i32).count)], i32);
    const parts: Value[] = [this.carry(first, () => vector(out, "add", [parts.at(-1)!, stride]))];
    while (parts.length * vectorOf(i32).count < this.plan.width)
      parts.push(vector(out, "add", [parts.at(-1)!, stride]));
    widening.define(param, { lane: i32, parts });
  }

  /** Each lane reduces its own iterations. Gives what combines them after the loop. */
  private accumulate({ position, operator, next }: Reduction): (after: Builder) => Value {
    const { before, widening } = this;
    const start = before.args[position];
    const type = before.typeOf(start) as ScalarType;
    const countsTwice = operator === "add" || operator === "xor";
    const initial = widening.spread(countsTwice ? before.constant(type, type.bits === 64 ? 0n : 0) : start, type);
    let reduced: Lanes | undefined;
    const result = (): Lanes => (reduced ??= widening.as(next, type));
    widening.define(this.params[position], this.carryLanes(initial, result));
    return (after) => {
      const total = foldLanes(after, operator, result().parts);
      return countsTwice ? after.emit({ op: "binary", operator }, [start, total], type) : total;
    };
  }

  private access({ op, args, results }: Step): void {
    const { before, out, arrays, widening } = this;
    let array = arrays.get(args[0]) ?? before.first(args[0]);
    const type = out.typeOf(array) as ArrayType;
    const lanes = vectorOfElements(type.element)!;
    const indices = Array.from({ length: this.plan.width / lanes.count }, (_, part) =>
      this.add(before.binary("add", before.first(args[1]), { constant: part * lanes.count }), this.done),
    );
    if (op === "array_get" || op === "array_take") {
      const parts = indices.map((index) => out.emit({ op: "array_load" }, [array, index], lanes));
      widening.define(results.at(-1)!, { lane: lanes.lane, parts });
    } else {
      const { parts } = widening.as(args[2], lanes.lane);
      indices.forEach((index, part) => (array = out.emit({ op: "array_store" }, [array, index, parts[part]], type)));
    }
    if (op !== "array_get") arrays.set(results[0], array);
  }
}
