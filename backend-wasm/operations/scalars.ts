/** Arithmetic and conversions. Operands are constants or locals, so they may be repeated. */
import type { BinaryOperator, UnaryOperator } from "../../ir/program.ts";
import type { ScalarType } from "../../ir/types.ts";
import type { Code } from "../code/code.ts";
import { apply, constant, conversion, i32, known, plus, select, wasmTypeOf } from "../code/tree.ts";
import type { Expr, WasmType } from "../code/tree.ts";
import { storageOf } from "../memory/layout.ts";

export function wasmTypeOfScalar(type: ScalarType): WasmType {
  return wasmTypeOf(storageOf(type));
}

function signOf(type: ScalarType): "s" | "u" {
  return type.family === "signed" ? "s" : "u";
}

function lowBits(type: ScalarType, value: Expr): Expr {
  return apply("and", value, i32(2 ** type.bits - 1));
}

/** Brings any 32 bits into the range of a narrow type. */
export function normalise(type: ScalarType, value: Expr): Expr {
  if (type.bits >= 32) return value;
  if (type.family === "bool") return apply("ne", value, i32(0));
  return type.family === "signed" ? apply(type.bits === 8 ? "extend8_s" : "extend16_s", value) : lowBits(type, value);
}

export function binary(code: Code, operator: BinaryOperator, type: ScalarType, a: Expr, b: Expr): Expr {
  const isNarrow = type.bits < 32;
  const count = (): Expr => (isNarrow ? apply("and", b, i32(type.bits - 1)) : b);
  switch (operator) {
    case "add":
    case "sub":
    case "mul":
      return normalise(type, apply(operator, a, b));
    case "and":
    case "or":
    case "xor":
    case "eq":
    case "ne":
      return apply(operator, a, b);
    case "lt":
    case "le":
    case "gt":
    case "ge":
      return apply(type.family === "float" ? operator : `${operator}_${signOf(type)}`, a, b);
    case "div":
      return divide(code, type, a, b);
    case "rem":
      return apply(`rem_${signOf(type)}`, a, b);
    case "shl":
      return normalise(type, apply("shl", a, count()));
    case "shr":
      return apply(`shr_${signOf(type)}`, a, count());
    case "rotl":
    case "rotr": {
      if (!isNarrow) return apply(operator, a, b);
      // With the value repeated across the word, rotating the word rotates each copy.
      const repeated = apply("mul", lowBits(type, a), i32(type.bits === 8 ? 0x01010101 : 0x00010001));
      return normalise(type, apply(operator, repeated, b));
    }
  }
}

function divide(code: Code, type: ScalarType, a: Expr, b: Expr): Expr {
  if (type.family !== "signed") return apply(type.family === "float" ? "div" : "div_u", a, b);
  if (type.bits < 32) return normalise(type, apply("div_s", a, b));
  if (b.op === "const") return Number(b.value) === -1 ? negate(a) : apply("div_s", a, b);
  // Wasm traps on `MIN / -1`.
  const quotient = code.local(a.type);
  code.when(
    apply("eq", b, constant(b.type, -1)),
    () => code.set(quotient, negate(a)),
    () => code.set(quotient, apply("div_s", a, b)),
  );
  return quotient;
}

function negate(value: Expr): Expr {
  return apply("sub", constant(value.type, 0), value);
}

export function unary(operator: UnaryOperator, type: ScalarType, value: Expr): Expr {
  const isNarrow = type.bits < 32;
  const isFloat = type.family === "float";
  switch (operator) {
    case "neg":
      return isFloat ? apply("neg", value) : normalise(type, negate(value));
    case "not":
      if (type.family === "bool") return apply("eqz", value);
      return apply(
        "xor",
        value,
        constant(value.type, isNarrow && type.family === "unsigned" ? 2 ** type.bits - 1 : -1),
      );
    case "clz":
      return isNarrow ? plus(apply("clz", lowBits(type, value)), type.bits - 32) : apply("clz", value);
    case "ctz":
      return apply("ctz", isNarrow ? apply("or", value, i32(2 ** type.bits)) : value);
    case "popcnt":
      return apply("popcnt", isNarrow ? lowBits(type, value) : value);
    case "abs":
      if (isFloat) return apply("abs", value);
      if (type.family !== "signed") return value;
      return normalise(type, select(apply("lt_s", value, constant(value.type, 0)), negate(value), value));
    case "sqrt":
    case "floor":
    case "ceil":
    case "trunc":
      return isFloat ? apply(operator, value) : value;
  }
}

export function convert(code: Code, from: ScalarType, to: ScalarType, value: Expr): Expr {
  const target = wasmTypeOfScalar(to);
  if (from.family === "float") {
    if (to.family !== "float")
      return saturate(code, to, conversion(target, `trunc_${signOf(to)}_sat.${value.type}`, value));
    return from === to ? value : conversion(target, target === "f64" ? "promote" : "demote", value);
  }
  if (to.family === "float") return conversion(target, `convert_${signOf(from)}.${value.type}`, value);
  if (target === "i64") return value.type === "i64" ? value : conversion("i64", `extend_${signOf(from)}`, value);
  const fits = from === to || (from.bits < to.bits && (from.family !== "signed" || to.family === "signed"));
  return fits ? value : normalise(to, value.type === "i64" ? conversion("i32", "wrap", value) : value);
}

function saturate(code: Code, type: ScalarType, wide: Expr): Expr {
  if (type.bits >= 32) return wide;
  const value = code.hold(wide);
  const most = i32(2 ** (type.family === "signed" ? type.bits - 1 : type.bits) - 1);
  const capped = select(apply(`gt_${signOf(type)}`, value, most), most, value);
  const least = i32(~known(most)!);
  return type.family === "signed" ? select(apply("lt_s", value, least), least, capped) : capped;
}
