/** The meaning of the operators on vectors. A vector is its 128 bits as a `bigint`, with lane 0 lowest. */
import { binaryFunction, convertFunction, reinterpretFunction, unaryFunction } from "../arithmetic.ts";
import type { Constant } from "../program.ts";
import { SCALARS, type ScalarType, type Type, type VectorType } from "../types.ts";
import type { VectorOperator } from "../vectors.ts";

type VectorFunction = (a: Constant, b: Constant, c: Constant) => Constant;

function bitsOf(lane: ScalarType, value: Constant): bigint {
  return BigInt.asUintN(lane.bits, BigInt(lane.family === "float" ? reinterpretFunction(lane)(value) : value));
}

function fromBits(lane: ScalarType, bits: bigint): Constant {
  const wide = lane.family === "signed" ? BigInt.asIntN(lane.bits, bits) : bits;
  const integer = lane.bits === 64 ? wide : Number(wide);
  return lane.family === "float" ? reinterpretFunction(lane.bits === 64 ? SCALARS.u64 : SCALARS.u32)(integer) : integer;
}

function split({ lane, count }: VectorType, vector: Constant): bigint[] {
  return Array.from({ length: count }, (_, i) =>
    BigInt.asUintN(lane.bits, (vector as bigint) >> BigInt(i * lane.bits)),
  );
}

function join({ lane }: VectorType, lanes: readonly bigint[]): bigint {
  return lanes.reduceRight((vector, bits) => (vector << BigInt(lane.bits)) | bits, 0n);
}

export function unpack(type: VectorType, vector: Constant): Constant[] {
  return split(type, vector).map((bits) => fromBits(type.lane, bits));
}

export function pack(type: VectorType, lanes: readonly Constant[]): bigint {
  return join(
    type,
    lanes.map((value) => bitsOf(type.lane, value)),
  );
}

function clamp({ family, bits }: ScalarType, value: Constant): number {
  const least = family === "signed" ? -(2 ** (bits - 1)) : 0;
  return Math.max(least, Math.min(least + 2 ** bits - 1, value as number));
}

/** `type` is that of the first operand or, for `splat`, of the result. */
export function vectorFunction(operator: VectorOperator, type: VectorType, resultType: Type): VectorFunction {
  const { lane, count } = type;
  const result = resultType as VectorType;
  const each =
    (apply: (a: Constant, b: Constant) => Constant): VectorFunction =>
    (a, b) => {
      const others = unpack(type, b ?? 0n);
      return pack(
        result,
        unpack(type, a).map((value, i) => apply(value, others[i])),
      );
    };
  const laneAt = (index: Constant): number => (index as number) & (count - 1);

  switch (operator) {
    case "add":
    case "sub":
    case "mul":
    case "div":
      return each(binaryFunction(operator, lane)!);
    case "add_saturating":
      return each((a, b) => clamp(lane, (a as number) + (b as number)));
    case "sub_saturating":
      return each((a, b) => clamp(lane, (a as number) - (b as number)));
    case "min":
    case "max":
      return each((a, b) => Math[operator](a as number, b as number));
    case "abs":
      return each(unaryFunction(operator, lane) ?? ((a) => (a < 0 ? unaryFunction("neg", lane)!(a) : a)));
    case "neg":
    case "sqrt":
    case "floor":
    case "ceil":
    case "trunc":
      return each(unaryFunction(operator, lane)!);
    case "shl":
    case "shr": {
      const apply = binaryFunction(operator, lane)!;
      return (a, by) => each((value) => apply(value, lane.bits === 64 ? BigInt(by) : by))(a, 0n, 0n);
    }
    case "and":
      return (a, b) => (a as bigint) & (b as bigint);
    case "or":
      return (a, b) => (a as bigint) | (b as bigint);
    case "xor":
      return (a, b) => (a as bigint) ^ (b as bigint);
    case "not":
      return (a) => BigInt.asUintN(128, ~(a as bigint));
    case "select":
      return (mask, a, b) => ((a as bigint) & (mask as bigint)) | ((b as bigint) & ~(mask as bigint));
    case "eq":
    case "ne":
    case "lt":
    case "le":
    case "gt":
    case "ge": {
      const holds = binaryFunction(operator, lane)!;
      return (a, b) => {
        const others = unpack(type, b);
        return join(
          type,
          unpack(type, a).map((value, i) => BigInt.asUintN(lane.bits, -BigInt(holds(value, others[i])))),
        );
      };
    }
    case "any":
      return (a) => Number(a !== 0n);
    case "all":
      return (a) => Number(!split(type, a).includes(0n));
    case "bitmask":
      return (a) => split(type, a).reduce((mask, bits, i) => mask | (Number(bits >> BigInt(lane.bits - 1)) << i), 0);
    case "splat":
      return (a) => pack(type, new Array<Constant>(count).fill(a));
    case "extract":
      return (a, index) => unpack(type, a)[laneAt(index)];
    case "replace":
      return (a, index, value) => join(type, split(type, a).with(laneAt(index), bitsOf(lane, value)));
    case "cast":
      return (a) => a;
    case "convert":
      return each(convertFunction(lane, result.lane));
    case "widen_low":
      return (a) => pack(result, unpack(type, a).slice(0, result.count));
    case "widen_high":
      return (a) => pack(result, unpack(type, a).slice(result.count));
    case "wrap":
      return (a, b) => pack(result, [...unpack(type, a), ...unpack(type, b)]);
    case "narrow":
      return (a, b) =>
        pack(
          result,
          [...unpack(type, a), ...unpack(type, b)].map((value) => clamp(result.lane, value)),
        );
  }
}
