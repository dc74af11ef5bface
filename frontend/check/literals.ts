/** Numbers, text and f-strings. */
import { knownMethod, knownTrait } from "../names/well-known.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr } from "../typed.ts";
import { quoted } from "../types/show.ts";
import {
  CHAR,
  F64,
  I32,
  numberFamily,
  primitiveNamed,
  PRIMITIVES,
  resolve,
  STR,
  valueRange,
  type Type,
} from "../types/type.ts";
import { callFunction, callKnown } from "./calls.ts";
import { convert, describe } from "./coerce.ts";
import { bool, fail, type Context, type Expected } from "./context.ts";
import { infer } from "./expressions.ts";
import { whenKnown } from "./obligations.ts";

export function inferLiteral(cx: Context, literal: ast.Literal, expected?: Expected): Expr {
  switch (literal.kind) {
    case "bool":
      return bool(literal.value, literal);
    case "char":
      return { kind: "integer", value: BigInt(literal.value), type: CHAR, span: literal };
    case "string":
      return text(literal.value, literal);
    default:
      return inferNumber(cx, literal, expected);
  }
}

function inferNumber(cx: Context, literal: ast.ExprOf<"int" | "float">, expected?: Expected): Expr {
  const wanted = expected && cx.inference.known(expected.type);
  const candidates = wanted?.kind === "union" ? wanted.members : wanted ? [wanted] : [];
  const families = candidates.map(numberFamily);
  const family =
    literal.kind === "float" || (families.includes("float") && !families.includes("integer")) ? "float" : "integer";
  const given = literal.suffix
    ? primitiveNamed(literal.suffix)
    : wanted && numberFamily(wanted) === family
      ? wanted
      : undefined;
  const type = given ?? cx.inference.freshNumber(family);
  cx.body.finalChecks.push(() => checkRange(cx, literal, resolve(type)));
  return numberFamily(type) === "float"
    ? { kind: "float", text: literal.value, type, span: literal }
    : { kind: "integer", value: BigInt(literal.value), type, span: literal };
}

function checkRange(cx: Context, literal: ast.ExprOf<"int" | "float">, type: Type): void {
  if (type.kind !== "primitive") return;
  if (numberFamily(type) === "float") {
    const value = type.name === "f32" ? Math.fround(Number(literal.value)) : Number(literal.value);
    if (!Number.isFinite(value))
      fail(cx, "literal-range", literal, `this number is too large for ${quoted(type)}`, {
        hint: `for infinity, write \`${type.name}.INFINITY\``,
      });
    return;
  }
  const [least, greatest] = valueRange(type);
  const value = BigInt(literal.value);
  if (value >= least && value <= greatest) return;
  const roomy = (["i32", "i64", "u64"] as const).find(
    (name) => value >= valueRange(PRIMITIVES[name])[0] && value <= valueRange(PRIMITIVES[name])[1],
  );
  fail(cx, "literal-range", literal, `this number does not fit ${quoted(type)}, which holds ${least} to ${greatest}`, {
    hint: roomy && `it would fit \`${roomy}\`; a suffix gives a literal its type, as in \`1${roomy}\``,
  });
}

export function text(value: string, span: Span): Expr {
  return { kind: "string", value, type: STR, span };
}

export function integer(value: number, span: Span): Expr {
  return { kind: "integer", value: BigInt(value), type: I32, span };
}

export function inferFormat(cx: Context, format: ast.ExprOf<"format">): Expr {
  const parts = format.parts.map((part) => (typeof part === "string" ? text(part, format) : interpolate(cx, part)));
  return { kind: "concat", parts, type: STR, span: format };
}

const MOST_DIGITS = 100;
const WIDEST_FIELD = 1_000_000;

function interpolate(cx: Context, hole: ast.Interpolation): Expr {
  const value = infer(cx, hole.value);
  const { precision, style, width } = hole;
  const shown = (): Expr =>
    callFunction(cx, knownMethod(cx.world, "Show", style === "?" ? "inspect" : "show"), [value], hole, "an f-string");
  if (precision === undefined && width === undefined && style !== "x" && style !== "b") return shown();
  if ((precision ?? 0) > MOST_DIGITS || (width ?? 0) > WIDEST_FIELD) {
    return fail(cx, "limit", hole, `a format has at most ${MOST_DIGITS} decimals and a width of ${WIDEST_FIELD}`);
  }
  return whenKnown(cx, value, hole, (type) => {
    if (type.kind === "error") return value;
    const family = numberFamily(type);
    const needs = (what: string, format: string): Expr =>
      fail(cx, "type-mismatch", hole.value, `the format \`${format}\` is for ${what}, but this is ${describe(type)}`);
    let digits: Expr;
    if (style === "x" || style === "b") {
      if (family !== "integer") return needs("integers", style);
      if (precision !== undefined) return needs("floats", `.${precision}`);
      digits = callKnown(cx, "format_radix", [value, integer(style === "x" ? 16 : 2, hole)], hole);
    } else if (precision !== undefined) {
      if (!family) return needs("numbers", `.${precision}`);
      digits = callKnown(cx, "format_fixed", [convert("number", value, F64), integer(precision, hole)], hole);
    } else {
      digits = shown();
    }
    if (width === undefined) return digits;
    const isNumber =
      family !== undefined || cx.solver.mayHold({ trait: knownTrait(cx.world, "Num"), self: type, args: [] });
    if (hole.zeroPad && hole.align !== "<") {
      return isNumber
        ? callKnown(cx, "format_zero_padded", [digits, integer(width, hole)], hole)
        : needs("numbers", `0${width}`);
    }
    const toRight = hole.align ? hole.align === ">" : isNumber;
    return callKnown(cx, "format_padded", [digits, integer(width, hole), bool(toRight, hole)], hole);
  });
}
