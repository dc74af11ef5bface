/** Shared mutable cells. `memory/objects.ts` has their layout. */
import type { Instruction } from "../../ir/program.ts";
import type { RefType } from "../../ir/types.ts";
import { apply, i32, load, plus, word } from "../code/tree.ts";
import type { Frame } from "../frame.ts";
import { retain } from "../memory/counts.ts";
import { COUNT } from "../memory/layout.ts";
import { addToCount, allocate, loadSlots, REF_IS_FULL, refCell, storeSlots, WEAK_OFFSET } from "../memory/objects.ts";

export function refOperation(
  frame: Frame,
  { op, args, results: [result] }: Extract<Instruction, { readonly op: `ref_${string}` | `weak_${string}` }>,
): void {
  const { unit, code } = frame;
  const type = frame.typeOf<RefType>(op === "ref_new" ? result : args[0]);
  const packing = refCell(unit, type);
  const [places] = packing.places;
  const pointer = op === "ref_new" ? allocate(unit, code, type, packing.size) : frame.object(args[0]);
  switch (op) {
    case "ref_new":
      code.store(pointer, word(WEAK_OFFSET), i32(1));
      code.store(pointer, REF_IS_FULL, i32(1));
      storeSlots(code, pointer, places, frame.consume(args[0]));
      return frame.define(result, [pointer]);
    case "ref_get":
      frame.define(result, loadSlots(code, pointer, places));
      return retain(unit, code, type.content, frame.borrow(result));
    case "ref_take":
      code.store(pointer, REF_IS_FULL, i32(0));
      return frame.define(result, loadSlots(code, pointer, places));
    case "ref_put":
      code.store(pointer, REF_IS_FULL, i32(1));
      return storeSlots(code, pointer, places, frame.consume(args[1]));
    case "ref_is_full":
      return frame.compute(result, load(pointer, REF_IS_FULL));
    case "ref_same":
      return frame.compute(result, apply("eq", pointer, frame.object(args[1])));
    case "weak_new":
      frame.compute(result, plus(pointer, WEAK_OFFSET));
      return addToCount(code, frame.scalar(result), 1);
    case "weak_is_alive":
      return frame.compute(result, apply("ne", load(plus(pointer, -WEAK_OFFSET), COUNT), i32(0)));
    case "weak_upgrade":
      frame.compute(result, plus(pointer, -WEAK_OFFSET));
      return addToCount(code, frame.scalar(result), 1);
  }
}
