/**
 * Where a loop starts by testing a flag that its last iteration computed, as one over a `Range` does, this moves the test
 * to the end, next to its comparison. The other loop passes can then see what bounds the loop.
 *
 *     loop(i, done) { if done break; …; continue(i + 1, i == last) }   =>   if !done { do { … } while (i++ != last) }
 */
import { newValue } from "../builder.ts";
import type { Func } from "../program.ts";
import { addBlock, mapArgs, mapTargets } from "./edit.ts";
import { Forest } from "./loops/forest.ts";
import { repairSsa, type Copy } from "./simplify/repair-ssa.ts";

export function rotateLoops(func: Func): boolean {
  const forest = new Forest(func);
  const copies: Copy[] = [];
  for (const loop of forest.loops) {
    const { params, instructions, terminator } = func.blocks[loop.header];
    if (!loop.isInnermost || instructions.length > 0 || terminator.op !== "branch") continue;
    const isExit = forest.contains(loop, terminator.then) !== forest.contains(loop, terminator.otherwise);
    if (!isExit || !params.includes(terminator.args[0])) continue;

    const values = new Map(params.map((param) => [param, newValue(func, func.valueTypes[param])]));
    const test = mapArgs(terminator, (flag) => values.get(flag)!);
    const block = addBlock(func, { params: [...values.values()], instructions: [], terminator: test });
    for (const latch of loop.latches.map((id) => func.blocks[id])) {
      latch.terminator = mapTargets(latch.terminator, (target) => (target === loop.header ? block : target));
    }
    copies.push({ original: loop.header, block, values });
  }
  if (copies.length > 0) repairSsa(func, copies, forest.tree);
  return copies.length > 0;
}
