/** Numbers, arrays and joined text. */
import { memoize } from "../../frontend/memoize.ts";
import type { Expr, ExprOf } from "../../frontend/typed.ts";
import { PRIMITIVES, resolve } from "../../frontend/types/type.ts";
import type { Constant, Value } from "../program.ts";
import { lower } from "./expressions.ts";
import type { Frame } from "./frame.ts";

type NumberLiteral = ExprOf<"integer" | "float">;

/** A longer literal is built one element at a time, so that its elements are never all live at once. */
const MOST_OPERANDS = 32;

export function constantOf(literal: NumberLiteral): Constant {
  const type = resolve(literal.type);
  if (literal.kind === "float") return type === PRIMITIVES.f32 ? nearestF32(literal.text) : Number(literal.text);
  return type === PRIMITIVES.i64 || type === PRIMITIVES.u64 ? literal.value : Number(literal.value);
}

/** Rounding to `f64` first goes wrong only if that lands exactly between two `f32`s; then the digits decide. */
function nearestF32(text: string): number {
  const double = Number(text);
  const rounded = Math.fround(double);
  const other = 2 * double - rounded;
  if (double === rounded || Math.fround(other) !== other) return rounded;
  const [, whole = "", fraction = "", power = "0"] = /^-?(\d*)\.?(\d*)(?:e(.*))?$/i.exec(text) ?? [];
  const exponent = BigInt(power) - BigInt(fraction.length);
  const scale = 200;
  const written = (BigInt(whole + fraction) << BigInt(scale)) * 10n ** (exponent > 0n ? exponent : 0n);
  const midpoint = BigInt(Math.abs(double) * 2 ** scale) * 10n ** (exponent < 0n ? -exponent : 0n);
  if (written === midpoint) return rounded;
  return written > midpoint === Math.abs(other) > Math.abs(rounded) ? other : rounded;
}

function isNumber(expr: Expr): expr is NumberLiteral {
  return expr.kind === "integer" || expr.kind === "float";
}

export function isStaticArray({ elements }: ExprOf<"array">): boolean {
  return elements.length > 0 && elements.every(({ value }) => isNumber(value));
}

const staticValues = memoize(({ elements }: ExprOf<"array">): Constant[] =>
  elements
    .map(({ value }) => value)
    .filter(isNumber)
    .map(constantOf),
);

export function lowerArray(frame: Frame, expr: ExprOf<"array">): Value {
  const { elements } = expr;
  const type = frame.irType(expr.type);
  if (isStaticArray(expr)) return frame.emit({ op: "const_array", values: staticValues(expr) }, [], type);
  if (elements.length <= MOST_OPERANDS && !elements.some(({ spread }) => spread)) {
    return frame.emit(
      { op: "array_new" },
      elements.map(({ value }) => lower(frame, value)),
      type,
    );
  }
  // Starting from a leading spread extends that array in place, if nothing else holds it.
  const [first, ...rest] = elements;
  let array = first.spread ? lower(frame, first.value) : frame.emptyArray(type, frame.int(elements.length));
  for (const { spread, value } of first.spread ? rest : elements) {
    const part = lower(frame, value);
    array = spread ? frame.append(array, part) : frame.emit({ op: "array_push" }, [array, part], type);
  }
  return array;
}

export function lowerConcat(frame: Frame, { parts, type }: ExprOf<"concat">): Value {
  const texts = parts.map((part) => lower(frame, part));
  if (texts.length <= 1) return texts[0] ?? frame.text("");
  // The mask keeps an overflowing total from turning negative; the appends then run out of memory.
  const lengths = texts.map((text) => frame.length(text));
  const total = frame.binary(
    "and",
    lengths.reduce((sum, length) => frame.binary("add", sum, length)),
    frame.int(2 ** 31 - 1),
  );
  return texts.reduce(
    (joined, text, index) => frame.append(joined, text, frame.int(0), lengths[index]),
    frame.emptyArray(frame.irType(type), total),
  );
}
