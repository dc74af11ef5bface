/**
 * Reuse analysis, from Ullrich and de Moura, "Counting Immutable Beans" (2019). An `open` hands its cell, as a token, to a
 * later `make` of the same shape, so a functional update of a unique structure allocates nothing:
 *
 *     open 1 [1] list, tail; …; make 1(x, rest)    =>    token = open 1 [1] list, tail; …; remake 1(token, x, rest)
 *
 * A `make` takes a token that is unspent on every path to it, and that was not made outside a loop around it. Counting
 * then drops each token on the paths that do not spend it.
 */
import { newValue } from "../builder.ts";
import { cellShape } from "../cell-shape.ts";
import { dominators, findLoops, reversePostorder, successors } from "../cfg.ts";
import type { BlockId, Func, Program, Value } from "../program.ts";
import { TOKEN, type Type } from "../types.ts";
import { placeCounts } from "./count-references.ts";

/** Tokens that were opened longer ago are forgotten, which keeps the pass linear. */
const MAX_SPARE_CELLS = 32;

interface SpareCell {
  readonly shape: string;
  readonly block: BlockId;
  /** The position of its `open` in the block. */
  readonly index: number;
}

export function reuseCells(func: Func, program: Program): void {
  if (!func.blocks.some(({ instructions }) => instructions.some(({ op }) => op === "open"))) return;
  const order = reversePostorder(func);
  const { dominates } = dominators(func, order);
  const { innermost } = findLoops(func, order);
  const spareAtStart = new Map<BlockId, readonly SpareCell[]>();

  function tokenOf({ block, index }: SpareCell): Value {
    const { instructions } = func.blocks[block];
    const open = instructions[index];
    if (open.results.length === 0) instructions[index] = { ...open, results: [newValue(func, TOKEN)] };
    return instructions[index].results[0];
  }

  for (const block of order) {
    const { instructions, terminator } = func.blocks[block];
    const loop = innermost[block];
    const spare = [...(spareAtStart.get(block) ?? [])];
    instructions.forEach((instruction, index) => {
      if (instruction.op !== "open" && instruction.op !== "make") return;
      const { op, variant, args, results } = instruction;
      const shape = heapShape(func.valueTypes[op === "open" ? args[0] : results[0]], variant);
      if (shape === undefined) return;
      if (op === "open") {
        if (spare.push({ shape, block, index }) > MAX_SPARE_CELLS) spare.shift();
        return;
      }
      const fits = (cell: SpareCell): boolean =>
        cell.shape === shape && (loop === undefined || dominates(loop, cell.block));
      const chosen = spare.findLastIndex(fits);
      if (chosen < 0) return;
      const token = tokenOf(spare.splice(chosen, 1)[0]);
      instructions[index] = { op: "remake", variant, args: [token, ...args], results, at: instruction.at };
    });
    for (const target of successors(terminator)) {
      spareAtStart.set(target, spareAtStart.get(target)?.filter((cell) => spare.includes(cell)) ?? spare);
    }
  }
  placeCounts(program, func, (type) => type === TOKEN, false);
}

/** Nothing if the variant has no heap cell. */
export function heapShape(type: Type, variant: number): string | undefined {
  const hasCell = type.kind === "data" && type.boxed && type.variants[variant].fields.length > 0;
  return hasCell ? cellShape(type, variant) : undefined;
}
