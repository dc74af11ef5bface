import type { DataType, Type } from "./types.ts";

/**
 * A key that is equal for two variants of boxed types only if their heap cells are the same size, whatever the layout:
 * the sorted sizes of their fields, where an unboxed data type counts as itself.
 */
export function cellShape(type: DataType, variant: number): string {
  return type.variants[variant].fields.map(fieldShape).sort().join();
}

function fieldShape(type: Type): string {
  if (type.kind === "scalar") return String(Math.max(type.bits, 8));
  if (type.kind === "vector") return "128";
  return type.kind === "data" && !type.boxed ? `<${type.name}>` : "32";
}
