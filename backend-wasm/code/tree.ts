/**
 * Wasm code as plain data. Unlike Binaryen's nodes, these may be shared, and an expression has no effect and never
 * traps, so a `set` that nothing reads can be removed even if it loads.
 */
import type { SourcePoint } from "../../ir/program.ts";

export type WasmType = "i32" | "i64" | "f32" | "f64" | "v128";

/** How a vector instruction divides its 128 bits. */
export type Shape = "i8x16" | "i16x8" | "i32x4" | "i64x2" | "f32x4" | "f64x2";

/** How a value is kept in memory. In a local, a narrow integer is always extended to 32 bits by its own sign. */
export type Storage = WasmType | "i8" | "u8" | "i16" | "u16";

export const BYTES: Readonly<Record<Storage, number>> = {
  i8: 1,
  u8: 1,
  i16: 2,
  u16: 2,
  i32: 4,
  f32: 4,
  i64: 8,
  f64: 8,
  v128: 16,
};

export function wasmTypeOf(storage: Storage): WasmType {
  return BYTES[storage] < 4 ? "i32" : (storage as WasmType);
}

type Sign = "s" | "u";
type Comparison = "eq" | "ne" | "eqz" | `${"lt" | "le" | "gt" | "ge"}${"" | `_${Sign}`}`;

/** The name of a numeric instruction within its type, as Binaryen spells it. */
export type Operator =
  | Comparison
  | (
      | "add"
      | "sub"
      | "mul"
      | "div"
      | "and"
      | "or"
      | "xor"
      | "shl"
      | "rotl"
      | "rotr"
      | `${"div" | "rem" | "shr"}_${Sign}`
    )
  | ("clz" | "ctz" | "popcnt" | "neg" | "abs" | "sqrt" | "floor" | "ceil" | "trunc")
  | ("wrap" | "extend8_s" | "extend16_s" | `extend_${Sign}` | "promote" | "demote" | "reinterpret")
  | `${`trunc_${Sign}_sat` | `convert_${Sign}`}.${WasmType}`;

export interface Local {
  readonly op: "local";
  readonly type: WasmType;
  readonly id: number;
}

export interface Const {
  readonly op: "const";
  readonly type: WasmType;
  /** The only vector is 0. */
  readonly value: number | bigint;
}

/** A place in memory, relative to some address. */
export interface Place {
  readonly storage: Storage;
  readonly offset: number;
}

export type Expr = { readonly type: WasmType } & (
  | Local
  | Const
  /** A constant that is chosen only if it survives, so that unused data and sites take no space. */
  | { readonly op: "late"; readonly resolve: () => number }
  | { readonly op: "global"; readonly name: string }
  | { readonly op: "load"; readonly address: Expr; readonly place: Place }
  | { readonly op: "select"; readonly args: readonly [condition: Expr, then: Expr, otherwise: Expr] }
  | { readonly op: "apply"; readonly family: WasmType; readonly operator: Operator; readonly args: readonly Expr[] }
  | {
      readonly op: "simd";
      readonly family: Shape | "v128";
      /** As Binaryen spells it. */
      readonly name: string;
      readonly args: readonly Expr[];
      readonly lane?: number;
      /** For `shuffle`. */
      readonly bytes?: readonly number[];
    }
);

/** A function's name, or its index in the table. */
export type Callee = string | Expr;

/** One without a position counts as part of the one before it. */
export type Stmt = { readonly at?: SourcePoint } & (
  | { readonly op: "set"; readonly local: Local; readonly value: Expr }
  | { readonly op: "set_global"; readonly name: string; readonly value: Expr }
  | { readonly op: "store"; readonly address: Expr; readonly place: Place; readonly value: Expr }
  | { readonly op: "call"; readonly callee: Callee; readonly args: readonly Expr[]; readonly results: readonly Local[] }
  | { readonly op: "tail_call"; readonly callee: Callee; readonly args: readonly Expr[] }
  | { readonly op: "if"; readonly condition: Expr; readonly then: Body; readonly otherwise: Body }
  | { readonly op: "block" | "loop"; readonly label: string; readonly body: Body }
  | { readonly op: "br"; readonly label: string; readonly condition?: Expr }
  | { readonly op: "br_table"; readonly index: Expr; readonly labels: readonly string[]; readonly otherwise: string }
  | { readonly op: "return"; readonly values: readonly Expr[] }
  | { readonly op: "unreachable" }
);

export type Body = readonly Stmt[];

/** On every path, a local other than a parameter is set before it is read. */
export interface WasmFunction {
  readonly name: string;
  readonly params: readonly Local[];
  readonly results: readonly WasmType[];
  /** Every local's `id` is below this. */
  readonly localCount: number;
  readonly body: Body;
}

export function constant(type: WasmType, value: number | bigint): Const {
  if (type === "i64") return { op: "const", type, value: BigInt.asIntN(64, BigInt(value)) };
  return { op: "const", type, value: type === "i32" ? Number(value) | 0 : value };
}

export function i32(value: number): Const {
  return constant("i32", value);
}

/** The value of an `i32` constant. */
export function known(expr: Expr): number | undefined {
  return expr.op === "const" && expr.type === "i32" ? (expr.value as number) : undefined;
}

export function isSame(a: Expr, b: Expr): boolean {
  return a === b || (a.op === "const" && b.op === "const" && a.type === b.type && Object.is(a.value, b.value));
}

export function late(compute: () => number): Expr {
  let value: number | undefined;
  return { op: "late", type: "i32", resolve: () => (value ??= compute()) };
}

export function word(offset: number): Place {
  return { storage: "i32", offset };
}

export function load(address: Expr, place: Place): Expr {
  return { op: "load", type: wasmTypeOf(place.storage), address, place };
}

export function select(condition: Expr, then: Expr, otherwise: Expr): Expr {
  const decided = known(condition);
  if (decided !== undefined) return decided ? then : otherwise;
  return { op: "select", type: then.type, args: [condition, then, otherwise] };
}

/** Enough folding that code for a known variant, size or index decides its branches as it is built. */
const FOLDS: Partial<Record<Operator, (a: number, b: number) => number | boolean>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: Math.imul,
  eqz: (a) => a === 0,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt_u: (a, b) => a >>> 0 < b >>> 0,
  ge_u: (a, b) => a >>> 0 >= b >>> 0,
};

/** An instruction of the first operand's type. */
export function apply(operator: Operator, ...args: Expr[]): Expr {
  const [a, b = 0] = args.map(known);
  const fold = FOLDS[operator];
  if (fold && args.every((arg) => known(arg) !== undefined)) return i32(Number(fold(a!, b)));
  if (args.length === 2 && known(args[1]) === (operator === "mul" ? 1 : 0) && /^(add|sub|mul)$/.test(operator)) {
    return args[0];
  }
  const family = args[0].type;
  return { op: "apply", type: /^(eq|ne$|[lg][te])/.test(operator) ? "i32" : family, family, operator, args };
}

/** An instruction that gives a `type` from an operand of another. */
export function conversion(type: WasmType, operator: Operator, operand: Expr): Expr {
  return { op: "apply", type, family: type, operator, args: [operand] };
}

export function plus(value: Expr, amount: number): Expr {
  return apply("add", value, i32(amount));
}
