/**
 * Orders the blocks of a reducible graph so that only back edges lead backwards, and each loop is an interval that is
 * entered only at its start.
 *
 * Of the blocks that could come next, the one that dominates the least code goes first. So the failing arm of a check is
 * finished before the rest of the function begins, and a chain of checks needs no nesting.
 */
import { dominators, ENTRY, positions, predecessors, reversePostorder, successors } from "../../ir/cfg.ts";
import type { BlockId, Func } from "../../ir/program.ts";

export interface BlockOrder {
  readonly blocks: readonly BlockId[];
  /** For each loop's header, the index in `blocks` of the loop's last block. */
  readonly loopEnds: ReadonlyMap<BlockId, number>;
  /** The blocks that are placed inside a loop. */
  readonly looped: ReadonlySet<BlockId>;
}

interface OpenLoop {
  /** The entry stands for the function itself. */
  readonly header: BlockId;
  readonly ready: BlockId[];
  /** Ready, but to be placed after the loop. */
  readonly exits: BlockId[];
}

/** Engines unroll only loops free of calls, so exits go after their loop. But each one there nests it deeper. */
const MOST_DEFERRED_EXITS = 16;

export function orderBlocks(func: Func): BlockOrder {
  const order = reversePostorder(func);
  const position = positions(func, order);
  const sources = predecessors(func, order);
  const { parent, dominates } = dominators(func, order);
  const isHeader = (block: BlockId): boolean => sources[block].some((source) => position[source] >= position[block]);
  const enclosing = enclosingLoops(order, sources, position);

  const weight = func.blocks.map((block) => block.instructions.length + 1);
  for (const block of order.slice(1).reverse()) weight[parent[block]] += weight[block];
  const waiting = sources.map((all, block) => all.filter((source) => position[source] < position[block]).length);

  function belongs(block: BlockId, { header, exits }: OpenLoop): boolean {
    if (header === ENTRY) return true;
    for (let loop = enclosing[block]; loop !== undefined; loop = enclosing[loop]) if (loop === header) return true;
    return exits.length >= MOST_DEFERRED_EXITS && dominates(header, block) && 2 * weight[block] <= weight[header];
  }

  function offer(candidates: BlockId[], loop: OpenLoop): void {
    candidates.sort((a, b) => weight[b] - weight[a] || position[b] - position[a]);
    for (const block of candidates) (belongs(block, loop) ? loop.ready : loop.exits).push(block);
  }

  const blocks: BlockId[] = [];
  const loopEnds = new Map<BlockId, number>();
  const looped = new Set<BlockId>();
  const open: OpenLoop[] = [{ header: ENTRY, ready: [ENTRY], exits: [] }];
  while (blocks.length < order.length || open.length > 1) {
    const block = open.at(-1)!.ready.pop();
    if (block === undefined) {
      const { header, exits } = open.pop()!;
      loopEnds.set(header, blocks.length - 1);
      offer(exits, open.at(-1)!);
      continue;
    }
    if (isHeader(block)) open.push({ header: block, ready: [], exits: [] });
    blocks.push(block);
    if (open.length > 1) looped.add(block);
    const targets = successors(func.blocks[block].terminator);
    const ready = targets.filter((target) => position[target] > position[block] && --waiting[target] === 0);
    offer(ready, open.at(-1)!);
  }
  return { blocks, loopEnds, looped };
}

/** For each block, the header of the innermost natural loop that holds it, not counting one that it heads. */
function enclosingLoops(
  order: readonly BlockId[],
  sources: readonly (readonly BlockId[])[],
  position: Int32Array,
): (BlockId | undefined)[] {
  const enclosing = new Array<BlockId | undefined>(sources.length);
  for (const header of order.toReversed()) {
    const members = sources[header].filter((source) => position[source] >= position[header]);
    for (let member = members.pop(); member !== undefined; member = members.pop()) {
      for (let loop = enclosing[member]; loop !== undefined; loop = enclosing[loop]) member = loop;
      if (member === header) continue;
      enclosing[member] = header;
      for (const source of sources[member]) members.push(source);
    }
  }
  return enclosing;
}
