/** What the passes, the verifier and the interpreter must agree on about each operation. */
import type { Exit, Func, Import, Operation, Program } from "./program.ts";
import { SCALARS, type Type } from "./types.ts";

export function paramTypes(func: Func): Type[] {
  return func.blocks[0].params.map((param) => func.valueTypes[param]);
}

/** Whether an operand is one that `program.ts` marks with `&`. All others are consumed. */
export function borrowsOperand(program: Program, operation: Operation | Exit, index: number): boolean {
  switch (operation.op) {
    case "tag":
    case "field":
    case "array_len":
    case "array_get":
    case "array_load":
    case "write":
    case "ref_get":
    case "ref_take":
    case "ref_is_full":
    case "ref_same":
    case "weak_new":
    case "weak_is_alive":
    case "weak_upgrade":
    case "dup":
    case "panic":
      return true;
    case "ref_put":
      return index === 0;
    case "array_append":
    case "open":
      return index > 0;
    case "call":
    case "tail_call":
      return program.functions.get(operation.callee)!.borrowed.includes(index);
    case "call_import":
      return importSignature(program.imports.get(operation.callee)!).borrowed.includes(index);
    default:
      return false;
  }
}

/** Whether the result is borrowed from the first operand. */
export function isProjection({ op }: Operation): boolean {
  return op === "field" || op === "array_get";
}

const SETTING = ["array_set", "array_take", "array_own", "array_store"] as const;
const TESTING = new Set<string>([...SETTING, "array_pop"]);
const KEEPING = new Set<string>([...SETTING, "array_put", "array_reserve"]);
const RESIZING = new Set<string>(["array_push", "array_pop", "array_append", "array_truncate", "array_grow"]);

/** Whether the first result is an array as long as the first operand. */
export function keepsLength({ op }: Operation): boolean {
  return KEEPING.has(op) || op === "array_is_unique";
}

/** Whether the first result is the first operand, an array, after a change. */
export function updatesArray({ op }: Operation): boolean {
  return KEEPING.has(op) || RESIZING.has(op);
}

export function givesUniqueArray(operation: Operation): boolean {
  return updatesArray(operation) || operation.op === "array_new";
}

/** Whether the operation can be marked `unique`. */
export function testsUniqueness<T extends Operation>(
  operation: T,
): operation is T & { readonly op: (typeof SETTING)[number] | "array_pop" } {
  return TESTING.has(operation.op);
}

/** Whether the operation must run even when nothing uses its results. */
export function hasEffect({ op }: Operation): boolean {
  switch (op) {
    case "check_index":
    case "check_divisor":
    case "call":
    case "call_closure":
    case "call_import":
    case "write":
    case "flush":
    case "global_set":
    case "to_address":
    case "from_address":
    case "ref_take":
    case "ref_put":
    case "array_put": // An array with a hole cannot be released.
    case "dup":
    case "drop":
    case "open":
      return true;
    default:
      return false;
  }
}

export interface Signature {
  readonly args: readonly Type[];
  readonly results: readonly Type[];
}

/** The operands and results of a `call_import`, and the positions of the operands that it only borrows. */
export function importSignature({ params, result }: Import): Signature & { readonly borrowed: readonly number[] } {
  const args: Type[] = [];
  const results = result === undefined ? [] : [result];
  const borrowed: number[] = [];
  for (const { passing, type } of params) {
    if (passing === "bytes" || passing === "vector") borrowed.push(args.length);
    else if (passing !== "value") results.push(type);
    if (passing !== "out_u32" && passing !== "out_u64") args.push(type);
    if (passing === "vector" || passing === "mut_vector") args.push(SCALARS.i32, SCALARS.i32);
  }
  return { args, results, borrowed };
}
