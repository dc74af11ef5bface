/**
 * Moves what is the same in every iteration to just before the outermost loop for which that holds. Values never change,
 * so this applies to loads too, which an engine cannot move past a store. Elements are left to `version-loops`.
 */
import type { Func, Instruction } from "../program.ts";
import type { DataType, ScalarType } from "../types.ts";
import { Forest, type Loop } from "./loops/forest.ts";

/** Says whether it moved more than constants. */
export function hoistInvariants(func: Func): boolean {
  const forest = new Forest(func);
  const { homes } = forest;
  let changed = false;
  for (const id of forest.order) {
    const innermost = forest.loopOf(id);
    if (innermost === undefined) continue;
    func.blocks[id].instructions = func.blocks[id].instructions.filter((instruction) => {
      if (!isSpeculable(forest, instruction)) return true;
      let left: Loop | undefined;
      for (let loop: Loop | undefined = innermost; loop; loop = loop.parent) {
        if (instruction.args.some((arg) => forest.contains(loop, homes[arg]))) break;
        left = loop;
      }
      if (left === undefined) return true;
      func.blocks[left.preheader].instructions.push(instruction);
      homes[instruction.results[0]] = left.preheader;
      changed ||= instruction.args.length > 0;
      return false;
    });
  }
  return changed;
}

/** Whether the result depends on the operands alone, and no operands can make it fail. */
export function isSpeculable(forest: Forest, instruction: Instruction): boolean {
  const type = forest.func.valueTypes[instruction.args[0]];
  switch (instruction.op) {
    case "const":
    case "site":
    case "unary":
    case "convert":
    case "reinterpret":
    case "vector":
    case "tag":
    case "array_len":
      return true;
    case "binary":
      if (instruction.operator !== "div" && instruction.operator !== "rem") return true;
      return (type as ScalarType).family === "float" || Boolean(forest.constantOf(instruction.args[1]));
    case "field":
      return (type as DataType).variants.length === 1;
    default:
      return false;
  }
}
