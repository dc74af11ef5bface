/** Arithmetic and comparison. */
import { knownFunction, knownMethod } from "../../frontend/names/well-known.ts";
import type { ArithmeticOperator, ComparisonOperator, ExprOf } from "../../frontend/typed.ts";
import type { BinaryOperator, Value } from "../program.ts";
import { SCALARS } from "../types.ts";
import { emitCall } from "./callees.ts";
import { ORDERING } from "./derived.ts";
import { lower } from "./expressions.ts";
import type { Frame } from "./frame.ts";

const OPERATORS: Readonly<Record<ArithmeticOperator | ComparisonOperator, BinaryOperator>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "%": "rem",
  "&": "and",
  "|": "or",
  "^": "xor",
  "<<": "shl",
  ">>": "shr",
  "==": "eq",
  "!=": "ne",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
};

export function lowerArithmetic(frame: Frame, expr: ExprOf<"arithmetic">): Value {
  const { operator, span } = expr;
  const left = lower(frame, expr.left);
  const type = frame.typeOf(left);
  const right = frame.convert(lower(frame, expr.right), type);
  const isFloat = type.kind === "scalar" && type.family === "float";
  if (operator === "%" && isFloat) {
    // The remainder is exact, so going through `f64` loses nothing.
    const operands = [left, right].map((value) => frame.convert(value, SCALARS.f64));
    return frame.convert(
      emitCall(frame, knownFunction(frame.session.world, "float_rem"), [], operands, {
        site: () => frame.site(span),
      })[0],
      type,
    );
  }
  const mayBeZero = expr.right.kind !== "integer" || expr.right.value === 0n;
  if ((operator === "/" || operator === "%") && !isFloat && mayBeZero)
    frame.emitMany({ op: "check_divisor" }, [right, frame.site(span)], []);
  return frame.binary(OPERATORS[operator], left, right);
}

/** Numbers compare directly, in generic code too, which keeps floats to IEEE 754. */
export function lowerComparison(frame: Frame, { operator, left, right, span }: ExprOf<"compare">): Value {
  const [a, b] = [lower(frame, left), lower(frame, right)];
  if (frame.typeOf(a).kind === "scalar") return frame.binary(OPERATORS[operator], a, b);
  const { world } = frame.session;
  const isEquality = operator === "==" || operator === "!=";
  const method = isEquality ? knownMethod(world, "Eq", "eq") : knownMethod(world, "Ord", "compare");
  frame.blame(span);
  const [answer] = emitCall(frame, method, [frame.concrete(left.type)], [a, b], { site: () => frame.site(span) });
  if (!isEquality) return frame.binary(OPERATORS[operator], frame.tag(answer), frame.int(ORDERING.equal));
  return operator === "==" ? answer : frame.emit({ op: "unary", operator: "not" }, [answer], SCALARS.bool);
}
