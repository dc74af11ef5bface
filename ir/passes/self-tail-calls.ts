/** Turns a function's tail calls to itself into a loop. */
import type { Block, Func } from "../program.ts";
import { detachEntry, jump } from "./edit.ts";

export function loopSelfTailCalls(func: Func): void {
  const callers = func.blocks.filter((block) => endsInSelfCall(func, block));
  if (callers.length === 0) return;
  const { entry, body } = detachEntry(func);
  entry.end({ op: "jump", target: body }, entry.block.params);
  for (const block of callers) block.terminator = jump(body, block.terminator.args);
}

export function endsInSelfCall(func: Func, { terminator }: Block): boolean {
  return terminator.op === "tail_call" && terminator.callee === func.name;
}
