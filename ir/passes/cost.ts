/** Rough sizes of code, in units of one arithmetic instruction, for the passes that copy it. */
import type { Func, Instruction, Value } from "../program.ts";
import type { DataType } from "../types.ts";

/** The fast path of the allocator, and the counting that a cell brings with it. */
const ALLOCATION_COST = 6;

export function instructionCost(func: Func, instruction: Instruction): number {
  const isBoxed = (value: Value): boolean => (func.valueTypes[value] as DataType).boxed;
  const { args, results } = instruction;
  switch (instruction.op) {
    case "const":
    case "site":
      return 0;
    case "tag":
    case "field":
      return isBoxed(args[0]) ? 1 : 0;
    case "make":
      return isBoxed(results[0]) && args.length > 0 ? ALLOCATION_COST + args.length : 0;
    case "const_array":
      return 1 + (instruction.values.length >> 6);
    case "call":
    case "call_closure":
    case "closure":
    case "array_new":
      return 1 + args.length;
    default:
      return 1;
  }
}

/** Free instructions count a little, so that the result also bounds the work of copying the function. */
export function functionCost(func: Func): number {
  let cost = 0;
  for (const { instructions, terminator } of func.blocks) {
    for (const instruction of instructions) cost += Math.max(instructionCost(func, instruction), 1 / 8);
    if (terminator.op === "switch") cost += terminator.cases.length;
    else if (terminator.op === "jump" || terminator.op === "return") cost += 1 / 8;
    else cost += terminator.args.length;
  }
  return cost;
}
