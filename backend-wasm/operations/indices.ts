/** Finds the indices whose address is better computed in two steps, the first of which an engine hoists from the loop. */
import { findLoops, reversePostorder } from "../../ir/cfg.ts";
import type { BlockId, Func, Value } from "../../ir/program.ts";

/** For each sum in a loop, of something from before that loop and something else, those two. */
export function findSplitIndices(func: Func): Map<Value, readonly [fixed: Value, varying: Value]> {
  const splits = new Map<Value, readonly [Value, Value]>();
  if (func.blocks.length < 2) return splits;
  const order = reversePostorder(func);
  const { innermost } = findLoops(func, order);
  /** Constants have none: they already cost nothing. */
  const homes: (BlockId | undefined)[] = [];
  for (const id of order) {
    const isFixed = (value: Value): boolean => homes[value] !== undefined && innermost[homes[value]] !== innermost[id];
    for (const param of func.blocks[id].params) homes[param] = id;
    for (const instruction of func.blocks[id].instructions) {
      const { args, results } = instruction;
      if (instruction.op !== "const") for (const result of results) homes[result] = id;
      if (instruction.op !== "binary" || instruction.operator !== "add" || innermost[id] === undefined) continue;
      if (isFixed(args[0]) !== isFixed(args[1]))
        splits.set(results[0], isFixed(args[0]) ? [args[0], args[1]] : [args[1], args[0]]);
    }
  }
  return splits;
}
