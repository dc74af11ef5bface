/**
 * Reads the fields of a value together, as early as possible, so that the whole dies before a part is changed. Otherwise
 * the late read below would keep `tally`, and through it a second reference to `counts`, and the update would copy:
 *
 *     counts = field 0.0 tally; updated = array_set counts, …; total = field 0.1 tally
 *
 * The fields of an unboxed record move up to its definition. Other fields move up to the first read of their variant.
 */
import { dominators } from "../cfg.ts";
import type { Func, Instruction, Value } from "../program.ts";
import { isManaged, type DataType } from "../types.ts";
import { Replacements } from "./edit.ts";
import { ScopedMap } from "./scoped-map.ts";

/** A place in the code, as the instructions that stand there. Moved reads are added at its end. */
type Place = Instruction[];

interface Reads {
  readonly variant: number;
  readonly place: Place;
  readonly fields: Map<number, Value>;
}

export function projectEarly(func: Func): void {
  const isMovable = ({ op, args }: Instruction): boolean => op === "field" && isManaged(func.valueTypes[args[0]]);
  if (!func.blocks.some(({ instructions }) => instructions.some(isMovable))) return;

  const tree = dominators(func);
  const definedAt = new Map<Value, Place>();
  const recordReads = new Map<Value, Reads>();
  const variantReads = new ScopedMap<Value, Reads>(tree);
  const replacements = new Replacements();

  const layouts = tree.preorder.map((id) => {
    const { params, instructions } = func.blocks[id];
    const places: Place[] = [[]];
    for (const param of params) definedAt.set(param, places[0]);

    function readsOf(whole: Value, variant: number): Reads {
      const type = func.valueTypes[whole] as DataType;
      const isRecord = !type.boxed && type.variants.length === 1;
      const known = isRecord ? recordReads.get(whole) : variantReads.get(id, whole);
      if (known?.variant === variant) return known;
      const reads = { variant, place: isRecord ? definedAt.get(whole)! : places[places.length - 1], fields: new Map() };
      if (isRecord) recordReads.set(whole, reads);
      else variantReads.set(id, whole, reads);
      return reads;
    }

    for (const instruction of instructions) {
      if (instruction.op !== "field" || !isMovable(instruction)) {
        const place = [instruction];
        places.push(place);
        for (const result of instruction.results) definedAt.set(result, place);
        continue;
      }
      const [result] = instruction.results;
      const { place, fields } = readsOf(replacements.resolve(instruction.args[0]), instruction.variant);
      const earlier = fields.get(instruction.index);
      if (earlier !== undefined) {
        replacements.set(result, earlier);
      } else {
        fields.set(instruction.index, result);
        definedAt.set(result, place);
        place.push(instruction);
      }
    }
    return places;
  });
  tree.preorder.forEach((id, index) => (func.blocks[id].instructions = layouts[index].flat()));
  replacements.applyTo(func);
}
