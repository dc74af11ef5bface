/** Algebraic laws of integers and `bool`. Floats obey none of them. */
import type { BinaryOperator, Constant } from "../../program.ts";
import type { ScalarType } from "../../types.ts";

/** What an operation reduces to: its left operand, or a small constant of its result type. */
type Reduction = "left" | 0 | 1;

type Laws = Partial<Record<BinaryOperator, Reduction>>;

const WITH_ITSELF: Laws = { and: "left", or: "left", sub: 0, xor: 0, eq: 1, le: 1, ge: 1, ne: 0, lt: 0, gt: 0 };
const SHIFTS: Laws = { shl: "left", shr: "left", rotl: "left", rotr: "left" };
const WITH_ZERO: Laws = { ...SHIFTS, add: "left", sub: "left", or: "left", xor: "left", mul: 0, and: 0 };
const WITH_ONE: Laws = { mul: "left", div: "left", rem: 0 };
const WITH_FALSE: Laws = { or: "left", xor: "left", ne: "left", and: 0 };
const WITH_TRUE: Laws = { and: "left", eq: "left", or: 1 };

export function reduce(operator: BinaryOperator, type: ScalarType, right: Constant | "same"): Reduction | undefined {
  if (type.family === "float") return undefined;
  if (right === "same") return WITH_ITSELF[operator];
  if (type.family === "bool") return (right === 0 ? WITH_FALSE : WITH_TRUE)[operator];
  if (Number(right) === 0) return WITH_ZERO[operator];
  return Number(right) === 1 ? WITH_ONE[operator] : undefined;
}

/** The operator that gives the same result with its operands exchanged, for floats too. */
export const MIRRORED: Partial<Record<BinaryOperator, BinaryOperator>> = {
  add: "add",
  mul: "mul",
  and: "and",
  or: "or",
  xor: "xor",
  eq: "eq",
  ne: "ne",
  lt: "gt",
  le: "ge",
  gt: "lt",
  ge: "le",
};
