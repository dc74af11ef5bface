/** Operators: built in on numbers and `bool`, by `Eq` and `Ord` for comparisons, and otherwise methods. */
import { memoize } from "../memoize.ts";
import { labelAt } from "../names/declarations.ts";
import { variantsInScope } from "../names/lookup.ts";
import { knownFunction, knownMethod, knownTrait, knownType } from "../names/well-known.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import type { ArithmeticOperator, ComparisonOperator, Expr } from "../typed.ts";
import { BOOL, isNever, numberFamily, PRIMITIVES, resolve, STR, type Type } from "../types/type.ts";
import { abandon, actualOf, checked, type Actual } from "./arguments.ts";
import { apply, callFunction, constructorCallable, functionCallable } from "./calls.ts";
import { coerce, describe } from "./coerce.ts";
import { fail, invalid, type Context, type Expected } from "./context.ts";
import { check, infer } from "./expressions.ts";
import { operatorHint } from "./hints.ts";
import { callMethod, hasMethod } from "./method-calls.ts";
import { hasOwnOperator } from "./method-lookup.ts";
import { requireBound, whenKnown } from "./obligations.ts";

export interface Operand extends Actual {
  /** Made of number literals alone, so it takes its type from the other side. */
  readonly literal?: "integer" | "float";
}

const ARITHMETIC: readonly string[] = ["+", "-", "*", "/", "%"];
const BITWISE: readonly string[] = ["&", "|", "^"];
const SHIFTS: readonly string[] = ["<<", ">>"];
const COMPARISONS: readonly string[] = ["==", "!=", "<", "<=", ">", ">="];

function literalFamily(expr: ast.Expr): Operand["literal"] {
  if (expr.kind === "int" || expr.kind === "float")
    return expr.suffix ? undefined : expr.kind === "int" ? "integer" : "float";
  if (expr.kind === "group") return literalFamily(expr.inner);
  return expr.kind === "unary"
    ? literalFamily(expr.operand)
    : expr.kind === "binary"
      ? combinedFamily(expr)
      : undefined;
}

const combinedFamily = memoize(({ operator: { text }, left, right }: ast.ExprOf<"binary">): Operand["literal"] => {
  if (SHIFTS.includes(text)) return literalFamily(left);
  const second = ARITHMETIC.includes(text) || BITWISE.includes(text) ? literalFamily(right) : undefined;
  const first = second && literalFamily(left);
  return first && (first === "float" ? first : second);
});

export function operandOf(expr: ast.Expr): Operand {
  const { span, lambda, infer } = actualOf(expr);
  return { span, lambda, infer, literal: literalFamily(expr) };
}

export function inferBinary(cx: Context, expr: ast.ExprOf<"binary">, expected?: Expected): Expr {
  const operator = expr.operator.text;
  if (
    COMPARISONS.includes(operator) &&
    expr.left.kind === "name" &&
    (variantsInScope(cx.module).get(expr.left.name.text)?.length ?? 0) > 1
  ) {
    // Only the right side can tell which enum's variant this is.
    const right = infer(cx, expr.right);
    return combine(cx, expr.operator, infer(cx, expr.left, { type: right.type }), checked(right), expr);
  }
  if (operator !== "&&" && operator !== "||")
    return applyOperator(cx, expr.operator, operandOf(expr.left), operandOf(expr.right), expr, expected);
  return {
    kind: "logical",
    operator,
    left: check(cx, expr.left, { type: BOOL }),
    right: check(cx, expr.right, { type: BOOL }),
    type: BOOL,
    span: expr,
  };
}

export function applyOperator(
  cx: Context,
  name: ast.Name,
  left: Operand,
  right: Operand,
  span: Span,
  expected?: Expected,
): Expr {
  const operator = name.text;
  if (operator === "::") return cons(cx, name, left, right, span, expected);
  if (operator.endsWith(":")) return operatorMethod(cx, name, right.infer(cx), left, span, expected, true);
  const isComparison = COMPARISONS.includes(operator);
  const isRange = operator === ".." || operator === "..=";
  const hint =
    !isComparison && !isRange && expected && numberFamily(cx.inference.known(expected.type)) ? expected : undefined;

  const followsRight = right.literal ? left.literal === "integer" && right.literal === "float" : left.literal;
  if (followsRight && !SHIFTS.includes(operator)) {
    const second = right.infer(cx, right.literal && hint);
    const other = cx.inference.known(second.type);
    const first = left.infer(cx, numberFamily(other) || other.kind === "union" ? { type: other } : hint);
    return combine(cx, name, first, checked(second), span, expected);
  }
  const leftHint = left.literal ? hint : operator === "++" ? expected : undefined;
  return combine(cx, name, left.infer(cx, leftHint), right, span, expected);
}

function sameAsLeft(cx: Context, left: Expr): Expected {
  return { type: left.type, because: labelAt(cx.module, left.span, "the other side has that type") };
}

function combine(cx: Context, name: ast.Name, left: Expr, right: Operand, span: Span, expected?: Expected): Expr {
  const operator = name.text;
  if (operator === ".." || operator === "..=") {
    const range = functionCallable(
      cx,
      knownFunction(cx.world, operator === ".." ? "range_exclusive" : "range_inclusive"),
      span,
    );
    return apply(cx, range, [checked(left), right], span, expected, "a range");
  }
  if (COMPARISONS.includes(operator)) return compare(cx, operator as ComparisonOperator, left, right, span);
  return whenKnown(cx, left, span, (type) => {
    if (isNever(type)) {
      right.infer(cx);
      return left;
    }
    const family = numberFamily(type);
    const isBuiltIn = ARITHMETIC.includes(operator)
      ? family
      : BITWISE.includes(operator)
        ? family === "integer" || type === BOOL
        : SHIFTS.includes(operator) && family === "integer";
    return isBuiltIn
      ? arithmetic(cx, name, left, right, span, expected)
      : operatorMethod(cx, name, left, right, span, expected);
  });
}

function arithmetic(cx: Context, name: ast.Name, left: Expr, right: Operand, span: Span, expected?: Expected): Expr {
  const operator = name.text as ArithmeticOperator;
  const node = (second: Expr): Expr => ({ kind: "arithmetic", operator, left, right: second, type: left.type, span });
  if (SHIFTS.includes(operator)) {
    const amount = right.infer(cx);
    return whenKnown(cx, amount, span, (type) =>
      numberFamily(type) === "integer" || type.kind === "error"
        ? node(amount)
        : fail(cx, "type-mismatch", right.span, `a shift count is an integer, but this is ${describe(type)}`),
    );
  }
  const isExtended = hasOwnOperator(cx, resolve(left.type), operator);
  const wanted = sameAsLeft(cx, left);
  const second = right.infer(cx, isExtended && !right.literal ? undefined : wanted);
  if (!isExtended) return node(coerce(cx, second, wanted));
  return whenKnown(cx, second, span, (type) =>
    type.kind === "primitive" || type.kind === "variable"
      ? node(coerce(cx, second, wanted))
      : operatorMethod(cx, name, left, checked(second), span, expected),
  );
}

/** Of two types where one converts to the other, that other has the greater breadth. */
function breadth(unresolved: Type): number {
  const type = resolve(unresolved);
  return type.kind === "union" ? type.members.length : type.kind === "tuple" && type.names ? 0 : 1;
}

export function compare(cx: Context, operator: ComparisonOperator, first: Expr, other: Actual, span: Span): Expr {
  const wanted = isNever(first.type) ? undefined : sameAsLeft(cx, first);
  const second = other.infer(cx, wanted);
  // The narrower side converts to the wider.
  const rightIsWider = !wanted || breadth(second.type) > breadth(first.type);
  const left = rightIsWider ? coerce(cx, first, { type: second.type }) : first;
  const right = rightIsWider ? second : coerce(cx, second, wanted);
  const type = resolve(left.type);
  if (!numberFamily(type) && (type.kind !== "primitive" || type === STR)) {
    const trait = knownTrait(cx.world, operator === "==" || operator === "!=" ? "Eq" : "Ord");
    requireBound(cx, { trait, self: type, args: [] }, span, `\`${operator}\``);
  }
  return { kind: "compare", operator, left, right, type: BOOL, span };
}

function operatorMethod(
  cx: Context,
  name: ast.Name,
  receiver: Expr,
  other: Actual,
  span: Span,
  expected?: Expected,
  receiverLast = false,
): Expr {
  const missing = (type: Type): void => {
    const hint = operatorHint(cx, type, name.text);
    fail(cx, "missing-impl", name, `${describe(type)} has no operator \`${name.text}\``, { hint });
  };
  return callMethod(cx, { receiver, name, actuals: [other], span, missing, receiverLast }, expected);
}

/** `::` is the constructor of `List`, unless the right side has an operator of that name. */
function cons(cx: Context, name: ast.Name, head: Operand, tail: Operand, span: Span, expected?: Expected): Expr {
  const list = knownType(cx.world, "List");
  const wanted = expected && cx.inference.known(expected.type);
  const rest = tail.infer(cx, wanted?.kind === "nominal" ? expected : undefined);
  const type = cx.inference.known(rest.type);
  if (type.kind === "error") return abandon(cx, [head], span);
  if (type.kind !== "variable" && hasMethod(cx, type, "::"))
    return operatorMethod(cx, name, rest, head, span, expected, true);
  const owner = type.kind === "nominal" && type.decl === list ? type : undefined;
  return apply(cx, constructorCallable(cx, list.variants[1], span, owner), [head, checked(rest)], span, expected);
}

export function inferUnary(cx: Context, expr: ast.ExprOf<"unary">, expected?: Expected): Expr {
  const { operator } = expr;
  const operand = infer(cx, expr.operand, literalFamily(expr.operand) ? expected : undefined);
  return whenKnown(cx, operand, expr, (type) => {
    const family = numberFamily(type);
    if (type.kind === "error") return invalid(cx, expr);
    if (operator === "!" && family !== "integer" && type !== BOOL) {
      return fail(cx, "missing-impl", expr, `\`!\` is for \`bool\` and integers, but this is ${describe(type)}`);
    }
    if (operator === "-" && !family)
      return callFunction(cx, knownMethod(cx.world, "Neg", "neg"), [operand], expr, "`-`");
    if (operator === "-") cx.body.finalChecks.push(() => rejectUnsigned(cx, resolve(type), expr));
    return { kind: "unary", operator, operand, type, span: expr };
  });
}

function rejectUnsigned(cx: Context, type: Type, span: Span): void {
  if (![PRIMITIVES.u8, PRIMITIVES.u16, PRIMITIVES.u32, PRIMITIVES.u64].some((unsigned) => unsigned === type)) return;
  fail(cx, "missing-impl", span, `${describe(type)} has no sign, so it cannot be negated`, {
    hint: "to wrap around, write `0 - x`",
  });
}
