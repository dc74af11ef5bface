/**
 * How values are represented. Every value is a list of *slots*, each of which is one Wasm local or one place in memory.
 *
 * - A scalar, a vector or a pointer is one slot. A token is two: the address, or 0, and the size.
 * - Unboxed data is the slots of its fields. Variants share them, after a slot for the tag: `Ok(f64) | Err(str, bool)` is
 *   `u8 f64 i32 u8`.
 * - No object has a small address, so small numbers in a pointer's slot (*immediates*) stand for variants that hold
 *   nothing. Boxed types use them, and so does an unboxed type with one other variant: `Option<str>` is one slot.
 */
import { cellShape } from "../../ir/cell-shape.ts";
import type { DataType, ScalarType, Type, TypeTable } from "../../ir/types.ts";
import { FIRST_OBJECT } from "../../runtime/abi.ts";
import { BYTES, word, wasmTypeOf, type Place, type Storage, type WasmType } from "../code/tree.ts";

/** The numbers `first` to `first + span - 1` in `slot`. Variant `v` is `first + v`, or `first` if it is the `only` one. */
export interface Immediates {
  readonly slot: number;
  readonly first: number;
  readonly span: number;
  readonly only?: number;
}

interface Layout {
  readonly slots: readonly Storage[];
  /** A pointer's slot, and the first immediate that is not yet used there. */
  readonly spare?: { readonly slot: number; readonly first: number };
}

export interface DataLayout extends Layout {
  /** The variants that are not immediates. If there are several, the tag is slot 0, or `CELL_TAG` if boxed. */
  readonly stored: readonly number[];
  readonly immediates?: Immediates;
  /** If unboxed: by variant and field, the indices of the field's slots. */
  readonly fields: readonly (readonly (readonly number[])[])[];
}

/** Values side by side in memory. */
export interface Packing {
  /** By value and slot. */
  readonly places: readonly (readonly Place[])[];
  readonly size: number;
}

export const COUNT = word(0);
export const CELL_TAG = word(4);

const POINTER: Layout = { slots: ["i32"], spare: { slot: 0, first: 0 } };

export type ScalarStorage = Exclude<Storage, "v128">;

export function storageOf({ name }: ScalarType): ScalarStorage {
  if (name === "bool") return "u8";
  return name === "u32" ? "i32" : name === "u64" ? "i64" : name;
}

export function roundUp(size: number, unit: number): number {
  return Math.ceil(size / unit) * unit;
}

export class Layouts {
  /** Every immediate is below it. */
  readonly firstObject: number;
  private readonly layouts = new Map<DataType, DataLayout>();
  private readonly cells = new Map<DataType, Packing[]>();
  private readonly elements = new Map<Type, Packing>();
  private readonly taggedShapes = new Set<string>();

  constructor(types: TypeTable) {
    const boxed = [...types.dataTypes.values()].filter((type) => type.boxed);
    this.firstObject = boxed.reduce((most, type) => Math.max(most, type.variants.length), FIRST_OBJECT);
    // A cell may be reused for any variant of its shape, so if one of those needs a tag, all leave room for it.
    for (const type of boxed) {
      const { stored } = this.data(type);
      if (stored.length > 1) for (const variant of stored) this.taggedShapes.add(cellShape(type, variant));
    }
  }

  of(type: Type): Layout {
    if (type.kind === "scalar") return { slots: [storageOf(type)] };
    if (type.kind === "vector") return { slots: ["v128"] };
    if (type.kind === "token") return { slots: ["i32", "i32"] };
    return type.kind === "data" ? this.data(type) : POINTER;
  }

  wasmTypes(types: readonly Type[]): WasmType[] {
    return types.flatMap((type) => this.of(type).slots.map(wasmTypeOf));
  }

  /** Splits the slots of several values. */
  split<T>(types: readonly Type[], slots: readonly T[]): T[][] {
    let next = 0;
    return types.map((type) => slots.slice(next, (next += this.of(type).slots.length)));
  }

  data(type: DataType): DataLayout {
    let layout = this.layouts.get(type);
    if (layout === undefined) this.layouts.set(type, (layout = type.boxed ? boxedLayout(type) : this.unboxed(type)));
    return layout;
  }

  /** The fields of a stored variant of a boxed type. */
  cell(type: DataType, variant: number): Packing {
    let cells = this.cells.get(type);
    if (cells === undefined) this.cells.set(type, (cells = []));
    return (cells[variant] ??= this.packCell(type, variant));
  }

  /** One element of an array. Its `size` is the stride. */
  element(type: Type): Packing {
    let packing = this.elements.get(type);
    if (packing === undefined) {
      const alignment = this.of(type).slots.reduce((most, storage) => Math.max(most, BYTES[storage]), 1);
      const { places, size } = this.pack([type], 0, alignment);
      this.elements.set(type, (packing = { places, size: Math.max(size, 1) }));
    }
    return packing;
  }

  /** Places the widest slots first, from offset `start`, which leaves no gaps. */
  pack(types: readonly Type[], start: number, alignment = 4): Packing {
    const places = types.map((type) => this.of(type).slots.map((storage) => ({ storage, offset: 0 })));
    let end = start;
    for (const place of places.flat().sort((a, b) => BYTES[b.storage] - BYTES[a.storage])) {
      place.offset = end;
      end += BYTES[place.storage];
    }
    return { places, size: roundUp(end, alignment) };
  }

  private packCell(type: DataType, variant: number): Packing {
    return this.pack(type.variants[variant].fields, this.taggedShapes.has(cellShape(type, variant)) ? 8 : 4);
  }

  private unboxed(type: DataType): DataLayout {
    const parts = type.variants.map((variant) => variant.fields.map((field) => this.of(field)));
    const all = parts.map((_, variant) => variant);
    const isEmpty = (variant: number): boolean => parts[variant].every((part) => part.slots.length === 0);
    const full = all.filter((variant) => !isEmpty(variant));

    if (all.length <= 1 || full.length === 1) {
      const { slots, fields } = shareSlots(parts, []);
      const stored = all.length <= 1 ? all : full;
      const host = parts[stored[0]]?.findIndex((part) => part.spare) ?? -1;
      const inner = host < 0 ? undefined : parts[stored[0]][host].spare;
      const spare = inner && { slot: fields[stored[0]][host][inner.slot], first: inner.first };
      if (all.length <= 1) return { slots, fields, stored, spare };
      const immediates = spare && immediatesFor(all.filter(isEmpty), spare.slot, spare.first);
      if (immediates && immediates.first + immediates.span <= this.firstObject) {
        const first = immediates.first + immediates.span;
        return { slots, fields, stored, immediates, spare: { slot: immediates.slot, first } };
      }
    }
    return { ...shareSlots(parts, [all.length <= 256 ? "u8" : "i32"]), stored: all };
  }
}

function boxedLayout(type: DataType): DataLayout {
  const all = type.variants.map((_, variant) => variant);
  const isEmpty = (variant: number): boolean => type.variants[variant].fields.length === 0;
  const immediates = immediatesFor(all.filter(isEmpty), 0, 0);
  const stored = all.filter((variant) => !isEmpty(variant));
  return { slots: ["i32"], spare: { slot: 0, first: immediates?.span ?? 0 }, stored, immediates, fields: [] };
}

function immediatesFor(variants: readonly number[], slot: number, first: number): Immediates | undefined {
  if (variants.length === 0) return undefined;
  return variants.length === 1
    ? { slot, first, span: 1, only: variants[0] }
    : { slot, first, span: variants.at(-1)! + 1 };
}

/** Gives each variant's slots the first ones of their kind that it has not used. A narrow integer may take a word's. */
function shareSlots(
  variants: readonly (readonly Layout[])[],
  reserved: readonly Storage[],
): Pick<DataLayout, "slots" | "fields"> {
  const slots = [...reserved];
  const byStorage = new Map<Storage, number[]>();
  const fields = variants.map((parts) => {
    const used = new Map<Storage, number>();
    const next = (storage: Storage): number | undefined => byStorage.get(storage)?.[used.get(storage) ?? 0];
    let wordsWanted = parts.flatMap((part) => part.slots).filter((storage) => storage === "i32").length;

    function claim(wanted: Storage): number {
      const wordsLeft = (byStorage.get("i32")?.length ?? 0) - (used.get("i32") ?? 0);
      const storage = next(wanted) === undefined && BYTES[wanted] < 4 && wordsLeft > wordsWanted ? "i32" : wanted;
      if (wanted === "i32") wordsWanted--;
      if (!byStorage.has(storage)) byStorage.set(storage, []);
      if (next(storage) === undefined) byStorage.get(storage)!.push(slots.push(storage) - 1);
      const slot = next(storage)!;
      used.set(storage, (used.get(storage) ?? 0) + 1);
      return slot;
    }
    return parts.map((part) => part.slots.map(claim));
  });
  return { slots, fields };
}
