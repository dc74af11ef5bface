/**
 * After blocks are copied, their values have several definitions. This gives each later use the one that reaches it,
 * adding parameters where they meet: on the iterated dominance frontier (Cytron et al., 1991).
 */
import { newValue } from "../../builder.ts";
import { dominators, predecessors, reversePostorder, type Dominators } from "../../cfg.ts";
import { append, reachable } from "../../graph.ts";
import type { BlockId, Func, Value } from "../../program.ts";
import { addBlock, jump, mapArgs, mapTargets } from "../edit.ts";
import { ScopedMap } from "../scoped-map.ts";

export interface Copy {
  readonly original: BlockId;
  readonly block: BlockId;
  /** For each value that the original defines, the copy's. */
  readonly values: ReadonlyMap<Value, Value>;
}

/** `before` is the dominator tree from before the copies were made. */
export function repairSsa(func: Func, copies: readonly Copy[], before: Dominators): void {
  const copyAt = new Map(copies.map((copy) => [copy.block, copy]));
  const families = new Map<BlockId, BlockId[]>();
  for (const { original, block } of copies) append(families, original, block);
  const escaping = findEscaping(func, copies);
  const frontiers = findFrontiers(func);

  /** For each block that needs new parameters, the values that they stand for. */
  const merged = new Map<BlockId, Value[]>();
  for (const [original, values] of escaping) {
    // Only what the original dominated can use its values, and there every path has a definition.
    const isBelow = (block: BlockId): boolean => {
      const origin = copyAt.get(block)?.original ?? block;
      return origin !== original && before.dominates(original, origin);
    };
    const family = [original, ...families.get(original)!];
    for (const block of reachable(family, (each) => frontiers.get(each)?.filter(isBelow) ?? [])) {
      if (isBelow(block)) for (const value of values) append(merged, block, value);
    }
  }
  splitEdgesInto(func, merged);

  const tree = dominators(func);
  const current = new ScopedMap<Value, Value>(tree);
  for (const id of tree.preorder) {
    const block = func.blocks[id];
    const copy = copyAt.get(id);
    const added = (merged.get(id) ?? []).map((value) => {
      const param = newValue(func, func.valueTypes[value]);
      current.set(id, value, param);
      return param;
    });
    for (const value of escaping.get(copy?.original ?? id) ?? [])
      current.set(id, value, copy?.values.get(value) ?? value);
    const reaching = (value: Value): Value => current.get(id, value) ?? value;
    const { params, instructions, terminator } = block;
    const extra = terminator.op === "jump" ? merged.get(terminator.target) : undefined;
    block.params = [...params, ...added];
    block.instructions = instructions.map((instruction) => mapArgs(instruction, reaching));
    block.terminator = mapArgs(extra ? { ...terminator, args: [...terminator.args, ...extra] } : terminator, reaching);
  }
}

/** For each copied block, its values that other blocks use. */
function findEscaping(func: Func, copies: readonly Copy[]): Map<BlockId, Value[]> {
  const homes = new Map<Value, BlockId>();
  for (const { original, values } of copies) for (const value of values.keys()) homes.set(value, original);
  const escaping = new Map<BlockId, Value[]>();
  func.blocks.forEach(({ instructions, terminator }, id) => {
    for (const { args } of [...instructions, terminator]) {
      for (const arg of args) {
        const home = homes.get(arg);
        if (home === undefined || home === id) continue;
        append(escaping, home, arg);
        homes.delete(arg);
      }
    }
  });
  return escaping;
}

function findFrontiers(func: Func): Map<BlockId, BlockId[]> {
  const order = reversePostorder(func);
  const { parent } = dominators(func, order);
  const frontiers = new Map<BlockId, BlockId[]>();
  predecessors(func, order).forEach((sources, id) => {
    for (let runner of sources) {
      for (; runner !== parent[id] && frontiers.get(runner)?.at(-1) !== id; runner = parent[runner]) {
        append(frontiers, runner, id as BlockId);
      }
    }
  });
  return frontiers;
}

/** Only a `jump` can pass arguments, so other edges into these blocks get one. */
function splitEdgesInto(func: Func, targets: ReadonlyMap<BlockId, unknown>): void {
  for (const block of func.blocks.slice()) {
    if (block.terminator.op === "jump") continue;
    const detours = new Map<BlockId, BlockId>();
    block.terminator = mapTargets(block.terminator, (target) => {
      if (targets.has(target) && !detours.has(target)) {
        detours.set(target, addBlock(func, { params: [], instructions: [], terminator: jump(target) }));
      }
      return detours.get(target) ?? target;
    });
  }
}
