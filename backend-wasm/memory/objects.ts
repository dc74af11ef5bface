/** Allocating, freeing and checking heap objects, and the layouts of the kinds that are not data types. */
import type { RefType, Type } from "../../ir/types.ts";
import { ARRAY, SIZES } from "../../runtime/abi.ts";
import type { Code } from "../code/code.ts";
import { apply, i32, known, load, plus, word, type Expr, type Local, type Place } from "../code/tree.ts";
import type { Unit } from "../unit.ts";
import type { ClosureTarget, StaticCell } from "../usage.ts";
import { CELL_TAG, COUNT, type Packing } from "./layout.ts";
import type { Slots } from "./variants.ts";

export const LENGTH = word(ARRAY.length);
export const CAPACITY = word(ARRAY.capacity);

/** A closure is | count | index in the table | captures ... |. */
export const CLOSURE_ENTRY = word(4);

/**
 * A ref's cell is | count | weak count | is full | content ... |. All its refs together hold one of the weak count, and
 * the memory is freed with the last of that. A weak pointer is the address of the weak count, so it counts like any other.
 */
export const WEAK_OFFSET = 4;
export const REF_IS_FULL = word(8);

/** A free block's first word is the next in its list. */
const NEXT_FREE = word(0);

export function closureCell(unit: Unit, target: ClosureTarget): Packing {
  return unit.layouts.pack(target.captures, 8);
}

export function staticCell({ layouts, statics }: Unit, { type, variant, values }: StaticCell): Expr {
  const { places, size } = layouts.cell(type, variant);
  const fields = places.map(([place], index) => [place, values[index]] as const);
  return statics.cell(size, layouts.data(type).stored.length > 1 ? [[CELL_TAG, variant], ...fields] : fields);
}

export function refCell(unit: Unit, type: RefType): Packing {
  return unit.layouts.pack([type.content], 12);
}

/** The places of an element, from the address of its array plus its index times the stride. */
export function elementPlaces(unit: Unit, element: Type): Place[] {
  const [places] = unit.layouts.element(element).places;
  return places.map(({ storage, offset }) => ({ storage, offset: offset + ARRAY.elements }));
}

export function elementBase(unit: Unit, element: Type, array: Expr, index: Expr): Expr {
  return apply("add", array, apply("mul", index, i32(unit.layouts.element(element).size)));
}

export function loadSlots(code: Code, address: Expr, places: readonly Place[]): Slots {
  return places.map((place) => code.variable(load(address, place)));
}

export function storeSlots(code: Code, address: Expr, places: readonly Place[], slots: Slots): void {
  places.forEach((place, i) => code.store(address, place, slots[i]));
}

export function isUnique(object: Expr): Expr {
  return apply("eq", load(object, COUNT), i32(1));
}

export function addToCount(code: Code, object: Expr, change: number): void {
  code.store(object, COUNT, plus(load(object, COUNT), change));
}

function usesFreeList(unit: Unit, size: Expr): boolean {
  return !unit.isWatched && (known(size) ?? Infinity) <= SIZES.SMALL_BLOCK;
}

/** A new object with a count of 1. */
export function allocate(unit: Unit, code: Code, type: Type, bytes: number, inline = code.inline): Local {
  const object = code.local("i32");
  const size = i32(bytes);
  if (!usesFreeList(unit, size)) {
    code.callInto(object, "allocate", [size]);
  } else if (inline) {
    code.set(object, load(size, NEXT_FREE));
    code.when(apply("eqz", object), () => code.callInto(object, "refill", [size]));
    code.store(size, NEXT_FREE, load(object, NEXT_FREE));
  } else {
    code.callInto(object, "allocate_small", [size]);
  }
  code.store(object, COUNT, i32(1));
  recordType(unit, code, type, object);
  return object;
}

export function free(unit: Unit, code: Code, object: Expr, size: Expr): void {
  if (!usesFreeList(unit, size)) {
    code.call("free", [object, size]);
  } else if (code.inline) {
    code.store(object, NEXT_FREE, load(size, NEXT_FREE));
    code.store(size, NEXT_FREE, object);
  } else {
    code.call("free_small", [object, size]);
  }
}

/** Names the object for the leak report. */
export function recordType(unit: Unit, code: Code, type: Type, object: Expr): void {
  if (!unit.options.checkLeaks) return;
  if (!unit.typeNumbers.has(type)) unit.typeNumbers.set(type, unit.typeNumbers.size + 1);
  code.call("set_type", [object, i32(unit.typeNumbers.get(type)!)]);
}

/** Under `checkLeaks`, stops if the object has been freed: as a double free for `owned`, else as a use after free. */
export function check(unit: Unit, code: Code, need: "live" | "owned", type: Type, pointer: Expr): void {
  if (!unit.options.checkLeaks || !unit.usage.allocated.has(type)) return;
  code.call(`check_${need}`, [type.kind === "weak" ? plus(pointer, -WEAK_OFFSET) : pointer]);
}
