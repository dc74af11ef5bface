/** Which of some chosen values are live where, and which of them are parts of which. */
import { findLoops, successors } from "../cfg.ts";
import { append } from "../graph.ts";
import type { BlockId, Func, Value } from "../program.ts";
import { BitSets, type Words } from "../word-arrays.ts";

/** A set of tracked values. Sets are immutable, and `0` is the empty one. */
export type Live = Words;

export class Liveness {
  /** Indexed by `BlockId`: what is live on entry, apart from the block's own parameters. */
  readonly atStart: Live[];
  /** The tracked values, each directly followed by its parts at any depth, so that those form a range. */
  private readonly values: Value[] = [];
  /** Indexed by `Value`: its index in `values`, or -1. */
  private readonly ranks: Int32Array;
  /** Indexed by `Value`: the rank of its last part, or its own. */
  private readonly lastRanks: Int32Array;
  private readonly sets: BitSets;

  constructor(
    private readonly func: Func,
    order: readonly BlockId[],
    private readonly parents: ReadonlyMap<Value, Value>,
    isTracked: (value: Value) => boolean,
  ) {
    const parts = new Map<Value, Value[]>();
    const pending: Value[] = [];
    for (let value = (func.valueTypes.length - 1) as Value; value >= 0; value--) {
      if (!isTracked(value)) continue;
      const parent = parents.get(value);
      if (parent === undefined) pending.push(value);
      else append(parts, parent, value);
    }
    this.ranks = new Int32Array(func.valueTypes.length).fill(-1);
    while (pending.length > 0) {
      const value = pending.pop()!;
      this.ranks[value] = this.values.push(value) - 1;
      for (const part of parts.get(value) ?? []) pending.push(part);
    }
    this.lastRanks = this.ranks.slice();
    for (const value of this.values.toReversed()) {
      const parent = parents.get(value);
      if (parent !== undefined) this.lastRanks[parent] = Math.max(this.lastRanks[parent], this.lastRanks[value]);
    }
    this.sets = new BitSets(this.values.length);
    this.atStart = func.blocks.map(() => 0);
    if (this.values.length > 0) this.solve(order);
  }

  /**
   * In SSA over a reducible graph two passes are enough (Brandner et al., "Computing Liveness Sets for SSA-Form Programs",
   * 2011): one that ignores back edges, and one that makes what is live at a loop's header live throughout the loop.
   */
  private solve(order: readonly BlockId[]): void {
    for (const id of order.toReversed()) {
      const { params, instructions, terminator } = this.func.blocks[id];
      let live = this.with(this.atEnd(id), terminator.args);
      for (let index = instructions.length - 1; index >= 0; index--) {
        live = this.with(this.without(live, instructions[index].results), instructions[index].args);
      }
      this.atStart[id] = this.without(live, params);
    }
    const { innermost, enclosing } = findLoops(this.func, order);
    for (const id of order) {
      const header = innermost[id] === id ? enclosing[id] : innermost[id];
      if (header !== undefined) this.atStart[id] = this.sets.union(this.atStart[id], this.atStart[header]);
    }
  }

  /** What is live after the block's terminator, on any edge. */
  atEnd(block: BlockId): Live {
    const targets = successors(this.func.blocks[block].terminator);
    return targets.reduce<Live>((live, target) => this.sets.union(live, this.atStart[target]), 0);
  }

  isTracked(value: Value): boolean {
    return this.ranks[value] >= 0;
  }

  has(live: Live, value: Value): boolean {
    return this.isTracked(value) && this.sets.has(live, this.ranks[value]);
  }

  with(live: Live, values: readonly Value[]): Live {
    for (const value of values) if (this.isTracked(value)) live = this.sets.add(live, this.ranks[value]);
    return live;
  }

  without(live: Live, values: readonly Value[]): Live {
    for (const value of values) if (this.isTracked(value)) live = this.sets.remove(live, this.ranks[value]);
    return live;
  }

  /** The values in `a` that are not in `b`. */
  difference(a: Live, b: Live): Value[] {
    return this.sets.difference(a, b).map((rank) => this.values[rank]);
  }

  /** Whether the value is live, and is not a part of another that is. */
  isOutermost(live: Live, value: Value): boolean {
    for (let whole = this.parents.get(value); whole !== undefined; whole = this.parents.get(whole)) {
      if (this.has(live, whole)) return false;
    }
    return this.has(live, value);
  }

  /** The live parts of a value, at any depth, that are not inside another live part. */
  outermostParts(live: Live, whole: Value): Value[] {
    const found: Value[] = [];
    let covered = this.ranks[whole];
    if (covered === this.lastRanks[whole]) return found;
    for (const rank of this.sets.difference(live, 0, covered + 1, this.lastRanks[whole])) {
      if (rank <= covered) continue;
      found.push(this.values[rank]);
      covered = this.lastRanks[this.values[rank]];
    }
    return found;
  }
}
