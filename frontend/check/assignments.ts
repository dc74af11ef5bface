/** `place = value` and `place op= value`. */
import { labelAt } from "../names/declarations.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr, Local } from "../typed.ts";
import { BOOL, UNIT } from "../types/type.ts";
import { checked } from "./arguments.ts";
import { coerce, expectType } from "./coerce.ts";
import { invalid, readLocal, temporary, type Context, type Expected } from "./context.ts";
import { check, infer } from "./expressions.ts";
import { whenKnown } from "./obligations.ts";
import { applyOperator, operandOf, type Operand } from "./operators.ts";
import { requireWritable } from "./places.ts";

export function inferAssignment(cx: Context, span: ast.ExprOf<"assign">): Expr {
  const { operator } = span;
  const place = infer(cx, span.target);
  const origin = place.kind === "local" ? place.local.span : place.span;
  const expected: Expected = {
    type: place.type,
    because: labelAt(cx.module, origin, "the place has that type"),
  };
  requireWritable(cx, place, !operator);
  if (!operator) return { kind: "assign", place, value: check(cx, span.value, expected), type: UNIT, span };
  if (operator.text === "&&" || operator.text === "||") {
    expectType(cx, place.span, place.type, { type: BOOL });
    return {
      kind: "logical-assign",
      operator: operator.text,
      place,
      value: check(cx, span.value, { type: BOOL }),
      type: UNIT,
      span,
    };
  }
  return whenKnown(cx, place, span, () => {
    // The right side runs before the place is read, so the operator gets both from variables.
    const current = temporary(cx, place.type, place.span);
    let right: { value: Expr; operand: Local } | undefined;
    const operand: Operand = {
      ...operandOf(span.value),
      infer(inner, wanted) {
        const value = infer(cx, span.value, wanted);
        right = { value, operand: temporary(cx, value.type, value.span) };
        return readLocal(inner, right.operand, value.span);
      },
    };
    const result = applyOperator(cx, operator, checked(readLocal(cx, current, place.span)), operand, span, expected);
    return whenKnown(cx, right ? { type: UNIT, span } : result, span, () =>
      right
        ? { kind: "update", place, current, ...right, result: coerce(cx, result, expected), type: UNIT, span }
        : invalid(cx, span),
    );
  });
}
