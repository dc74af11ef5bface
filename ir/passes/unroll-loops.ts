/**
 * Writes out a loop that runs a few times, by a count that is known. Its counter becomes constants, a literal that it
 * walks is never built, and the loop around it becomes innermost, and so open to the other loop passes.
 *
 *     for d in [-1, 1] { f(x + d) }   =>   f(x - 1); f(x + 1)
 *
 * The copies go before the loop, which `simplify` then finds unreachable. So a wrong count could only cost size.
 */
import { binaryFunction } from "../arithmetic.ts";
import { newBlock } from "../builder.ts";
import type { BlockId, Constant, Func, Value } from "../program.ts";
import type { ScalarType } from "../types.ts";
import { functionCost } from "./cost.ts";
import { mapTargets, sortBlocks } from "./edit.ts";
import { copyLoop } from "./loops/copy.ts";
import { Forest, LARGEST_FUNCTION, type Loop } from "./loops/forest.ts";
import { repairSsa, type Copy } from "./simplify/repair-ssa.ts";

/** Longer loops are better off as vectors. */
const MOST_ITERATIONS = 8;
/** For all the copies together, as `Forest.sizeOf` counts. */
const LARGEST_RESULT = 400;

/** Unrolls the innermost loops only, so a nest takes a call for each level. */
export function unrollLoops(func: Func): boolean {
  const forest = new Forest(func);
  const copies: Copy[] = [];
  let size = functionCost(func);
  for (const loop of forest.smallLoops()) {
    const entries = countEntries(forest, loop);
    if (entries === undefined) continue;
    const growth = (entries - 1) * forest.sizeOf(loop);
    if (growth > LARGEST_RESULT || size + growth > LARGEST_FUNCTION) continue;
    size += growth;
    copies.push(...peel(func, loop, entries));
  }
  if (copies.length === 0) return false;
  repairSsa(func, copies, forest.tree);
  sortBlocks(func);
  return true;
}

/** How often the header is entered at most, found by running the loop's arithmetic on constants. */
function countEntries(forest: Forest, loop: Loop): number | undefined {
  const { blocks, valueTypes } = forest.func;
  const instructions = forest.instructions(loop);
  // Beside a call, the loop costs next to nothing, unless it keeps a literal on the heap.
  const walksLiteral = instructions.some(
    ({ op, args }) => op === "array_get" && forest.definitions[args[0]]?.op === "array_new",
  );
  if (!walksLiteral && instructions.some(({ op }) => op.startsWith("call"))) return undefined;

  const exits = forest.exits(loop).filter(({ from }) => forest.alwaysRuns(loop, from));
  const known = new Map<Value, Constant | undefined>();
  const valueOf = (value: Value): Constant | undefined => known.get(value) ?? forest.constantOf(value);
  let sources: readonly BlockId[] = [loop.preheader];
  for (let entries = 1; entries <= MOST_ITERATIONS + 1; entries++) {
    const { params } = blocks[loop.header];
    const args = params.map((_, index) => {
      const [first, ...others] = sources.map((source) => valueOf(blocks[source].terminator.args[index]));
      return others.every((other) => other === first) ? first : undefined;
    });
    params.forEach((param, index) => known.set(param, args[index]));
    for (const instruction of instructions) {
      if (instruction.op !== "binary" || instruction.operator === "div" || instruction.operator === "rem") continue;
      const [left, right] = instruction.args.map(valueOf);
      const apply = binaryFunction(instruction.operator, valueTypes[instruction.args[0]] as ScalarType);
      known.set(instruction.results[0], left === undefined || right === undefined ? undefined : apply?.(left, right));
    }
    for (const { from, to } of exits) {
      const { terminator } = blocks[from];
      if (terminator.op === "branch" && valueOf(terminator.args[0]) === Number(to === terminator.then)) return entries;
    }
    sources = loop.latches;
  }
  return undefined;
}

function peel(func: Func, loop: Loop, times: number): Copy[] {
  const rounds = Array.from({ length: times }, () => new Map(loop.blocks.map((id) => [id, newBlock(func)])));
  const preheader = func.blocks[loop.preheader];
  preheader.terminator = mapTargets(preheader.terminator, () => rounds[0].get(loop.header)!);
  return rounds.flatMap((twins, round) =>
    copyLoop(func, loop, twins, { repeatsAt: rounds[round + 1]?.get(loop.header) ?? loop.header }),
  );
}
