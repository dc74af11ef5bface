/**
 * The entry to expression checking, which is bidirectional: the expected type flows in, and is a mere hint to a leaf,
 * but is demanded of each branch of a block, `if` or `match`, so that each converts by itself.
 */
import { report } from "../names/declarations.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr } from "../typed.ts";
import { isNever, isUnit, STR, UNIT } from "../types/type.ts";
import { inferAssignment } from "./assignments.ts";
import { inferBlock } from "./blocks.ts";
import { inferIf, inferMatch, inferReturn, inferTry } from "./branches.ts";
import { callKnown, inferCall } from "./calls.ts";
import { inferCast } from "./casts.ts";
import { coerce, convert } from "./coerce.ts";
import { inferArray, inferMap, inferTuple } from "./collections.ts";
import { invalid, type Context, type Expected } from "./context.ts";
import { inferDo } from "./do-blocks.ts";
import { inferIndex } from "./fields.ts";
import { droppedValueProblem } from "./hints.ts";
import { inferLambda, inferPlaceholder, inferSection } from "./lambdas.ts";
import { inferFormat, inferLiteral } from "./literals.ts";
import { inferFor, inferJump, inferLoop } from "./loops.ts";
import { inferMacro, inferQuote } from "./macros.ts";
import { inferBinary, inferUnary } from "./operators.ts";
import { inferPath } from "./paths.ts";

export function infer(cx: Context, expr: ast.Expr, expected?: Expected): Expr {
  switch (expr.kind) {
    case "int":
    case "float":
    case "bool":
    case "char":
    case "string":
      return inferLiteral(cx, expr, expected);
    case "format":
      return inferFormat(cx, expr);
    case "name":
    case "member":
      return inferPath(cx, expr, expected);
    case "call":
      return inferCall(cx, expr, expected);
    case "index":
      return inferIndex(cx, expr);
    case "try":
      return inferTry(cx, expr);
    case "unary":
      return inferUnary(cx, expr, expected);
    case "binary":
      return inferBinary(cx, expr, expected);
    case "cast":
      return inferCast(cx, expr);
    case "assign":
      return inferAssignment(cx, expr);
    case "group":
      return infer(cx, expr.inner, expected);
    case "tuple":
      return inferTuple(cx, expr, expected);
    case "array":
      return inferArray(cx, expr, expected);
    case "map":
      return inferMap(cx, expr, expected);
    case "lambda":
      return inferLambda(cx, expr, expected);
    case "section":
      return inferSection(cx, expr, expected);
    case "placeholder":
      return inferPlaceholder(cx, expr);
    case "block":
      return inferBlock(cx, expr, expected);
    case "if":
      return inferIf(cx, expr, expected);
    case "match":
      return inferMatch(cx, expr, expected);
    case "while":
    case "loop":
      return inferLoop(cx, expr);
    case "for":
      return inferFor(cx, expr);
    case "break":
    case "continue":
      return inferJump(cx, expr);
    case "return":
      return inferReturn(cx, expr);
    case "do":
      return inferDo(cx, expr, expected);
    case "todo":
      report(cx.module, "hole", expr, "`???` stands for code that is not written yet, and panics when reached");
      return callKnown(cx, "panic", [{ kind: "string", value: "reached a `???`", type: STR, span: expr }], expr);
    case "macro":
      return inferMacro(cx, expr, expected);
    case "quote":
      return inferQuote(cx, expr);
    case "invalid":
      return invalid(cx, expr);
  }
}

export function check(cx: Context, expr: ast.Expr, expected: Expected): Expr {
  return coerce(cx, infer(cx, expr, expected), expected);
}

export function isBranching(expr: ast.Expr): boolean {
  return expr.kind === "group"
    ? isBranching(expr.inner)
    : expr.kind === "block" || expr.kind === "if" || expr.kind === "match";
}

/** The value of a block, an arm or a lambda: where `()` is expected, it is dropped. */
export function checkResult(cx: Context, expr: ast.Expr, expected: Expected): Expr {
  if (!isUnit(cx.inference.known(expected.type))) return check(cx, expr, expected);
  return coerce(cx, checkStatement(cx, expr), expected);
}

/** An expression whose value is dropped. Its type is `()`, or `never`. */
export function checkStatement(cx: Context, expr: ast.Expr): Expr {
  const value = infer(cx, expr, isBranching(expr) ? { type: UNIT } : undefined);
  if (isUnit(value.type) || isNever(value.type)) return value;
  cx.body.discarded.add(value);
  cx.body.finalChecks.push(() => {
    const problem = cx.body.failed ? undefined : droppedValueProblem(value);
    if (problem) report(cx.module, "unused-result", expr, problem.message, { hint: problem.hint });
  });
  return convert("discard", value, UNIT);
}
