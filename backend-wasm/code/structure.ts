/**
 * Turns a reducible graph into Wasm's nested blocks and loops.
 *
 * As in Ramsey's "Beyond Relooper" (2022), a back edge is a branch to a `loop` around its target, and a forward edge is a
 * branch out of a `block` that ends just before its target. The nesting comes from `orderBlocks` rather than from the
 * dominator tree, and each `block` starts as late as it can, so long chains come out flat:
 *
 *     block c { block b { A; br_if c }  B; return }  C ...
 *
 * Invariant: within one loop, blocks nest at most `DEEPEST` deep. Where they would go deeper (a match of thousands of
 * arms), the sequence is cut. A jump across a cut stores its target in a local and branches to the cut, where a dispatch
 * sends it on.
 */
import { positions, predecessors } from "../../ir/cfg.ts";
import type { BlockId, Func } from "../../ir/program.ts";
import type { BlockOrder } from "./block-order.ts";
import type { Code } from "./code.ts";
import { dispatch } from "./dispatch.ts";
import { i32, type Body } from "./tree.ts";

const DEEPEST = 256;

/** The ways out of one block. */
export interface Jumps {
  to(target: BlockId): Body;
  /** Whether running off the end of the block arrives there. */
  fallsTo(target: BlockId): boolean;
}

interface Cut {
  /** Of the first block after it. */
  readonly position: number;
  /** The blocks between this cut and the next that are jumped to from before it. */
  readonly targets: BlockId[];
  next?: Cut;
}

type Shape =
  | { readonly kind: "code"; readonly block: BlockId }
  | { readonly kind: "block" | "loop"; readonly label: string; readonly body: readonly Shape[] }
  | { readonly kind: "dispatch"; readonly cut: Cut };

interface Item {
  readonly shape: Shape;
  readonly start: number;
  readonly depth: number;
}

/** The function's body, or a loop's, while it is being put together. */
interface Level {
  readonly start: number;
  readonly end: number;
  readonly items: Item[];
  /** The index of the item that holds the last cut's dispatch. No block starts before it. */
  floor: number;
  readonly cuts: Cut[];
}

const before = (position: number): string => `b${position}`;
const around = (position: number): string => `loop${position}`;
const cutAt = (cut: Cut): string => `cut${cut.position}`;

/** Adds the function's body to `code`, calling `emitBlock` for each block in order. */
export function structure(
  code: Code,
  func: Func,
  order: BlockOrder,
  emitBlock: (block: BlockId, jumps: Jumps) => void,
): void {
  const position = positions(func, order.blocks);
  const { shapes, cutsAround } = nest(func, order, position);
  const destination = code.local("i32");
  const usedLabels = new Set<string>();

  function br(label: string): Body {
    usedLabels.add(label);
    return [{ op: "br", label }];
  }

  function jumpsFrom(source: BlockId): Jumps {
    const from = position[source];
    const crossed = (target: BlockId): Cut | undefined =>
      cutsAround[target].find((cut) => from < cut.position && cut.position <= position[target]);
    return {
      fallsTo: (target) => position[target] === from + 1 && crossed(target) === undefined,
      to(target) {
        const to = position[target];
        if (to <= from) return br(around(to));
        const cut = crossed(target);
        return cut ? [{ op: "set", local: destination, value: i32(to) }, ...br(cutAt(cut))] : br(before(to));
      },
    };
  }

  function emit(shape: Shape): void {
    if (shape.kind === "code") return emitBlock(shape.block, jumpsFrom(shape.block));
    if (shape.kind === "dispatch") {
      const { targets, next } = shape.cut;
      const cases = targets.map((target) => ({ value: position[target], body: br(before(position[target])) }));
      return dispatch(code, destination, cases, next && br(cutAt(next)));
    }
    const body = code.capture(() => shape.body.forEach(emit));
    if (usedLabels.has(shape.label)) code.add({ op: shape.kind, label: shape.label, body });
    else body.forEach((statement) => code.add(statement));
  }
  shapes.forEach(emit);
}

function nest(func: Func, order: BlockOrder, position: Int32Array): { shapes: Shape[]; cutsAround: Cut[][] } {
  const sources = predecessors(func, order.blocks);
  const cutsAround = new Array<Cut[]>(func.blocks.length);
  const levels: Level[] = [{ start: 0, end: Infinity, items: [], floor: 0, cuts: [] }];
  order.blocks.forEach((block, at) => {
    const level = levels.at(-1)!;
    cutsAround[block] = level.cuts;
    if (at > 0) openPathTo(level, block, at, position[sources[block][0]]);
    const end = order.loopEnds.get(block);
    if (end !== undefined) levels.push({ start: at, end, items: [], floor: 0, cuts: [] });
    levels.at(-1)!.items.push({ shape: { kind: "code", block }, start: at, depth: 0 });
    while (levels.at(-1)!.end === at) {
      const { start, items } = levels.pop()!;
      levels.at(-1)!.items.push(wrap("loop", around(start), items, 0));
    }
  });
  return { shapes: levels[0].items.map((item) => item.shape), cutsAround };
}

/** Wraps the items from position `from` on in a block that ends before `target`. */
function openPathTo(level: Level, target: BlockId, at: number, from: number): void {
  const { items, cuts } = level;
  let first = items.length - 1;
  let depth = items[first].depth + 1;
  while (first > level.floor && items[first].start > from) depth = Math.max(depth, items[--first].depth + 1);
  if (depth > DEEPEST) {
    const cut: Cut = { position: at, targets: [] };
    if (cuts.length > 0) cuts.at(-1)!.next = cut;
    cuts.push(cut);
    items.push(wrap("block", cutAt(cut), items.splice(level.floor), depth));
    first = level.floor = items.push({ shape: { kind: "dispatch", cut }, start: at, depth: 0 }) - 1;
    depth = 1;
  }
  const lastCut = cuts.at(-1);
  if (lastCut && from < lastCut.position) lastCut.targets.push(target);
  items.push(wrap("block", before(at), items.splice(first), depth));
}

function wrap(kind: "block" | "loop", label: string, items: readonly Item[], depth: number): Item {
  return { shape: { kind, label, body: items.map((item) => item.shape) }, start: items[0].start, depth };
}
