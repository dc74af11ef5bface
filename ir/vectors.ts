/** The operators on 128-bit vectors, and their types. They are those that WebAssembly has an instruction for. */
import type { Signature } from "./operations.ts";
import { SCALARS, vectorOf, type ScalarType, type Type, type VectorType } from "./types.ts";

type Rule = (vector: VectorType, result: Type) => Signature | undefined;
type Lanes = (lane: ScalarType) => boolean;

const { i32, bool } = SCALARS;

const any: Lanes = () => true;
const isFloat: Lanes = ({ family }) => family === "float";
const isInteger: Lanes = (lane) => !isFloat(lane);
const isOrdered: Lanes = ({ name }) => name !== "u64";

function laneWise(operands: number, has: Lanes): Rule {
  return (vector) => (has(vector.lane) ? gives(vector, ...new Array<Type>(operands).fill(vector)) : undefined);
}

function gives(result: Type, ...args: Type[]): Signature {
  return { args, results: [result] };
}

function between(operands: number, allows: (from: ScalarType, to: ScalarType) => boolean): Rule {
  return (vector, result) =>
    result.kind === "vector" && allows(vector.lane, result.lane)
      ? gives(result, ...new Array<Type>(operands).fill(vector))
      : undefined;
}

const shift: Rule = (vector) => (isInteger(vector.lane) ? gives(vector, vector, i32) : undefined);
const widen = between(1, (from, to) => isInteger(from) && to.family === from.family && to.bits === 2 * from.bits);

/** Lane by lane, each means what the scalar operator of its name does, unless it says otherwise. */
const RULES = {
  add: laneWise(2, any),
  sub: laneWise(2, any),
  mul: laneWise(2, ({ bits }) => bits > 8),
  div: laneWise(2, isFloat),
  add_saturating: laneWise(2, ({ bits }) => bits <= 16),
  sub_saturating: laneWise(2, ({ bits }) => bits <= 16),
  /** As `Math.min` and `Math.max`: a NaN wins. */
  min: laneWise(2, (lane) => isFloat(lane) || lane.bits < 64),
  max: laneWise(2, (lane) => isFloat(lane) || lane.bits < 64),
  neg: laneWise(1, any),
  abs: laneWise(1, ({ family }) => family !== "unsigned"),
  sqrt: laneWise(1, isFloat),
  floor: laneWise(1, isFloat),
  ceil: laneWise(1, isFloat),
  trunc: laneWise(1, isFloat),
  /** `(vector, count)` */
  shl: shift,
  shr: shift,

  /** On bits, whatever the lanes. `select` takes those of its second operand where its first has ones. */
  and: laneWise(2, any),
  or: laneWise(2, any),
  xor: laneWise(2, any),
  not: laneWise(1, any),
  select: laneWise(3, any),

  /** They give a *mask*: a vector of the same type, each of whose lanes is all ones or all zeros. */
  eq: laneWise(2, any),
  ne: laneWise(2, any),
  lt: laneWise(2, isOrdered),
  le: laneWise(2, isOrdered),
  gt: laneWise(2, isOrdered),
  ge: laneWise(2, isOrdered),
  /** Whether any lane, or each, has a bit set. */
  any: (vector) => gives(bool, vector),
  all: (vector) => gives(bool, vector),
  /** Bit `n` is the top bit of lane `n`. */
  bitmask: (vector) => gives(i32, vector),

  splat: (vector) => gives(vector, vector.lane),
  /** `(vector, index)` and `(vector, index, lane)`, where an index that is out of range stands for any lane. */
  extract: (vector) => gives(vector.lane, vector, i32),
  replace: (vector) => gives(vector, vector, i32, vector.lane),

  /** The same bits. */
  cast: between(1, () => true),
  /** As the scalar `convert`, between `f32` and the integers of its width. */
  convert: between(1, (from, to) => from.bits === 32 && to.bits === 32 && isFloat(from) !== isFloat(to)),
  /** The first or the second half of the lanes, each twice as wide. */
  widen_low: widen,
  widen_high: widen,
  /** The lanes of both operands, each half as wide, and clamped to that type's range. */
  narrow: between(2, (from, to) => from.family === "signed" && from.bits <= 32 && from.bits === 2 * to.bits),
  /** Likewise from 64 bits, but wrapped. */
  wrap: between(2, (from, to) => isInteger(from) && isInteger(to) && from.bits === 64 && to.bits === 32),
} satisfies Record<string, Rule>;

export type VectorOperator = keyof typeof RULES;

export const VECTOR_OPERATORS = Object.keys(RULES) as VectorOperator[];

/** `vector` is the type of the first operand or, for `splat`, of the result. Nothing if there is no such operation. */
export function vectorSignature(operator: VectorOperator, vector: VectorType, result: Type): Signature | undefined {
  return RULES[operator](vector, result);
}

/** The vector that `array_load` gives from such elements. A `bool` is a byte. */
export function vectorOfElements(element: Type): VectorType | undefined {
  return element.kind === "scalar" ? vectorOf(element === bool ? SCALARS.u8 : element) : undefined;
}
