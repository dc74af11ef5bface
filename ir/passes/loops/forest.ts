/** A function's loops, in the shape that the loop passes need: each is entered by one `jump`, from its preheader. */
import { newBlock } from "../../builder.ts";
import { dominators, findLoops, positions, predecessors, reversePostorder, successors } from "../../cfg.ts";
import type { Dominators } from "../../cfg.ts";
import type { BlockId, Func, Instruction, Value } from "../../program.ts";
import { jump, mapTargets } from "../edit.ts";

export interface Loop {
  readonly header: BlockId;
  readonly preheader: BlockId;
  /** The blocks that lead back to the header. */
  readonly latches: readonly BlockId[];
  /** Without those of inner loops. Each comes after the blocks that lead to it, back edges apart. */
  readonly blocks: BlockId[];
  readonly parent: Loop | undefined;
  isInnermost: boolean;
}

export interface LoopExit {
  readonly from: BlockId;
  readonly to: BlockId;
}

const LARGEST_SMALL_LOOP = 300;

/** Past this `functionCost`, no more loops are copied: the back end does less for a very long function. */
export const LARGEST_FUNCTION = 1200;

export function hasLoop(func: Func): boolean {
  if (func.blocks.length < 2) return false;
  const order = reversePostorder(func);
  const position = positions(func, order);
  return order.some((id) => successors(func.blocks[id].terminator).some((target) => position[target] <= position[id]));
}

export class Forest {
  /** Outer loops first. */
  readonly loops: Loop[] = [];
  readonly order: readonly BlockId[];
  readonly sources: readonly (readonly BlockId[])[];
  readonly tree: Dominators;
  /** Both are indexed by `Value`, and know only the values that existed at first. */
  readonly homes: BlockId[] = [];
  readonly definitions: (Instruction | undefined)[] = [];
  /** Indexed by `BlockId`. */
  private readonly innermost: (Loop | undefined)[] = [];

  /** Adds the preheaders that are missing. */
  constructor(readonly func: Func) {
    addPreheaders(func);
    this.order = reversePostorder(func);
    this.sources = predecessors(func, this.order);
    this.tree = dominators(func, this.order);
    const { innermost, enclosing } = findLoops(func, this.order);
    for (const id of this.order) {
      const header = innermost[id];
      if (header === id) {
        const [preheader, ...latches] = this.sources[id];
        const parent = enclosing[id] === undefined ? undefined : this.innermost[enclosing[id]];
        if (parent) parent.isInnermost = false;
        this.loops.push((this.innermost[id] = { header, preheader, latches, blocks: [], parent, isInnermost: true }));
      }
      if (header !== undefined) (this.innermost[id] = this.innermost[header]!).blocks.push(id);
      for (const param of func.blocks[id].params) this.homes[param] = id;
      for (const instruction of func.blocks[id].instructions) {
        for (const result of instruction.results) {
          this.homes[result] = id;
          this.definitions[result] = instruction;
        }
      }
    }
  }

  /** The innermost loops, except those so large that a pass would gain little, and could take more than linear time. */
  smallLoops(): Loop[] {
    return this.loops.filter((loop) => loop.isInnermost && this.sizeOf(loop) <= LARGEST_SMALL_LOOP);
  }

  /** Of an innermost loop: its instructions, blocks and parameters. */
  sizeOf(loop: Loop): number {
    const blocks = loop.blocks.map((id) => this.func.blocks[id]);
    return blocks.reduce((sum, { params, instructions }) => sum + params.length + instructions.length + 1, 0);
  }

  loopOf(block: BlockId): Loop | undefined {
    return this.innermost[block];
  }

  contains(loop: Loop, block: BlockId): boolean {
    for (let around = this.innermost[block]; around; around = around.parent) if (around === loop) return true;
    return false;
  }

  /** Whether every iteration that leads to another runs the block. */
  alwaysRuns(loop: Loop, block: BlockId): boolean {
    return loop.latches.every((latch) => this.tree.dominates(block, latch));
  }

  /** Of an innermost loop. */
  instructions(loop: Loop): Instruction[] {
    return loop.blocks.flatMap((id) => this.func.blocks[id].instructions);
  }

  /** Of an innermost loop. */
  exits(loop: Loop): LoopExit[] {
    return loop.blocks.flatMap((from) =>
      successors(this.func.blocks[from].terminator).flatMap((to) => (this.contains(loop, to) ? [] : [{ from, to }])),
    );
  }

  /** Each block has constants of its own. */
  areSame(a: Value, b: Value): boolean {
    return a === b || (this.constantOf(a) !== undefined && this.constantOf(a) === this.constantOf(b));
  }

  /** The value of a constant of at most 32 bits. */
  constantOf(value: Value): number | undefined {
    const definition = this.definitions[value];
    return definition?.op === "const" && typeof definition.value === "number" ? definition.value : undefined;
  }
}

function addPreheaders(func: Func): void {
  const order = reversePostorder(func);
  const position = positions(func, order);
  const sources = predecessors(func, order);
  for (const header of order) {
    const entering = sources[header].filter((source) => position[source] < position[header]);
    if (entering.length === sources[header].length) continue;
    if (entering.length === 1 && func.blocks[entering[0]].terminator.op === "jump") continue;
    insertBefore(func, header, entering);
  }
}

/** Leads the edges from `sources` to `target` through a new block, which passes its parameters on. */
export function insertBefore(func: Func, target: BlockId, sources: readonly BlockId[]): BlockId {
  const types = func.blocks[target].params.map((param) => func.valueTypes[param]);
  const inserted = newBlock(func, types);
  func.blocks[inserted].terminator = jump(target, func.blocks[inserted].params);
  for (const source of sources) {
    const block = func.blocks[source];
    block.terminator = mapTargets(block.terminator, (each) => (each === target ? inserted : each));
  }
  return inserted;
}
