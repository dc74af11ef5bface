/** Walks over all that some values hold. */
import { isStatic, UNBOXED, UNMANAGED, type Cell, type Datum, type Heap } from "./heap.ts";

function isWeak({ population }: Cell): boolean {
  return population.type.kind === "weak";
}

/** Calls `visit` for each reference to a counted cell, and goes on into that cell if it says so. */
function walk(roots: readonly Datum[], visit: (cell: Cell) => boolean): void {
  const pending = [...roots];
  for (let datum; (datum = pending.pop()) !== undefined;) {
    if (typeof datum !== "object" || datum.count === UNMANAGED || isStatic(datum)) continue;
    if ((datum.count !== UNBOXED && !visit(datum)) || isWeak(datum)) continue;
    for (const item of datum.items) if (typeof item === "object") pending.push(item);
  }
}

/** The counted cells that `roots` keep alive. */
export function cellsWithin(roots: readonly Datum[]): Set<Cell> {
  const cells = new Set<Cell>();
  walk(roots, (cell) => !cells.has(cell) && Boolean(cells.add(cell)));
  return cells;
}

/** Makes the counts right again after a panic, which abandons references, given every value that is still held. */
export function recount(heap: Heap, roots: readonly Datum[]): void {
  const cells = cellsWithin(roots);
  let allocated = 0;
  for (const cell of cells) {
    cell.count = 0;
    allocated += cell.population.weight;
    if (isWeak(cell)) (cell.items[0] as Cell).count = 0;
  }
  walk(roots, (cell) => ++cell.count === 1);
  heap.stats.frees = heap.stats.allocations - allocated;
}
