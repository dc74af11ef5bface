/**
 * Inserts `dup` and `drop`, after Reinking, Xie, de Moura and Leijen, "Perceus: Garbage Free Reference Counting with
 * Reuse" (2021).
 *
 * Invariant: between instructions, the function holds one reference to each live value that is not a part of another live
 * value, and no others. That depends on liveness alone, so paths agree where they merge. Reading a part costs nothing
 * while its whole lives; when the whole dies, its live parts inherit:
 *
 *     head = field 1.0 list
 *     tail = field 1.1 list
 *     dup tail                 // list dies here, and only tail is still needed
 *     drop list
 */
import { doomedBlocks, predecessors, reversePostorder, successors } from "../cfg.ts";
import { findLending } from "../lending.ts";
import { borrowsOperand } from "../operations.ts";
import type { BlockId, Func, Instruction, Program, Terminator, Value } from "../program.ts";
import { isManaged, type Type } from "../types.ts";
import { addBlock, jump, mapTargets } from "./edit.ts";
import { Liveness, type Live } from "./liveness.ts";
import { pinnedFunctions } from "./ref-holders.ts";

export function countReferences(program: Program): void {
  const pinned = pinnedFunctions(program);
  for (const func of program.functions.values()) placeCounts(program, func, isManaged, pinned.has(func.name));
  program.counted = true;
}

/** Counts the values of the chosen types. Unless `isPinned`, nothing is released on the way to a panic. */
export function placeCounts(program: Program, func: Func, isChosen: (type: Type) => boolean, isPinned: boolean): void {
  if (func.valueTypes.some(isChosen)) new Counting(program, func, isChosen, isPinned).run();
}

function dup(value: Value): Instruction {
  return { op: "dup", args: [value], results: [] };
}

const NOTHING: readonly Instruction[] = [];

class Counting {
  private readonly order: readonly BlockId[];
  private readonly lent: ReadonlySet<Value>;
  private readonly liveness: Liveness;
  private readonly doomed: Uint8Array;
  /** An array with a hole dies unfilled only on a path that never returns, and dropping it would drop the hole. */
  private readonly holed = new Set<Value>();

  constructor(
    private readonly program: Program,
    private readonly func: Func,
    private readonly isChosen: (type: Type) => boolean,
    isPinned: boolean,
  ) {
    this.order = reversePostorder(func);
    const { parents, lent } = findLending(func, this.order);
    this.lent = lent;
    this.liveness = new Liveness(func, this.order, parents, (value) => this.isCounted(value) && !lent.has(value));
    this.doomed = isPinned ? new Uint8Array(func.blocks.length) : doomedBlocks(func, this.order);
    for (const { instructions } of func.blocks) {
      for (const { op, results } of instructions) if (op === "array_take") this.holed.add(results[0]);
    }
  }

  run(): void {
    const sources = predecessors(this.func, this.order);
    const atEnd = this.order.map((block) => this.liveness.atEnd(block));
    this.order.forEach((block, index) => this.countBlock(block, atEnd[index]));
    this.order.forEach((block, index) => this.countEdges(block, atEnd[index], sources));
  }

  private isCounted(value: Value): boolean {
    return this.isChosen(this.func.valueTypes[value]);
  }

  private countBlock(id: BlockId, atEnd: Live): void {
    const { liveness } = this;
    const block = this.func.blocks[id];
    const groups: (readonly Instruction[])[] = [];
    let live = atEnd;

    const visit = (user: Instruction | Terminator, results: readonly Value[]): void => {
      const borrowed: Value[] = [];
      const consumed: Value[] = [];
      user.args.forEach((arg, index) => {
        if (this.isCounted(arg)) (this.borrows(user, index) ? borrowed : consumed).push(arg);
      });
      const during = liveness.with(liveness.without(live, results), borrowed);
      const before = liveness.with(during, consumed);
      if ("results" in user)
        groups.push(this.release(liveness.with(during, results), live, [...borrowed, ...results]), [user]);
      groups.push(this.supply(before, during, consumed));
      live = before;
    };
    visit(block.terminator, []);
    for (const instruction of block.instructions.toReversed()) visit(instruction, instruction.results);
    groups.push(this.release(liveness.with(live, block.params), live, block.params));
    block.instructions = groups.reverse().flat();
  }

  private borrows(user: Instruction | Terminator, index: number): boolean {
    if (user.op === "jump") return this.lent.has(this.func.blocks[user.target].params[index]);
    return borrowsOperand(this.program, user, index);
  }

  /** The `dup`s that give each consumed operand a reference, and keep the parts of those that die with it. */
  private supply(before: Live, during: Live, consumed: readonly Value[]): readonly Instruction[] {
    if (consumed.length === 0) return NOTHING;
    const { liveness } = this;
    const moved = new Set<Value>();
    return consumed.flatMap((value) => {
      if (moved.has(value) || liveness.has(during, value) || !liveness.isOutermost(before, value)) return [dup(value)];
      moved.add(value);
      return liveness.outermostParts(during, value).map(dup);
    });
  }

  /** Drops those of `candidates` that die between two points, after a `dup` of the parts that outlive them. */
  private release(before: Live, after: Live, candidates: readonly Value[]): readonly Instruction[] {
    if (before === after) return NOTHING;
    const { liveness } = this;
    return [...new Set(candidates)].flatMap((value): Instruction[] => {
      if (liveness.has(after, value) || !liveness.isOutermost(before, value) || this.holed.has(value)) return [];
      return [...liveness.outermostParts(after, value).map(dup), { op: "drop", args: [value], results: [] }];
    });
  }

  private countEdges(id: BlockId, atEnd: Live, sources: readonly (readonly BlockId[])[]): void {
    const block = this.func.blocks[id];
    const detours = new Map<BlockId, BlockId>();
    for (const target of successors(block.terminator)) {
      const code = this.doomed[target] && !this.doomed[id] ? this.abandon(atEnd, target) : this.enter(atEnd, target);
      if (code.length === 0) continue;
      const next = this.func.blocks[target];
      if (sources[target].length === 1) next.instructions = code.concat(next.instructions);
      else detours.set(target, addBlock(this.func, { params: [], instructions: [...code], terminator: jump(target) }));
    }
    if (detours.size > 0) block.terminator = mapTargets(block.terminator, (target) => detours.get(target) ?? target);
  }

  private enter(before: Live, target: BlockId): readonly Instruction[] {
    const after = this.liveness.atStart[target];
    return this.release(before, after, this.liveness.difference(before, after));
  }

  /** Releasing everything at every check would make code grow with the square of a function's length. */
  private abandon(before: Live, target: BlockId): readonly Instruction[] {
    const { liveness } = this;
    const after = liveness.atStart[target];
    const inherits = (value: Value): boolean =>
      liveness.isOutermost(after, value) && !liveness.isOutermost(before, value);
    return liveness.difference(after, 0).filter(inherits).map(dup);
  }
}
