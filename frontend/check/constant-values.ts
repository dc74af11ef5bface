/** The values of constants that are plain integer arithmetic, which lets patterns treat them as literals. */
import { memoize } from "../memoize.ts";
import type { ConstDecl } from "../names/declarations.ts";
import type { ArithmeticOperator, Expr } from "../typed.ts";
import { numberFamily, resolve, valueRange, type Type } from "../types/type.ts";
import { bodyOf } from "./bodies.ts";

const inProgress = new WeakSet<ConstDecl>();

const valueOfConstant = memoize((decl: ConstDecl): Expr | undefined => {
  const body = bodyOf(decl);
  if (!body || body.failed || inProgress.has(decl)) return undefined;
  inProgress.add(decl);
  const value = evaluate(body.routine.body);
  return value === undefined
    ? asLiteral(body.routine.body)
    : { kind: "integer", value, type: body.routine.result, span: decl.syntax };
});

/** The literal that a constant amounts to, if it does; any other expression as it is. */
export function asLiteral(value: Expr): Expr {
  return value.kind === "constant" ? (valueOfConstant(value.decl) ?? value) : value;
}

const OPERATIONS: Readonly<Record<ArithmeticOperator, (a: bigint, b: bigint, bits: bigint) => bigint | undefined>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? undefined : a / b),
  "%": (a, b) => (b === 0n ? undefined : a % b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b, bits) => a << (b & (bits - 1n)),
  ">>": (a, b, bits) => a >> (b & (bits - 1n)),
};

function evaluate(expr: Expr): bigint | undefined {
  const literal = asLiteral(expr);
  if (literal.kind === "integer") return literal.value;
  if (expr.kind === "block") return expr.statements.length === 0 ? evaluate(expr.result) : undefined;
  const type: Type = resolve(expr.type);
  if (type.kind !== "primitive" || numberFamily(type) !== "integer") return undefined;
  const bits = Number(type.name.slice(1));
  const wrap = (value?: bigint): bigint | undefined =>
    value && (valueRange(type)[0] < 0n ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value));
  if (expr.kind === "convert") return expr.how === "number" ? wrap(evaluate(expr.operand)) : undefined;
  if (expr.kind === "unary") {
    const operand = evaluate(expr.operand);
    return operand === undefined ? undefined : wrap(expr.operator === "-" ? -operand : ~operand);
  }
  if (expr.kind !== "arithmetic") return undefined;
  const [left, right] = [evaluate(expr.left), evaluate(expr.right)];
  return left === undefined || right === undefined
    ? undefined
    : wrap(OPERATIONS[expr.operator](left, right, BigInt(bits)));
}
