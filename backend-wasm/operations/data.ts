/** Records and enums. For an unboxed type these operations only regroup slots. */
import type { Value } from "../../ir/program.ts";
import { TOKEN, type DataType } from "../../ir/types.ts";
import { apply, i32, load, plus, type Expr, type Place } from "../code/tree.ts";
import type { Frame, InstructionOf } from "../frame.ts";
import { release, retain } from "../memory/counts.ts";
import { CELL_TAG, COUNT } from "../memory/layout.ts";
import { addToCount, allocate, check, free, loadSlots, recordType, staticCell } from "../memory/objects.ts";
import { inlineField, makeInline, needsCell, tagOf, type Slots } from "../memory/variants.ts";

const NO_TOKEN: Slots = [i32(0), i32(0)];

interface Content {
  readonly place: Place;
  readonly value: Expr;
}

/** Everything in a new cell but its count. */
function contentsOf(frame: Frame, type: DataType, variant: number, fields: readonly Value[]): Content[] {
  const { layouts } = frame.unit;
  const values = frame.consumeAll(fields);
  const contents = layouts
    .cell(type, variant)
    .places.flat()
    .map((place, i) => ({ place, value: values[i] }));
  return layouts.data(type).stored.length > 1 ? [{ place: CELL_TAG, value: i32(variant) }, ...contents] : contents;
}

export function make(frame: Frame, result: Value, variant: number, fields: readonly Value[]): void {
  const { unit, code } = frame;
  const type = frame.typeOf<DataType>(result);
  if (!needsCell(type, variant)) {
    const parts = fields.map((field) => frame.consume(field));
    return frame.define(result, makeInline(unit.layouts.data(type), variant, parts));
  }
  const contents = contentsOf(frame, type, variant, fields);
  const cell = allocate(unit, code, type, unit.layouts.cell(type, variant).size);
  for (const { place, value } of contents) code.store(cell, place, value);
  frame.define(result, [cell]);
}

export function constCell(frame: Frame, { results, variant, values }: InstructionOf<"const_cell">): void {
  const cell = staticCell(frame.unit, { type: frame.typeOf<DataType>(results[0]), variant, values });
  addToCount(frame.code, cell, 1);
  frame.define(results[0], [cell]);
}

export function tag(frame: Frame, { args: [data], results }: InstructionOf<"tag">): void {
  const type = frame.typeOf<DataType>(data);
  const slots = type.boxed ? [frame.object(data)] : frame.borrow(data);
  frame.compute(results[0], tagOf(type, frame.unit.layouts.data(type), slots));
}

export function field(frame: Frame, { args: [data], results, variant, index }: InstructionOf<"field">): void {
  const { unit, code } = frame;
  const type = frame.typeOf<DataType>(data);
  if (!type.boxed) {
    return frame.define(results[0], inlineField(unit.layouts.data(type), frame.borrow(data), variant, index));
  }
  const cell = frame.object(data);
  const places = unit.layouts.cell(type, variant).places[index];
  const slots = loadSlots(code, cell, places);
  slots.forEach((slot, i) => frame.loadedFrom.set(slot, { cell, place: places[i] }));
  frame.define(results[0], slots);
}

export function open(frame: Frame, { args: [data, ...given], results, variant, kept }: InstructionOf<"open">): void {
  const { unit, code } = frame;
  const type = frame.typeOf<DataType>(data);
  const retainField = (value: Value): void => retain(unit, code, frame.typeOf(value), frame.borrow(value));
  // A field can move out only once.
  const moved = new Map<number, Value>();
  kept.forEach((index, i) => (moved.has(index) ? retainField(given[i]) : moved.set(index, given[i])));
  const releaseOthers = (slotsOf: (index: number) => Slots): void =>
    type.variants[variant].fields.forEach(
      (part, index) => moved.has(index) || release(unit, code, part, slotsOf(index)),
    );

  if (!needsCell(type, variant)) {
    releaseOthers((index) => inlineField(unit.layouts.data(type), frame.borrow(data), variant, index));
    return results.forEach((result) => frame.define(result, NO_TOKEN));
  }
  const cell = frame.scalar(data);
  const { places, size } = unit.layouts.cell(type, variant);
  check(unit, code, "owned", type, cell);
  const count = code.variable(load(cell, COUNT));
  const token = code.variable(cell);
  code.when(
    apply("eq", count, i32(1)),
    () => {
      releaseOthers((index) => loadSlots(code, cell, places[index]));
      if (results.length === 0) free(unit, code, cell, i32(size));
    },
    () => {
      moved.forEach(retainField);
      code.store(cell, COUNT, plus(count, -1));
      code.set(token, i32(0));
    },
  );
  frame.opened.set(token, { cell, type, variant });
  for (const result of results) frame.define(result, [token, i32(size)]);
}

export function remake(frame: Frame, { args: [token, ...fields], results, variant }: InstructionOf<"remake">): void {
  const { unit, code } = frame;
  const type = frame.typeOf<DataType>(results[0]);
  if (!needsCell(type, variant)) {
    release(unit, code, TOKEN, frame.borrow(token));
    return make(frame, results[0], variant, fields);
  }
  const old = frame.opened.get(frame.scalar(token));
  function isInPlace({ place, value }: Content): boolean {
    if (place === CELL_TAG) return old?.type === type && old.variant === variant;
    const origin = frame.loadedFrom.get(value);
    if (origin === undefined || origin.cell !== old?.cell) return false;
    return origin.place.offset === place.offset && origin.place.storage === place.storage;
  }

  const contents = contentsOf(frame, type, variant, fields);
  const cell = code.variable(frame.scalar(token));
  code.when(
    apply("eqz", cell),
    () => {
      // This is the slow path already, so it may as well be short.
      code.set(cell, allocate(unit, code, type, unit.layouts.cell(type, variant).size, false));
      for (const { place, value } of contents.filter(isInPlace)) code.store(cell, place, value);
    },
    () => recordType(unit, code, type, cell),
  );
  for (const content of contents) if (!isInPlace(content)) code.store(cell, content.place, content.value);
  frame.define(results[0], [cell]);
}
