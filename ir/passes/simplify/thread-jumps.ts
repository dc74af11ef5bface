/**
 * Jump threading. A small block that tests a parameter is copied for each constant or variant that its predecessors are
 * known to pass; folding then decides the test in the copy. This is what makes an inlined `next` into a plain loop:
 *
 *     some: jump join(Some(i))                      some: … body with i …
 *     none: jump join(None)                   =>    none: … done …
 *     join(item): switch tag item, body, done
 *
 * Loop headers are never copied, so the graph stays reducible.
 */
import { newValue } from "../../builder.ts";
import { dominators, positions, predecessors, reversePostorder } from "../../cfg.ts";
import { append } from "../../graph.ts";
import type { Block, BlockId, Func, Instruction, Value } from "../../program.ts";
import { instructionCost } from "../cost.ts";
import { addBlock, findDefinitions, jump, mapArgs } from "../edit.ts";
import { repairSsa, type Copy } from "./repair-ssa.ts";

const MAX_BLOCK_LENGTH = 64;
/** The most that the copies of one block may cost together, unless each is no more than its test. */
const MAX_GROWTH = 24;

type Definitions = readonly (Instruction | undefined)[];

export function threadJumps(func: Func): boolean {
  const order = reversePostorder(func);
  const position = positions(func, order);
  const sources = predecessors(func, order);
  const definitions = findDefinitions(func);
  /** For each block that may be copied, the position of the parameter that decides where control goes. */
  const deciders = new Map<BlockId, number>();
  const plans: { readonly original: BlockId; readonly sources: readonly BlockId[] }[] = [];

  for (const id of order.toReversed()) {
    const block = func.blocks[id];
    const decider = findDecider(block, deciders, definitions);
    if (decider < 0 || !canCopy(block) || sources[id].some((source) => position[source] >= position[id])) continue;
    const groups = new Map<string, BlockId[]>();
    for (const source of sources[id])
      append(groups, knownCase(func.blocks[source].terminator.args[decider], definitions), source);
    const cost = block.instructions.reduce((sum, instruction) => sum + instructionCost(func, instruction), 0);
    if (cost > 1 && cost * Math.max(groups.size - 1, 1) > MAX_GROWTH) continue;
    deciders.set(id, decider);
    groups.delete(groups.has(UNKNOWN) ? UNKNOWN : [...groups.keys()][0]);
    for (const group of groups.values()) plans.push({ original: id, sources: group });
  }
  if (plans.length === 0) return false;

  const before = dominators(func, order);
  // Later blocks go first, so that a block's own jump is redirected before the block is copied.
  const copies = plans.map(({ original, sources }) => {
    const copy = copyBlock(func, original);
    for (const source of sources)
      func.blocks[source].terminator = jump(copy.block, func.blocks[source].terminator.args);
    return copy;
  });
  repairSsa(func, copies, before);
  return true;
}

/** The position of the parameter that this block tests, or hands to a block that does; or -1. */
function findDecider(
  { params, terminator }: Block,
  deciders: ReadonlyMap<BlockId, number>,
  definitions: Definitions,
): number {
  if (params.length === 0) return -1;
  if (terminator.op === "jump") return params.indexOf(terminator.args[deciders.get(terminator.target) ?? -1]);
  if (terminator.op !== "branch" && terminator.op !== "switch") return -1;
  let [tested] = terminator.args;
  const comparison = definitions[tested];
  if (comparison?.op === "binary" && definitions[comparison.args[1]]?.op === "const") [tested] = comparison.args;
  const tag = definitions[tested];
  return params.indexOf(tag?.op === "tag" ? tag.args[0] : tested);
}

/** An array with a hole cannot become a block parameter. */
export function canCopy({ instructions }: Block): boolean {
  return instructions.length <= MAX_BLOCK_LENGTH && instructions.every(({ op }) => op !== "array_take");
}

const UNKNOWN = "";

function knownCase(value: Value, definitions: Definitions): string {
  const definition = definitions[value];
  if (definition?.op === "const") return `value ${value}`;
  return definition?.op === "make" ? `variant ${definition.variant}` : UNKNOWN;
}

export function copyBlock(func: Func, original: BlockId): Copy {
  const { params, instructions, terminator } = func.blocks[original];
  const values = new Map<Value, Value>();
  const use = (value: Value): Value => values.get(value) ?? value;
  const define = (value: Value): Value => values.set(value, newValue(func, func.valueTypes[value])).get(value)!;
  const block = addBlock(func, {
    params: params.map(define),
    instructions: instructions.map((each) => ({
      ...each,
      args: each.args.map(use),
      results: each.results.map(define),
    })),
    terminator: mapArgs(terminator, use),
  });
  return { original, block, values };
}
