/**
 * Where a loop pushes one element in each of a known number of iterations, and nothing can stop it, the array grows once,
 * before the loop, and each push becomes a plain store:
 *
 *     for i in 0..n { xs.push(f) }   =>   if n > 0 { grow xs by n }; for i in 0..n { xs[start + i] = f }
 */
import { Builder, newBlock, newValue } from "../builder.ts";
import { hasEffect } from "../operations.ts";
import type { Func, Value } from "../program.ts";
import { isManaged, SCALARS, type ArrayType } from "../types.ts";
import { jump } from "./edit.ts";
import { countsByOnes, exactPasses, findCounter, isAfterTest, isOnlyExit } from "./loops/counter.ts";
import { Forest, type Loop } from "./loops/forest.ts";
import { Induction } from "./loops/induction.ts";
import { Prelude } from "./loops/prelude.ts";
import { carriesOnlyThreads, findThreads, type Thread } from "./loops/threads.ts";

export function presizePushes(func: Func): boolean {
  if (!func.blocks.some(({ instructions }) => instructions.some(({ op }) => op === "array_push"))) return false;
  const forest = new Forest(func);
  return forest.smallLoops().filter((loop) => presize(forest, loop)).length > 0;
}

function presize(forest: Forest, loop: Loop): boolean {
  const { func } = forest;
  if (forest.instructions(loop).some((each) => hasEffect(each) && each.op !== "array_put")) return false;
  const threads = findThreads(forest, loop);
  const isPushedOnce = ({ uses }: Thread): boolean =>
    uses.length === 1 &&
    uses[0].instruction.op === "array_push" &&
    forest.alwaysRuns(loop, uses[0].block) &&
    !isManaged((func.valueTypes[uses[0].instruction.args[0]] as ArrayType).element);
  const pushed = threads.filter(isPushedOnce);
  if (pushed.length === 0 || !carriesOnlyThreads(forest, loop, threads)) return false;
  const induction = new Induction(forest, loop);
  const counter = findCounter(induction);
  if (!counter || !countsByOnes(counter) || !isOnlyExit(induction)) return false;

  const out = new Prelude(induction);
  const passes = exactPasses(out, counter);
  // A count of 2^31 or more is out of memory, and must not wrap to 0.
  const oneMore = out.binary(
    "or",
    out.binary("add", passes, { constant: 1 }),
    out.binary("and", passes, { constant: 2 ** 31 }),
  );
  const args = [...out.args];
  for (const thread of pushed) {
    const array = args[thread.position];
    args.push(out.emit({ op: "array_len" }, [array], SCALARS.i32));
    args[thread.position] = grow(out, array, isAfterTest(induction, counter, thread.uses[0].block) ? passes : oneMore);
    storeInstead(func, loop, thread);
  }
  out.end({ op: "jump", target: loop.header }, args);
  return true;
}

/** Growing by nothing would copy a shared array. */
function grow(out: Prelude, array: Value, count: Value): Value {
  const type = out.typeOf(array);
  const [then, otherwise, done] = [newBlock(out.func), newBlock(out.func), newBlock(out.func, [type])];
  out.end({ op: "branch", then, otherwise }, [out.binary("ne", count, { constant: 0 })]);
  out.func.blocks[otherwise].terminator = jump(done, [array]);
  out.enter(then);
  out.end({ op: "jump", target: done }, [out.emit({ op: "array_grow" }, [array, count], type)]);
  return out.enter(done)[0];
}

/** Gives the loop a last parameter: the index to store at. */
function storeInstead(func: Func, loop: Loop, { uses: [{ instruction: push, block }] }: Thread): void {
  const { i32 } = SCALARS;
  const index = newValue(func, i32);
  const header = func.blocks[loop.header];
  header.params = [...header.params, index];
  const { instructions } = func.blocks[block];
  instructions[instructions.indexOf(push)] = { ...push, op: "array_set", args: [push.args[0], index, push.args[1]] };
  const out = new Builder(func, block);
  const next = out.emit({ op: "binary", operator: "add" }, [index, out.constant(i32, 1)], i32);
  for (const latch of loop.latches.map((id) => func.blocks[id])) {
    latch.terminator = { ...latch.terminator, args: [...latch.terminator.args, next] };
  }
}
