/** Run-time values, with real reference counts. A fault that Wasm would let pass silently throws here. */
import { printType } from "../print.ts";
import type { Constant, Site } from "../program.ts";
import type { Type } from "../types.ts";

export type Datum = Constant | Cell;

/** The interpreted program stopped itself. Any other exception is a fault of the compiler, or comes from the host. */
export class Panic extends Error {
  constructor(
    message: string,
    readonly site?: Site,
  ) {
    super(message);
  }
}

export function fault(message: string): never {
  throw new Error(`interpreter fault: ${message}`);
}

/** The `count` of an unboxed value, whose references are those of its fields. */
export const UNBOXED = -1;
/** The `count` of an unboxed value that holds no reference. */
export const UNMANAGED = -2;

/** The cells of one type. */
interface Population {
  readonly type: Type;
  /** What each cell adds to the statistics: a weak pointer has no memory of its own in Wasm. */
  readonly weight: 0 | 1;
  live: number;
}

/** Every value that is not a scalar. */
export class Cell {
  constructor(
    readonly population: Population,
    /** 0 once freed. */
    public count: number,
    /** The variant of data, the function of a closure, the capacity of an array, or the epoch of a `ref`. */
    public tag: number,
    /** Fields, captures, elements, or the content of a full `ref`. The target of a `weak` is here but is not counted. */
    public items: Datum[],
  ) {}
}

export function alive(datum: Datum): Cell {
  const cell = datum as Cell;
  return cell.count === 0 ? fault(`a freed ${typeName(cell.population)} is used`) : cell;
}

export function isStatic({ population }: Cell): boolean {
  return population.weight === 0 && population.type.kind !== "weak";
}

function typeName({ type }: Population): string {
  return type.kind === "data" ? type.name : printType(type);
}

export function dup(datum: Datum): Datum {
  if (typeof datum !== "object") return datum;
  if (alive(datum).count > 0) datum.count++;
  else if (datum.count === UNBOXED) datum.items.forEach(dup);
  return datum;
}

export interface Stats {
  allocations: number;
  frees: number;
  copies: number;
}

/** Both stay below what would exhaust the JavaScript heap, which cannot be caught. */
const MAX_CELLS = 12_000_000;
const MAX_ELEMENTS = 64_000_000;

const NO_ITEMS: Datum[] = [];

export class Heap {
  readonly stats: Stats = { allocations: 0, frees: 0, copies: 0 };
  /** How many more elements arrays may gain or copy. */
  elementBudget = Infinity;
  /** The content of a `ref` from an earlier epoch is saved before it first changes; see `workspace.ts`. */
  epoch = 0;
  readonly saved = new Map<Cell, Datum>();
  private readonly populations = new Map<Type, Population>();
  private readonly statics: Cell[] = [];
  private readonly dying: Cell[] = [];

  populationOf(type: Type): Population {
    let population = this.populations.get(type);
    if (population === undefined) {
      this.populations.set(type, (population = { type, weight: type.kind === "weak" ? 0 : 1, live: 0 }));
    }
    return population;
  }

  allocate(population: Population, tag: number, items: Datum[]): Cell {
    population.live++;
    this.stats.allocations += population.weight;
    if (this.stats.allocations - this.stats.frees > MAX_CELLS) throw new Panic("out of memory");
    return new Cell(population, 1, tag, items);
  }

  /** The heap keeps one reference, so the cell is never unique, and unbalanced counting of it still shows. */
  allocateStatic(type: Type, tag: number, items: Datum[]): Cell {
    const cell = new Cell({ type, weight: 0, live: 1 }, 1, tag, items);
    this.statics.push(cell);
    return cell;
  }

  /** A new cell in the place of a token, so that stale pointers to the old one are still caught. */
  reuse(token: Cell, population: Population, tag: number, items: Datum[]): Cell {
    alive(token).count = 0;
    token.population.live--;
    population.live++;
    return new Cell(population, 1, tag, items);
  }

  /** Frees a cell whose items have moved elsewhere. */
  free(cell: Cell): void {
    if (isStatic(cell)) fault(`a static ${typeName(cell.population)} is released too often`);
    cell.count = 0;
    cell.items = NO_ITEMS;
    cell.population.live--;
    this.stats.frees += cell.population.weight;
  }

  drop(datum: Datum): void {
    if (typeof datum !== "object") return;
    for (let cell: Cell | undefined = datum; cell !== undefined; cell = this.dying.pop()) {
      const { count, items, population } = cell;
      if (count === 0) fault(`a ${typeName(population)} is freed twice`);
      if (count > 1) cell.count--;
      if (count === 1) this.free(cell);
      if ((count !== 1 && count !== UNBOXED) || population.type.kind === "weak") continue;
      for (const item of items) if (typeof item === "object") this.dying.push(item);
    }
  }

  /** Call this before a full `ref` is emptied. */
  noteChange(ref: Cell): void {
    if (ref.tag === this.epoch) return;
    ref.tag = this.epoch;
    if (!this.saved.has(ref)) this.saved.set(ref, dup(ref.items[0]));
  }

  /** Consumes an array, and gives one with the same elements, no other holder and room for `extra` more. */
  writable(datum: Datum, extra = 0): Cell {
    const array = alive(datum);
    const needed = array.items.length + extra;
    this.elementBudget -= array.count === 1 ? extra : needed;
    if (this.elementBudget < 0) throw new Panic("out of memory");
    if (array.count === 1 && needed <= array.tag) return array;
    if (needed > MAX_ELEMENTS) throw new Panic("out of memory");
    const capacity = extra === 0 ? needed : Math.max(needed, 2 * array.items.length, 4);
    if (array.count === 1) {
      array.tag = capacity;
      this.stats.allocations++;
      this.stats.frees++;
      return array;
    }
    array.count--;
    if (array.items.length > 0) this.stats.copies++;
    return this.allocate(this.populationOf(array.population.type), capacity, array.items.map(dup));
  }

  /** The names of the types that still have values. */
  leaks(): string[] {
    const leaked = [...this.populations.values()].filter(({ live }) => live > 0);
    for (const { count, population } of this.statics) if (count > 1) leaked.push(population);
    return [...new Set(leaked.map(typeName))].sort();
  }
}
