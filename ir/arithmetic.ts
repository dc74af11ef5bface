/** The meaning of the operations on scalars. The interpreter runs these functions and constant folding applies them. */
import type { BinaryOperator, Constant, UnaryOperator } from "./program.ts";
import type { ScalarType } from "./types.ts";

type Unary = (a: Constant) => Constant;
type Binary = (a: Constant, b: Constant) => Constant;

interface Operators<T> {
  readonly binary: Partial<Record<BinaryOperator, (a: T, b: T) => T>>;
  readonly unary: Partial<Record<UnaryOperator, (a: T) => T>>;
}

const COMPARISONS: Partial<Record<BinaryOperator, Binary>> = {
  eq: (a, b) => (a === b ? 1 : 0),
  ne: (a, b) => (a !== b ? 1 : 0),
  lt: (a, b) => (a < b ? 1 : 0),
  le: (a, b) => (a <= b ? 1 : 0),
  gt: (a, b) => (a > b ? 1 : 0),
  ge: (a, b) => (a >= b ? 1 : 0),
};

export function isComparison(operator: BinaryOperator): boolean {
  return operator in COMPARISONS;
}

/** Nothing if the type lacks the operator. */
export function binaryFunction(operator: BinaryOperator, type: ScalarType): Binary | undefined {
  return COMPARISONS[operator] ?? operatorsOf(type).binary[operator];
}

/** Nothing if the type lacks the operator. */
export function unaryFunction(operator: UnaryOperator, type: ScalarType): Unary | undefined {
  return operatorsOf(type).unary[operator];
}

const operatorTables = new Map<ScalarType, Operators<number> | Operators<bigint>>();

function operatorsOf(type: ScalarType): Operators<Constant> {
  if (!operatorTables.has(type)) operatorTables.set(type, buildOperators(type));
  return operatorTables.get(type) as Operators<Constant>;
}

function buildOperators(type: ScalarType): Operators<number> | Operators<bigint> {
  if (type.family === "bool") return boolOperators();
  if (type.family === "float") return floatOperators(type);
  return type.bits === 64 ? wideOperators(type) : narrowOperators(type);
}

function boolOperators(): Operators<number> {
  return { binary: { and: (a, b) => a & b, or: (a, b) => a | b, xor: (a, b) => a ^ b }, unary: { not: (a) => a ^ 1 } };
}

/** A double has enough digits that rounding its result to `f32` gives the correctly rounded one. */
function floatOperators({ bits }: ScalarType): Operators<number> {
  const round = bits === 32 ? Math.fround : (a: number): number => a;
  return {
    binary: {
      add: (a, b) => round(a + b),
      sub: (a, b) => round(a - b),
      mul: (a, b) => round(a * b),
      div: (a, b) => round(a / b),
    },
    unary: {
      neg: (a) => -a,
      abs: Math.abs,
      sqrt: (a) => round(Math.sqrt(a)),
      floor: Math.floor,
      ceil: Math.ceil,
      trunc: Math.trunc,
    },
  };
}

function narrowWrapper({ bits, family }: ScalarType): (a: number) => number {
  const spare = 32 - bits;
  return family === "signed" ? (a) => (a << spare) >> spare : (a) => (a << spare) >>> spare;
}

function wideWrapper({ family }: ScalarType): (a: bigint) => bigint {
  return family === "signed" ? (a) => BigInt.asIntN(64, a) : (a) => BigInt.asUintN(64, a);
}

function countOnes(word: number): number {
  let count = 0;
  for (let rest = word | 0; rest !== 0; rest &= rest - 1) count++;
  return count;
}

function trailingZeros(word: number): number {
  return word === 0 ? 32 : 31 - Math.clz32(word & -word);
}

function narrowOperators(type: ScalarType): Operators<number> {
  const { bits } = type;
  const wrap = narrowWrapper(type);
  const unsigned = narrowWrapper({ ...type, family: "unsigned" });
  const mask = bits - 1;
  const rotl = (a: number, b: number): number => wrap((a << (b & mask)) | (unsigned(a) >>> (-b & mask)));
  return {
    binary: {
      add: (a, b) => wrap(a + b),
      sub: (a, b) => wrap(a - b),
      mul: (a, b) => wrap(Math.imul(a, b)),
      div: (a, b) => wrap(a / b),
      rem: (a, b) => wrap(a % b),
      and: (a, b) => wrap(a & b),
      or: (a, b) => wrap(a | b),
      xor: (a, b) => wrap(a ^ b),
      shl: (a, b) => wrap(a << (b & mask)),
      shr: type.family === "signed" ? (a, b) => a >> (b & mask) : (a, b) => a >>> (b & mask),
      rotl,
      rotr: (a, b) => rotl(a, -b),
    },
    unary: {
      neg: (a) => wrap(-a),
      not: (a) => wrap(~a),
      clz: (a) => Math.clz32(unsigned(a)) - (32 - bits),
      ctz: (a) => Math.min(trailingZeros(a), bits),
      popcnt: (a) => countOnes(unsigned(a)),
    },
  };
}

function wideOperators(type: ScalarType): Operators<bigint> {
  const wrap = wideWrapper(type);
  const high = (a: bigint): number => Number(BigInt.asUintN(32, a >> 32n));
  const low = (a: bigint): number => Number(BigInt.asUintN(32, a));
  const rotl = (a: bigint, b: bigint): bigint => wrap((a << (b & 63n)) | (BigInt.asUintN(64, a) >> (-b & 63n)));
  return {
    binary: {
      add: (a, b) => wrap(a + b),
      sub: (a, b) => wrap(a - b),
      mul: (a, b) => wrap(a * b),
      div: (a, b) => wrap(a / b),
      rem: (a, b) => a % b,
      and: (a, b) => a & b,
      or: (a, b) => a | b,
      xor: (a, b) => a ^ b,
      shl: (a, b) => wrap(a << (b & 63n)),
      shr: (a, b) => a >> (b & 63n),
      rotl,
      rotr: (a, b) => rotl(a, -b),
    },
    unary: {
      neg: (a) => wrap(-a),
      not: (a) => wrap(~a),
      clz: (a) => BigInt(high(a) === 0 ? 32 + Math.clz32(low(a)) : Math.clz32(high(a))),
      ctz: (a) => BigInt(low(a) === 0 ? 32 + trailingZeros(high(a)) : trailingZeros(low(a))),
      popcnt: (a) => BigInt(countOnes(high(a)) + countOnes(low(a))),
    },
  };
}

export function convertFunction(from: ScalarType, to: ScalarType): Unary {
  if (to.family === "float") {
    if (to.bits === 64) return Number;
    return (a) => Math.fround(typeof a === "bigint" ? toDoubleForF32(a) : a);
  }
  if (from.family === "float") return saturator(to) as Unary;
  if (to.bits === 64) {
    const wrap = wideWrapper(to);
    return (a) => wrap(BigInt(a));
  }
  const wrap = narrowWrapper(to);
  return (a) => wrap(typeof a === "bigint" ? Number(BigInt.asIntN(32, a)) : a);
}

/** Rounding twice could cross a tie, so the bits that a double cannot hold are first gathered into one that it can. */
function toDoubleForF32(a: bigint): number {
  const isExact = Number.isSafeInteger(Number(a)) || (a & 0x7ffn) === 0n;
  return Number(isExact ? a : (a & ~0x7ffn) | 0x800n);
}

function saturator({ bits, family }: ScalarType): (a: number) => Constant {
  const limit = 2 ** (family === "signed" ? bits - 1 : bits);
  const least = family === "signed" ? -limit : 0;
  // `|| 0` also turns NaN and -0 into 0.
  if (bits < 64) return (a) => Math.trunc(Math.min(Math.max(a, least), limit - 1)) || 0;
  return (a) => (a >= limit ? BigInt(limit) - 1n : BigInt(Math.trunc(Math.max(a, least)) || 0));
}

const scratch = new DataView(new ArrayBuffer(8));

/** Every NaN gives the bits of the canonical one. */
export function reinterpretFunction({ bits, family }: ScalarType): Unary {
  if (family === "float" && bits === 32) {
    return (a) => (Number.isNaN(a) ? 0x7fc00000 : (scratch.setFloat32(0, a as number), scratch.getUint32(0)));
  }
  if (family === "float") {
    return (a) => (Number.isNaN(a) ? 0x7ff8n << 48n : (scratch.setFloat64(0, a as number), scratch.getBigUint64(0)));
  }
  if (bits === 32) return (a) => (scratch.setUint32(0, a as number), scratch.getFloat32(0));
  return (a) => (scratch.setBigUint64(0, a as bigint), scratch.getFloat64(0));
}

/** Whether a constant has the representation and range that `program.ts` lays down for its type. */
export function isConstantOf(type: ScalarType, constant: Constant): boolean {
  if (typeof constant === "bigint") {
    return type.bits === 64 && type.family !== "float" && wideWrapper(type)(constant) === constant;
  }
  if (type.family === "float") return type.bits === 64 || Object.is(Math.fround(constant), constant);
  return type.bits < 64 && narrowWrapper(type)(constant) === constant;
}
