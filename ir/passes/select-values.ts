/**
 * Where a branch only chooses between integers that cost little to compute, as in `min` and `abs`, both are computed and
 * a `select` chooses. Such a choice tends to follow the data, which a processor cannot predict.
 */
import { Builder } from "../builder.ts";
import { predecessors, reversePostorder } from "../cfg.ts";
import type { Block, Func, Instruction, Value } from "../program.ts";
import { mergeBlocks } from "./simplify/merge-blocks.ts";

const MOST_OPERATIONS = 2;
const MOST_CHOICES = 2;
const CHEAP = new Set<string>(["add", "sub", "and", "or", "xor", "shl", "shr", "neg", "not"]);

export function selectValues(func: Func): void {
  const order = reversePostorder(func);
  const sources = predecessors(func, order);
  const isInteger = (value: Value): boolean => {
    const type = func.valueTypes[value];
    return type.kind === "scalar" && type.family !== "float";
  };
  const isCheap = (each: Instruction): boolean =>
    (each.op === "binary" || each.op === "unary") && CHEAP.has(each.operator) && isInteger(each.results[0]);
  let changed = false;

  for (const id of order) {
    const { terminator } = func.blocks[id];
    if (terminator.op !== "branch" || terminator.then === terminator.otherwise) continue;
    if (sources[terminator.then].length + sources[terminator.otherwise].length > 2) continue;
    const arms: readonly Block[] = [func.blocks[terminator.then], func.blocks[terminator.otherwise]];
    const [first, second] = arms.map((arm) => arm.terminator);
    if (first.op !== "jump" || second.op !== "jump" || first.target !== second.target) continue;
    const instructions = arms.flatMap((arm) => arm.instructions);
    const work = instructions.filter(({ op }) => op !== "const");
    const chosen = first.args.filter((arg, index) => arg !== second.args[index]);
    if (work.length > MOST_OPERATIONS || chosen.length > MOST_CHOICES) continue;
    if (!work.every(isCheap) || !chosen.every(isInteger)) continue;

    const out = new Builder(func, id);
    out.at = terminator.at;
    for (const instruction of instructions) out.block.instructions.push(instruction);
    const args = first.args.map((arg, index) => {
      const other = second.args[index];
      return arg === other ? arg : out.emit({ op: "select" }, [terminator.args[0], arg, other], out.typeOf(arg));
    });
    out.end({ op: "jump", target: first.target }, args);
    changed = true;
  }
  if (changed) mergeBlocks(func);
}
