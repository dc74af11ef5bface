/**
 * Gives an innermost loop a twin without bounds checks or uniqueness tests, which runs if guards show that none of them
 * could fail. Otherwise the loop runs as it was, so a panic comes in the same iteration and after the same output.
 *
 *     for i in lo..hi { b[i] = a[i + k] }
 *
 *     if lo < hi, lo..hi is within b, and lo + k..hi + k is within a { make b unique; the twin } else { the loop }
 *
 * An index is `first + slope * t`, wrapping. If that is in range for the first and the last `t` without wrapping, it is
 * for all between. An element that is the same in each iteration is read among the guards, also if another element of
 * its array changes.
 */
import { newBlock } from "../builder.ts";
import { hasEffect, testsUniqueness } from "../operations.ts";
import type { BlockId, Func, Instruction, Value } from "../program.ts";
import { SCALARS } from "../types.ts";
import { functionCost } from "./cost.ts";
import { sortBlocks } from "./edit.ts";
import { copyLoop } from "./loops/copy.ts";
import { findCounter, isAfterTest, isOnlyExit, requirePasses, type Counter } from "./loops/counter.ts";
import { Forest, LARGEST_FUNCTION, type Loop } from "./loops/forest.ts";
import { Induction, type EarlyReads, type Slope } from "./loops/induction.ts";
import { Prelude } from "./loops/prelude.ts";
import { carriesOnlyThreads, findThreads, touchesOneElement, type Thread } from "./loops/threads.ts";
import { repairSsa, type Copy } from "./simplify/repair-ssa.ts";

/** Checks against one length, of indices that differ by constants. Only the lowest and the highest need guards. */
interface Family {
  readonly length: Value;
  readonly slope: Slope;
  readonly isAfterTest: boolean;
  readonly checks: { readonly check: Instruction; readonly offset: number }[];
}

interface Plan {
  readonly induction: Induction;
  /** Only if some index changes. */
  readonly counter: Counter | undefined;
  readonly families: readonly Family[];
  readonly threads: readonly Thread[];
}

/** `headers` limits it to those loops. */
export function versionLoops(func: Func, headers?: ReadonlySet<BlockId>): boolean {
  const forest = new Forest(func);
  const copies: Copy[] = [];
  let size = functionCost(func);
  for (const loop of forest.smallLoops()) {
    if (size > LARGEST_FUNCTION || headers?.has(loop.header) === false) continue;
    // Beside a call, a check costs next to nothing.
    if (forest.instructions(loop).some(({ op }) => op.startsWith("call"))) continue;
    const plan = makePlan(forest, loop);
    if (!plan) continue;
    size += forest.sizeOf(loop);
    copies.push(...addTwin(plan));
  }
  if (copies.length === 0) return false;
  repairSsa(func, copies, forest.tree);
  sortBlocks(func);
  return true;
}

function makePlan(forest: Forest, loop: Loop): Plan | undefined {
  // A branch on the counter or on an invariant is likely there to keep an index in range, and a guard would always fail.
  const plain = new Induction(forest, loop);
  const isDecidedByData = !branchesOnSlopes(plain);
  const isGuardable = (block: BlockId): boolean => isDecidedByData || forest.alwaysRuns(loop, block);
  const threads = findThreads(forest, loop);
  const induction = new Induction(forest, loop, { allows: isGuardable, aside: readsAside(plain, threads) });
  const counter = findCounter(induction);

  const families = new Map<string, Family>();
  for (const block of loop.blocks.filter(isGuardable)) {
    for (const check of forest.func.blocks[block].instructions) {
      const [index, length] = check.args;
      const slope = check.op === "check_index" && induction.isInvariant(length) ? induction.slopeOf(index) : undefined;
      if (slope === undefined || (slope !== 0 && !counter)) continue;
      const { base, offset } = splitOffset(induction, index);
      const isAfter = counter !== undefined && isAfterTest(induction, counter, block);
      const key = [base, length, isAfter].join();
      if (!families.has(key)) families.set(key, { length, slope, isAfterTest: isAfter, checks: [] });
      families.get(key)!.checks.push({ check, offset });
    }
  }
  const readsEarly = forest.instructions(loop).some((each) => each.op === "array_get" && isHoisted(induction, each));
  if (families.size === 0 && !readsEarly && !threads.some(needsOwning)) return undefined;
  const isCounted = [...families.values()].some(({ slope }) => slope !== 0);
  return { induction, counter: isCounted ? counter : undefined, families: [...families.values()], threads };
}

function readsAside(induction: Induction, threads: readonly Thread[]): EarlyReads["aside"] {
  const { forest } = induction;
  return new Map(
    threads.flatMap((thread) => {
      const uses = thread.uses.map(({ instruction }) => instruction);
      const writes = uses.filter(({ op }) => op !== "array_get");
      const written = writes[0]?.args[1];
      const isWritten = ({ args }: Instruction): boolean => forest.areSame(args[1], written);
      const keepsToIt = writes.every((each) => touchesOneElement(each) && isWritten(each));
      if (writes.length === 0 || !keepsToIt || !induction.isInvariant(written)) return [];
      return uses.filter((each) => !isWritten(each)).map((read) => [read, { thread, written }] as const);
    }),
  );
}

function branchesOnSlopes(induction: Induction): boolean {
  const { forest, loop } = induction;
  const leaving = new Set(forest.exits(loop).map(({ from }) => from));
  return loop.blocks.some((id) => {
    const { op, args } = forest.func.blocks[id].terminator;
    if (op === "jump" || (op === "branch" && leaving.has(id))) return false;
    const operands = induction.isInside(args[0]) ? (forest.definitions[args[0]]?.args ?? args) : args;
    return operands.every((operand) => induction.slopeOf(operand) !== undefined);
  });
}

/** Offsets stay small, so that two indices in range differ by exactly the difference of theirs. */
function splitOffset(induction: Induction, index: Value): { base: Value; offset: number } {
  const definition = induction.isInside(index) ? induction.forest.definitions[index] : undefined;
  if (definition?.op === "binary" && (definition.operator === "add" || definition.operator === "sub")) {
    const amount = induction.forest.constantOf(definition.args[1]) ?? Infinity;
    if (Math.abs(amount) < 2 ** 16) {
      const { base, offset } = splitOffset(induction, definition.args[0]);
      return { base, offset: definition.operator === "add" ? offset + amount : offset - amount };
    }
  }
  return { base: index, offset: 0 };
}

function isHoisted(induction: Induction, { results }: Instruction): boolean {
  return results.length === 1 && induction.isInvariant(results[0]);
}

function needsOwning({ uses }: Thread): boolean {
  return uses.some(({ instruction }) => testsUniqueness(instruction));
}

function addTwin(plan: Plan): Copy[] {
  const { induction, counter, families } = plan;
  const { forest, loop } = induction;
  const { func } = forest;
  const out = new Prelude(induction);
  const passes = counter && requirePasses(out, counter);
  for (const family of families) requireInRange(out, family, passes);
  const removed = new Set(families.flatMap(({ checks }) => checks.map(({ check }) => check)));

  const replaced = new Map<Value, Value>();
  for (const instruction of forest.instructions(loop).filter((each) => isHoisted(induction, each))) {
    replaced.set(instruction.results[0], out.first(instruction.results[0]));
    removed.add(instruction);
  }
  const twins = new Map(loop.blocks.map((id) => [id, newBlock(func)]));
  ownThreads(out, plan, removed);
  out.end({ op: "jump", target: twins.get(loop.header)! }, out.args);
  return copyLoop(func, loop, twins, { repeatsAt: twins.get(loop.header)!, removed, replaced });
}

function requireInRange(out: Prelude, family: Family, passes: Value | undefined): void {
  const { slope } = family;
  const sorted = family.checks.toSorted((a, b) => a.offset - b.offset).map(({ check }) => out.first(check.args[0]));
  const [lowest, highest] = [sorted[0], sorted.at(-1)!];
  const length = out.first(family.length);
  for (const index of new Set([lowest, highest])) out.requireIndex(index, length);
  if (slope === 0) return;

  const last = out.binary("sub", passes!, { constant: family.isAfterTest ? 1 : 0 });
  if (slope === 1) return out.require(out.binary("lt", last, out.unsigned(out.binary("sub", length, highest))));
  if (slope === -1) return out.require(out.binary("le", last, out.unsigned(lowest)));
  const { i64, u64 } = SCALARS;
  const travel = out.binary("mul", out.convert(out.slope(slope), i64), out.convert(last, i64));
  for (const index of new Set(typeof slope !== "number" ? [lowest, highest] : [slope > 0 ? highest : lowest])) {
    const end = out.binary("add", out.convert(index, i64), travel);
    out.require(out.binary("lt", out.convert(end, u64), out.convert(length, u64)));
  }
}

/** A shared array is copied here only if the first iteration is certain to copy it. */
function ownThreads(out: Prelude, { induction, counter, threads }: Plan, removed: ReadonlySet<Instruction>): void {
  const { forest, loop } = induction;
  const mayStop = (each: Instruction): boolean => hasEffect(each) && each.op !== "array_put" && !removed.has(each);
  const completesOnce =
    counter !== undefined &&
    isOnlyExit(induction) &&
    carriesOnlyThreads(forest, loop, threads) &&
    !forest.instructions(loop).some(mayStop);
  const isCertain = ({ uses }: Thread): boolean =>
    completesOnce &&
    uses.some(({ instruction, block }) => testsUniqueness(instruction) && forest.alwaysRuns(loop, block));

  // Tests come first, so that nothing is copied unless the twin runs.
  const owned = threads.filter(needsOwning).sort((a, b) => Number(isCertain(a)) - Number(isCertain(b)));
  for (const thread of owned) {
    if (!isCertain(thread)) out.requireUnique(thread);
    out.own(thread);
  }
}
