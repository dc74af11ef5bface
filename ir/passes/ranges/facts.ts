/** What the tests and checks on the way to each point of a function say about its integers. */
import type { Dominators } from "../../cfg.ts";
import { append } from "../../graph.ts";
import type { BinaryOperator, BlockId, Func, Instruction, Value } from "../../program.ts";
import { SCALARS } from "../../types.ts";
import { edgeFacts } from "../edge-facts.ts";
import { isWithin, type Intervals } from "./intervals.ts";

/** 1 speaks of upper bounds, and -1 of lower ones. */
export type Side = 1 | -1;

/** A value, or the number 0. */
export type Term = Value | undefined;

/** Instructions and terminators, numbered in dominator preorder, so that those which one dominates form a range. */
export type Point = number;

/** Of some value `x`: `side * (x - other) <= slack`, at the points from `from` until `to`. */
interface Fact {
  readonly other: Term;
  readonly slack: number;
  readonly from: Point;
  readonly to: Point;
}

/** A comparison as `side * (left - right) <= slack`. */
export const ORDERINGS: Partial<Record<BinaryOperator, { readonly side: Side; readonly slack: number }>> = {
  lt: { side: 1, slack: -1 },
  le: { side: 1, slack: 0 },
  gt: { side: -1, slack: -1 },
  ge: { side: -1, slack: 0 },
};

export const opposite = (side: Side): Side => -side as Side;

/** Recognises `(index as u32) < (length as u32)`, which holds exactly if `0 <= index < length`. */
export function indexTest(
  func: Func,
  definitions: readonly (Instruction | undefined)[],
  intervals: Intervals,
  test: Instruction,
): { readonly index: Value; readonly length: Value } | undefined {
  if (test.op !== "binary" || func.valueTypes[test.args[0]] !== SCALARS.u32) return undefined;
  if (test.operator !== "lt" && test.operator !== "gt") return undefined;
  const [index, length] = (test.operator === "lt" ? test.args : test.args.toReversed()).map((operand) => {
    const definition = definitions[operand];
    const isCast = definition?.op === "convert" && func.valueTypes[definition.args[0]] === SCALARS.i32;
    return isCast ? definition.args[0] : operand;
  });
  return isWithin(intervals[length]!, [0, 2 ** 31 - 1]) ? { index, length } : undefined;
}

/** Only the latest facts about a value are looked at, which keeps each look-up short. */
const MOST_FACTS = 12;

export class Facts {
  /** Indexed by `BlockId`: the point of its first instruction. */
  readonly starts: Point[] = [];
  private readonly lists = new Map<number, Fact[]>();

  constructor(
    private readonly func: Func,
    order: readonly BlockId[],
    tree: Dominators,
    definitions: readonly (Instruction | undefined)[],
    intervals: Intervals,
  ) {
    let next = 0;
    for (const id of tree.preorder) {
      this.starts[id] = next;
      next = this.endOf(id) + 1;
    }
    const limits: Point[] = [];
    for (const id of tree.preorder.toReversed()) {
      limits[id] = tree.children[id].reduce((most, child) => Math.max(most, limits[child]), this.endOf(id) + 1);
    }

    const edges = edgeFacts(func, order);
    for (const id of tree.preorder) {
      const edge = edges.get(id);
      const test = edge && definitions[edge.tested];
      if (test?.op === "binary" && intervals[test.args[0]]) {
        const [left, right] = test.args;
        const holds = edge!.equals === 1;
        const ordering = ORDERINGS[test.operator];
        const add = (side: Side, slack: number): void =>
          this.add(side, left, right, slack, this.starts[id], limits[id]);
        if (ordering && holds) add(ordering.side, ordering.slack);
        else if (ordering) add(opposite(ordering.side), -1 - ordering.slack);
        else if (test.operator === (holds ? "eq" : "ne")) for (const side of [1, -1] as const) add(side, 0);
        // What is no less than a value and differs from it is greater: an array that is not empty.
        else if (test.operator === (holds ? "ne" : "eq") && intervals[left]![0] >= intervals[right]![1]) add(-1, -1);
        const tested = holds ? indexTest(func, definitions, intervals, test) : undefined;
        if (tested) this.addIndex(tested.index, tested.length, this.starts[id], limits[id]);
      }
      func.blocks[id].instructions.forEach(({ op, args }, index) => {
        if (op === "check_index") this.addIndex(args[0], args[1], this.starts[id] + index + 1, limits[id]);
      });
    }
  }

  /** The point of the block's terminator. */
  endOf(block: BlockId): Point {
    return this.starts[block] + this.func.blocks[block].instructions.length;
  }

  /** The latest first. */
  about(side: Side, value: Value, at: Point): Fact[] {
    const list = this.lists.get(keyOf(side, value)) ?? [];
    let [low, high] = [0, list.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (list[middle].from <= at) low = middle + 1;
      else high = middle;
    }
    const recent = list.slice(Math.max(0, low - MOST_FACTS), low);
    return recent.filter(({ to }) => at < to).reverse();
  }

  private addIndex(index: Value, length: Value, from: Point, to: Point): void {
    this.add(1, index, length, -1, from, to);
    this.add(-1, index, undefined, 0, from, to);
  }

  private add(side: Side, value: Value, other: Term, slack: number, from: Point, to: Point): void {
    append(this.lists, keyOf(side, value), { other, slack, from, to });
    if (other !== undefined) append(this.lists, keyOf(opposite(side), other), { other: value, slack, from, to });
  }
}

function keyOf(side: Side, value: Value): number {
  return side > 0 ? value : ~value;
}
