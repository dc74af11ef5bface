/** Building and telling apart the variants of a data type, as `layout.ts` represents them. */
import type { DataType } from "../../ir/types.ts";
import { apply, constant, i32, load, plus, select, wasmTypeOf, type Expr } from "../code/tree.ts";
import { CELL_TAG, type DataLayout, type Immediates } from "./layout.ts";

/** A value's slots. Each is a constant or a local. */
export type Slots = readonly Expr[];

/** Whether the value is of a stored variant. */
export function isStored({ immediates }: DataLayout, slots: Slots): Expr {
  if (immediates === undefined) return i32(1);
  const { slot, first, span } = immediates;
  return span === 1 ? apply("ne", slots[slot], i32(first)) : apply("ge_u", plus(slots[slot], -first), i32(span));
}

/** The tag of a value that is of a stored variant. */
export function storedTag(type: DataType, layout: DataLayout, slots: Slots): Expr {
  if (layout.stored.length <= 1) return i32(layout.stored[0] ?? 0);
  return type.boxed ? load(slots[0], CELL_TAG) : slots[0];
}

/** It has no branch: an immediate is a valid address, so loading a tag from it is harmless. */
export function tagOf(type: DataType, layout: DataLayout, slots: Slots): Expr {
  const { immediates } = layout;
  if (immediates === undefined) return storedTag(type, layout, slots);
  return select(isStored(layout, slots), storedTag(type, layout, slots), immediateTag(immediates, slots));
}

function immediateTag({ slot, first, only }: Immediates, slots: Slots): Expr {
  return only === undefined ? plus(slots[slot], -first) : i32(only);
}

/** Any variant but one that needs a cell. */
export function makeInline(layout: DataLayout, variant: number, fields: readonly Slots[]): Slots {
  const { immediates, stored } = layout;
  const slots: Expr[] = layout.slots.map((storage) => constant(wasmTypeOf(storage), 0));
  if (immediates !== undefined && variant !== stored[0]) {
    slots[immediates.slot] = i32(immediates.first + (immediates.only === undefined ? variant : 0));
    return slots;
  }
  if (stored.length > 1) slots[0] = i32(variant);
  fields.forEach((field, index) => field.forEach((slot, i) => (slots[layout.fields[variant][index][i]] = slot)));
  return slots;
}

export function inlineField(layout: DataLayout, slots: Slots, variant: number, index: number): Slots {
  return layout.fields[variant][index].map((slot) => slots[slot]);
}

export function needsCell(type: DataType, variant: number): boolean {
  return type.boxed && type.variants[variant].fields.length > 0;
}
