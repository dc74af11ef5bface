/**
 * Inlines a small recursive function into itself, once. Most calls of a function that branches in two are at the leaves,
 * and cost more than the work that they do.
 */
import { newFunc } from "../builder.ts";
import type { Func } from "../program.ts";
import { functionCost } from "./cost.ts";
import { copyBlocks, sortBlocks } from "./edit.ts";
import { inlineInBlock } from "./inline.ts";
import { hasLoop } from "./loops/forest.ts";

/** As `functionCost` counts. */
const LARGEST = 24;

export function inlineRecursion(func: Func): boolean {
  const calls = func.blocks.flatMap(({ instructions }) =>
    instructions.filter((each) => each.op === "call" && each.callee === func.name),
  );
  if (calls.length !== 2 || functionCost(func) > LARGEST || hasLoop(func)) return false;
  const body = newFunc(func.name, func.results);
  copyBlocks(func, body);
  for (const block of func.blocks.slice())
    inlineInBlock(func, block, (name) => (name === func.name ? body : undefined));
  sortBlocks(func);
  return true;
}
