/**
 * Makes a heap cell of constants, such as `Number(0)` in a syntax tree, static data. It is shared instead of allocated,
 * and leaves the cell that it might have reused to a `make` that needs one.
 */
import type { Constant, Func, Instruction } from "../program.ts";
import type { DataType } from "../types.ts";
import { findDefinitions } from "./edit.ts";
import { removeUnused } from "./usage.ts";

export function makeCellsStatic(func: Func): void {
  const isCell = ({ op, args, results }: Instruction): boolean =>
    op === "make" && args.length > 0 && (func.valueTypes[results[0]] as DataType).boxed;
  if (!func.blocks.some(({ instructions }) => instructions.some(isCell))) return;

  const definitions = findDefinitions(func);
  function rewrite(make: Instruction): Instruction {
    if (make.op !== "make" || !isCell(make)) return make;
    const values: Constant[] = [];
    for (const arg of make.args) {
      const field = definitions[arg];
      if (field?.op !== "const") return make;
      values.push(field.value);
    }
    return { ...make, op: "const_cell", values, args: [] };
  }
  for (const block of func.blocks) block.instructions = block.instructions.map(rewrite);
  removeUnused([func]);
}
