/** Decides which data types live on the heap: enough to break every cycle through fields, and those too large to copy. */
import { components } from "../graph.ts";
import type { Program } from "../program.ts";
import type { DataType, Type } from "../types.ts";

const MAX_UNBOXED_SCALARS = 16;

export function boxTypes(program: Program): void {
  const types = [...program.types.dataTypes.values()];
  const cycles = findCycles(types);
  while (cycles.length > 0) {
    const cycle = cycles.pop()!;
    const flagged = cycle.filter((type) => type.recursive);
    for (const type of flagged.length > 0 ? flagged : [richest(cycle)]) type.boxed = true;
    for (const smaller of findCycles(cycle)) cycles.push(smaller);
  }

  const sizes = new Map<Type, number>();
  for (const [type] of components(types, unboxedFields)) {
    const payload = type.variants.reduce((most, { fields }) => {
      return Math.max(
        most,
        fields.reduce((sum, field) => sum + (sizes.get(field) ?? 1), 0),
      );
    }, 0);
    const size = payload + (type.variants.length > 1 ? 1 : 0);
    if (size > MAX_UNBOXED_SCALARS) type.boxed = true;
    if (!type.boxed) sizes.set(type, size);
  }
}

function unboxedFields(type: DataType): DataType[] {
  return type.variants.flatMap(({ fields }) =>
    fields.filter((field): field is DataType => field.kind === "data" && !field.boxed),
  );
}

function findCycles(types: readonly DataType[]): DataType[][] {
  const among = new Set(types);
  const edges = (type: DataType): DataType[] => unboxedFields(type).filter((field) => among.has(field));
  return components(types, edges).filter((group) => group.length > 1 || edges(group[0]).includes(group[0]));
}

/** Of mutually recursive types, the one with most fields is likelier the node than an `Option` or a tuple around it. */
function richest(types: readonly DataType[]): DataType {
  const fieldCount = (type: DataType): number => type.variants.reduce((sum, { fields }) => sum + fields.length, 0);
  return types.reduce((best, type) => (fieldCount(type) > fieldCount(best) ? type : best));
}
