/** Control-flow queries. All ignore blocks that the entry does not reach, and none recurses. */
import type { BlockId, Exit, Func } from "./program.ts";

export const ENTRY = 0 as BlockId;

/** Each target once, in written order. */
export function successors(exit: Exit): BlockId[] {
  switch (exit.op) {
    case "jump":
      return [exit.target];
    case "branch":
      return exit.then === exit.otherwise ? [exit.then] : [exit.then, exit.otherwise];
    case "switch":
      return [...new Set(exit.cases.map((each) => each.target)).add(exit.otherwise)];
    case "return":
    case "tail_call":
    case "tail_call_closure":
    case "panic":
    case "unreachable":
      return [];
  }
}

/** The reachable blocks, each before its successors except along the back edges of loops. */
export function reversePostorder(func: Func): BlockId[] {
  const postorder: BlockId[] = [];
  const seen = new Uint8Array(func.blocks.length);
  const path = [ENTRY];
  const unvisited = [successors(func.blocks[ENTRY].terminator)];
  seen[ENTRY] = 1;
  while (path.length > 0) {
    const next = unvisited[unvisited.length - 1].pop();
    if (next === undefined) {
      unvisited.pop();
      postorder.push(path.pop()!);
    } else if (!seen[next]) {
      seen[next] = 1;
      path.push(next);
      unvisited.push(successors(func.blocks[next].terminator));
    }
  }
  return postorder.reverse();
}

/** Indexed by `BlockId`: each reachable predecessor once, in reverse postorder. */
export function predecessors(func: Func, order: readonly BlockId[] = reversePostorder(func)): BlockId[][] {
  const sources = func.blocks.map((): BlockId[] => []);
  for (const block of order) {
    for (const target of successors(func.blocks[block].terminator)) sources[target].push(block);
  }
  return sources;
}

/** Indexed by `BlockId`: a block's index in `order`, or -1. An edge is a back edge if it does not lead to a higher one. */
export function positions(func: Func, order: readonly BlockId[]): Int32Array {
  const position = new Int32Array(func.blocks.length).fill(-1);
  order.forEach((block, index) => (position[block] = index));
  return position;
}

export interface Dominators {
  /** Indexed by `BlockId`: the immediate dominator. The entry is its own. */
  readonly parent: readonly BlockId[];
  /** Indexed by `BlockId`: the blocks that it immediately dominates, in reverse postorder. */
  readonly children: readonly (readonly BlockId[])[];
  /** The reachable blocks, each followed by those it dominates. Forward edges still lead to later blocks. */
  readonly preorder: readonly BlockId[];
  /** In constant time. A block dominates itself. */
  dominates(ancestor: BlockId, block: BlockId): boolean;
}

/**
 * In a reducible graph back edges do not affect dominance, so one pass suffices: a block's parent is the lowest common
 * ancestor of its forward predecessors. Skew-binary skip pointers (Myers, 1983) find that in logarithmic time.
 */
export function dominators(func: Func, order: readonly BlockId[] = reversePostorder(func)): Dominators {
  const count = func.blocks.length;
  const position = positions(func, order);
  const parent = new Array<BlockId>(count).fill(ENTRY);
  const skip = new Array<BlockId>(count).fill(ENTRY);
  const depth = new Int32Array(count);
  const entered = new Uint8Array(count);
  const children = func.blocks.map((): BlockId[] => []);

  function commonAncestor(a: BlockId, b: BlockId): BlockId {
    if (depth[a] < depth[b]) [a, b] = [b, a];
    while (depth[a] > depth[b]) a = depth[skip[a]] >= depth[b] ? skip[a] : parent[a];
    while (a !== b) {
      const step = skip[a] === skip[b] ? parent : skip;
      a = step[a];
      b = step[b];
    }
    return a;
  }

  for (const block of order) {
    if (block !== ENTRY) {
      const above = parent[block];
      const hop = skip[above];
      depth[block] = depth[above] + 1;
      skip[block] = depth[above] - depth[hop] === depth[hop] - depth[skip[hop]] ? skip[hop] : above;
      children[above].push(block);
    }
    for (const target of successors(func.blocks[block].terminator)) {
      if (position[target] <= position[block]) continue;
      parent[target] = entered[target] ? commonAncestor(parent[target], block) : block;
      entered[target] = 1;
    }
  }

  // Numbered in preorder, each subtree is an interval.
  const size = new Int32Array(count).fill(1);
  for (let index = order.length - 1; index > 0; index--) size[parent[order[index]]] += size[order[index]];
  const start = new Int32Array(count);
  const preorder = order.slice();
  for (const block of order) {
    preorder[start[block]] = block;
    let next = start[block] + 1;
    for (const child of children[block]) {
      start[child] = next;
      next += size[child];
    }
  }
  const dominates = (ancestor: BlockId, block: BlockId): boolean =>
    start[ancestor] <= start[block] && start[block] < start[ancestor] + size[ancestor];
  return { parent, children, preorder, dominates };
}

/** Indexed by `BlockId`: 1 where every path ends, without looping, in `panic` or `unreachable`. */
export function doomedBlocks(func: Func, order: readonly BlockId[]): Uint8Array {
  const doomed = new Uint8Array(func.blocks.length);
  for (const block of order.toReversed()) {
    const { terminator } = func.blocks[block];
    const targets = successors(terminator);
    const stops = terminator.op === "panic" || terminator.op === "unreachable";
    if (stops || (targets.length > 0 && targets.every((target) => doomed[target]))) doomed[block] = 1;
  }
  return doomed;
}

/** A loop is named by its header. Both tables are indexed by `BlockId`. */
interface Loops {
  /** The innermost loop that holds the block, if any. */
  readonly innermost: readonly (BlockId | undefined)[];
  /** For a header, the loop around its own, if any. */
  readonly enclosing: readonly (BlockId | undefined)[];
}

export function findLoops(func: Func, order: readonly BlockId[]): Loops {
  const position = positions(func, order);
  const sources = predecessors(func, order);
  const innermost = new Array<BlockId | undefined>(func.blocks.length).fill(undefined);
  const enclosing = innermost.slice();
  // Inner loops come first, and each collapses into its header, so that no block is walked twice.
  const collapsedInto = func.blocks.map((_, block) => block as BlockId);
  for (const header of order.toReversed()) {
    const pending = sources[header].filter((source) => position[source] >= position[header]);
    while (pending.length > 0) {
      let block = pending.pop()!;
      while (collapsedInto[block] !== block) block = collapsedInto[block] = collapsedInto[collapsedInto[block]];
      innermost[block] ??= header;
      if (block === header) continue;
      collapsedInto[block] = enclosing[block] = header;
      for (const source of sources[block]) pending.push(source);
    }
  }
  return { innermost, enclosing };
}
