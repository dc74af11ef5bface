/**
 * Where an innermost loop touches only one element of an array, the element is taken out before the loop, and put back
 * after it. A number then stays in a register, and a row becomes an array that the other loop passes can work on:
 *
 *     for j in 0..n { c[i][j] += x }   =>   row = take c, i; for j in 0..n { row[j] += x }; put c, i, row
 *
 * It applies to the twins of `version-loops`, whose arrays are unique already, so taking early copies nothing.
 */
import { Builder, newValue } from "../builder.ts";
import { doomedBlocks } from "../cfg.ts";
import { append } from "../graph.ts";
import type { BlockId, Func, Instruction, Terminator, Value } from "../program.ts";
import type { ArrayType } from "../types.ts";
import { mapArgs, Replacements } from "./edit.ts";
import { findLengthOrigins } from "./forward-lengths.ts";
import { Forest, insertBefore, type Loop, type LoopExit } from "./loops/forest.ts";
import { findThreads, touchesOneElement, type Thread } from "./loops/threads.ts";
import { Prover } from "./ranges/prover.ts";

const MOST_LENGTHS_TRIED = 4;

interface Promotion {
  readonly loop: Loop;
  readonly thread: Thread;
  /** As it enters the loop. */
  readonly array: Value;
  /** Defined before the loop, or a constant. */
  readonly index: Value;
  readonly exit: LoopExit;
}

/** Gives the headers of the loops that it changed. */
export function promoteElements(func: Func): Set<BlockId> {
  if (!func.blocks.some(({ instructions }) => instructions.some(({ op }) => op === "array_own"))) return new Set();
  const forest = new Forest(func);
  const doomed = doomedBlocks(func, forest.order);
  const candidates = forest.smallLoops().flatMap((loop) => findCandidates(forest, loop, doomed));
  if (candidates.length === 0) return new Set();

  // After the loop, only the version that leaves it may be used, and not on the way to a panic.
  const promotions = new Set(candidates.filter(rangeTest(forest)));
  mapLaterUses(forest, promotions, (version, promotion, block) => {
    if (doomed[block] || version !== promotion.thread.atEnd.get(promotion.exit.from)) promotions.delete(promotion);
    return version;
  });
  const restored = new Map([...promotions].map((each) => [each, newValue(func, func.valueTypes[each.array])]));
  mapLaterUses(forest, promotions, (_, promotion) => restored.get(promotion)!);

  const replacements = new Replacements();
  const landings = new Map<BlockId, BlockId>();
  for (const [promotion, array] of restored) {
    const { loop, exit } = promotion;
    if (!landings.has(loop.header)) landings.set(loop.header, insertBefore(func, exit.to, [exit.from]));
    promote(forest, promotion, landings.get(loop.header)!, array, replacements);
  }
  replacements.applyTo(func);
  return new Set(landings.keys());
}

function findCandidates(forest: Forest, loop: Loop, doomed: Uint8Array): Promotion[] {
  const [exit, ...otherExits] = forest.exits(loop).filter(({ to }) => !doomed[to]);
  if (exit === undefined || otherExits.length > 0) return [];
  return findThreads(forest, loop).flatMap((thread) => {
    const array = forest.func.blocks[loop.preheader].terminator.args[thread.position];
    const index = thread.uses[0]?.instruction.args[1];
    if (forest.definitions[array]?.op !== "array_own" || index === undefined) return [];
    const isOnIt = (use: Instruction): boolean => touchesOneElement(use) && forest.areSame(use.args[1], index);
    const isInvariant = forest.constantOf(index) !== undefined || !forest.contains(loop, forest.homes[index]);
    const leavesWithHole = forest.definitions[thread.atEnd.get(exit.from)!]?.op === "array_take";
    const suits = isInvariant && !leavesWithHole && thread.uses.every(({ instruction }) => isOnIt(instruction));
    return suits ? [{ loop, thread, array, index, exit }] : [];
  });
}

/** Whether the index is certain to be in range before the loop. */
function rangeTest(forest: Forest): (promotion: Promotion) => boolean {
  const { func } = forest;
  const prover = new Prover(func);
  const origins = findLengthOrigins(func);
  const lengths = new Map<Value, Value[]>();
  for (const { op, args, results } of func.blocks.flatMap(({ instructions }) => instructions)) {
    if (op === "array_len") append(lengths, origins.resolve(args[0]), results[0]);
  }
  return ({ loop: { preheader }, array, index }) =>
    (lengths.get(origins.resolve(array)) ?? [])
      .slice(0, MOST_LENGTHS_TRIED)
      .filter((length) => forest.tree.dominates(forest.homes[length], preheader))
      .some((length) => prover.isIndex(index, length, prover.facts.endOf(preheader)));
}

/** Visits each use of a thread's versions outside its loop. */
function mapLaterUses(
  forest: Forest,
  promotions: ReadonlySet<Promotion>,
  replace: (version: Value, promotion: Promotion, block: BlockId) => Value,
): void {
  const owners = new Map(
    [...promotions].flatMap((each) => [...each.thread.versions].map((version) => [version, each])),
  );
  for (const id of forest.order) {
    const block = forest.func.blocks[id];
    const visit = <User extends Instruction | Terminator>(user: User): User =>
      mapArgs(user, (value) => {
        const owner = owners.get(value);
        return owner && !forest.contains(owner.loop, id) ? replace(value, owner, id) : value;
      });
    block.instructions = block.instructions.map(visit);
    block.terminator = visit(block.terminator);
  }
}

/** Each version of the array becomes the element that it holds. */
function promote(
  forest: Forest,
  promotion: Promotion,
  landing: BlockId,
  restored: Value,
  replacements: Replacements,
): void {
  const { func } = forest;
  const { loop, thread, array, exit } = promotion;
  const type = func.valueTypes[array] as ArrayType;
  const out = new Builder(func, loop.preheader);
  const constant = forest.constantOf(promotion.index);
  const index = constant === undefined ? promotion.index : out.constant(out.typeOf(promotion.index), constant);
  const [holed, element] = out.emitMany({ op: "array_take" }, [array, index], [type, type.element]);
  out.end({ op: "jump", target: loop.header }, out.block.terminator.args.with(thread.position, element));

  for (const version of thread.versions) func.valueTypes[version] = type.element;
  for (const block of loop.blocks.map((id) => func.blocks[id])) {
    block.instructions = block.instructions.filter(({ args, results }) => {
      if (!thread.versions.has(args[0])) return true;
      for (const result of results) replacements.set(result, args[2] ?? args[0]);
      return false;
    });
  }
  const args = [holed, index, thread.atEnd.get(exit.from)!];
  func.blocks[landing].instructions.push({ op: "array_put", args, results: [restored] });
}
