/**
 * Proves inequalities between integers of at most 32 bits, on demand, after Bodík, Gupta and Sarkar, "ABCD: Eliminating
 * Array Bounds Checks on Demand" (2000). A goal is `side * (value - limit) <= slack`, in numbers that do not wrap. The
 * search keeps the limit, and replaces the value by whatever bounds it: a fact, an operand, or a parameter's arguments.
 *
 *     i < len      since the loop's test says so
 *     i >= 0       since it starts at 0, and if i >= 0 then i + 1 >= 0, since i < len keeps i + 1 from wrapping
 *
 * Invariant: a goal is assumed only while the arguments of its own parameter are searched, which is induction on time.
 */
import { dominators, predecessors, reversePostorder, type Dominators } from "../../cfg.ts";
import type { BlockId, Func, Instruction, Value } from "../../program.ts";
import { findDefinitions } from "../edit.ts";
import { Facts, indexTest, opposite, type Point, type Side, type Term } from "./facts.ts";
import { findIntervals, intervalOfType, type Interval, type Intervals } from "./intervals.ts";

/** Both bound the time of one question. */
const MOST_STEPS = 100;
const MOST_DEPTH = 10;

interface Goal {
  readonly side: Side;
  readonly value: Value;
  readonly limit: Term;
  readonly slack: number;
}

const ZERO: Interval = [0, 0];

export class Prover {
  readonly facts: Facts;
  readonly intervals: Intervals;
  private readonly sources: readonly (readonly BlockId[])[];
  private readonly tree: Dominators;
  private readonly definitions: readonly (Instruction | undefined)[];
  private readonly homes: BlockId[] = [];
  private readonly assumed: Goal[] = [];
  /** The goals that are being searched, with their points. */
  private readonly path: (Goal & { readonly at: Point })[] = [];
  private stepsLeft = 0;

  constructor(private readonly func: Func) {
    const order = reversePostorder(func);
    this.sources = predecessors(func, order);
    this.tree = dominators(func, order);
    this.definitions = findDefinitions(func);
    this.intervals = findIntervals(func, order, this.sources);
    this.facts = new Facts(func, order, this.tree, this.definitions, this.intervals);
    for (const id of order) {
      for (const param of func.blocks[id].params) this.homes[param] = id;
      for (const { results } of func.blocks[id].instructions) for (const result of results) this.homes[result] = id;
    }
  }

  /** Whether `side * (value - limit) <= slack` is certain. */
  proves(side: Side, value: Value, limit: Term, slack: number, at: Point): boolean {
    this.stepsLeft = MOST_STEPS;
    return this.search(side, value, limit, slack, at) || this.search(opposite(side), limit, value, slack, at);
  }

  isNatural(value: Value, at: Point): boolean {
    return this.proves(-1, value, undefined, 0, at);
  }

  isIndex(index: Value, length: Value, at: Point): boolean {
    return this.proves(1, index, length, -1, at) && this.isNatural(index, at);
  }

  /** Whether a comparison of the kind that `indexTest` knows is certain to hold. */
  passesIndexTest(test: Instruction, at: Point): boolean {
    const tested = indexTest(this.func, this.definitions, this.intervals, test);
    return tested !== undefined && this.isIndex(tested.index, tested.length, at);
  }

  /** The greatest that `side * term` can be. */
  private extreme(side: Side, term: Term): number {
    const [least, most] = term === undefined ? ZERO : this.intervals[term]!;
    return side > 0 ? most : -least;
  }

  private isConstant(term: Term): boolean {
    return this.extreme(1, term) === -this.extreme(-1, term);
  }

  private search(side: Side, value: Term, limit: Term, slack: number, at: Point): boolean {
    if (value === limit) return slack >= 0;
    if (this.extreme(side, value) + this.extreme(opposite(side), limit) <= slack) return true;
    if (limit !== undefined && this.isConstant(limit)) {
      return this.search(side, value, undefined, slack + this.extreme(side, limit), at);
    }
    if (value === undefined || this.isConstant(value)) {
      return (
        limit !== undefined && this.search(opposite(side), limit, undefined, slack - this.extreme(side, value), at)
      );
    }

    const isSame = (goal: Goal): boolean => goal.side === side && goal.value === value && goal.limit === limit;
    if (this.assumed.some((goal) => isSame(goal) && goal.slack <= slack)) return true;
    if (--this.stepsLeft < 0 || this.path.length === MOST_DEPTH) return false;
    if (this.path.some((goal) => isSame(goal) && goal.at === at)) return false;

    const goal = { side, value, limit, slack, at };
    const definition = this.definitions[value];
    this.path.push(goal);
    const isProved =
      this.facts.about(side, value, at).some((fact) => this.search(side, fact.other, limit, slack - fact.slack, at)) ||
      (definition ? this.byOperands(goal, definition, at) : this.byArguments(goal));
    this.path.pop();
    return isProved;
  }

  private byArguments(goal: Goal): boolean {
    const { side, value, limit, slack } = goal;
    const block = this.homes[value];
    // The limit must be the same on the way to the block as it is here.
    if (limit !== undefined && (this.homes[limit] === block || !this.tree.dominates(this.homes[limit], block))) {
      return false;
    }
    if (this.sources[block].length === 0 || this.assumed.some((each) => each.value === value && each.side === side)) {
      return false;
    }
    const index = this.func.blocks[block].params.indexOf(value);
    this.assumed.push(goal);
    const isProved = this.sources[block].every((source) =>
      this.search(side, this.func.blocks[source].terminator.args[index], limit, slack, this.facts.endOf(source)),
    );
    this.assumed.pop();
    return isProved;
  }

  private byOperands({ side, value, limit, slack }: Goal, definition: Instruction, at: Point): boolean {
    const [a, b] = definition.args;
    if (!this.intervals[a]) return false;
    const [least, most] = intervalOfType(this.func.valueTypes[value])!;
    /** Concludes from `side * (value - term) <= gap`. */
    const through = (term: Term, gap = 0): boolean => this.search(side, term, limit, slack - gap, at);
    const atLeast = (term: Value, bound: number): boolean => this.search(-1, term, undefined, -bound, at);
    const atMost = (term: Value, bound: number): boolean => this.search(1, term, undefined, bound, at);

    /** For `term + x`. Wrapping past the top only makes it less, so an upper bound fears the bottom alone. */
    const throughSum = (term: Value, [low, high]: Interval): boolean =>
      side > 0
        ? through(term, high) && (low >= 0 || atLeast(term, least - low))
        : through(term, -low) && (high <= 0 || atMost(term, most - high));

    if (definition.op === "convert") return through(a) && (side > 0 ? atLeast(a, least) : atMost(a, most));
    if (definition.op !== "binary") return false;
    const [low, high] = this.intervals[b]!;
    const isSigned = least < 0;
    switch (definition.operator) {
      case "add":
        return throughSum(a, [low, high]) || throughSum(b, this.intervals[a]);
      case "sub":
        if (throughSum(a, [-high, -low])) return true;
        // With `0 <= b <= a`, the difference lies between 0 and `a`.
        if (side > 0) return through(a) && atLeast(b, 0) && this.search(1, b, a, 0, at);
        return through(undefined) && this.search(1, b, a, 0, at) && atLeast(b, 0);
      case "and":
        return [a, b].some((mask) => through(side > 0 ? mask : undefined) && atLeast(mask, 0));
      case "rem":
        if (side > 0) return through(b, -1) && atLeast(b, 0);
        return through(undefined) && atLeast(a, 0);
      case "div":
      case "shr":
        if (definition.operator === "div" && isSigned && low < 0) return false;
        return through(side > 0 ? a : undefined) && atLeast(a, 0);
      default:
        return false;
    }
  }
}
