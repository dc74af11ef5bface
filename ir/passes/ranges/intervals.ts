/** The least and greatest value of each integer of at most 32 bits, as far as its own definition tells. */
import type { BinaryOperator, BlockId, Func, Instruction, Value } from "../../program.ts";
import type { ScalarType, Type } from "../../types.ts";

export type Interval = readonly [least: number, most: number];

/** Indexed by `Value`, and empty for other types. */
export type Intervals = readonly (Interval | undefined)[];

const LONGEST_ARRAY = 2 ** 31 - 1;
const TYPE_INTERVALS = new Map<Type, Interval>();

export function intervalOfType(type: Type): Interval | undefined {
  if (type.kind !== "scalar" || type.family === "float" || type.bits > 32) return undefined;
  if (!TYPE_INTERVALS.has(type)) {
    const least = type.family === "signed" ? -(2 ** (type.bits - 1)) : 0;
    TYPE_INTERVALS.set(type, [least, least + 2 ** type.bits - 1]);
  }
  return TYPE_INTERVALS.get(type);
}

export function isWithin(inner: Interval, outer: Interval): boolean {
  return outer[0] <= inner[0] && inner[1] <= outer[1];
}

export function hull(intervals: readonly Interval[]): Interval {
  return intervals.reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
}

/** `sources` are the blocks' predecessors. A loop's parameters may be anything, as `order` reaches them first. */
export function findIntervals(
  func: Func,
  order: readonly BlockId[],
  sources: readonly (readonly BlockId[])[],
): Intervals {
  const intervals = func.valueTypes.map(intervalOfType);
  for (const id of order) {
    const { params, instructions } = func.blocks[id];
    params.forEach((param, index) => {
      if (intervals[param] === undefined || sources[id].length === 0) return;
      intervals[param] = hull(sources[id].map((source) => intervals[func.blocks[source].terminator.args[index]]!));
    });
    for (const instruction of instructions) {
      const [result] = instruction.results;
      const widest = intervals[result];
      const exact = widest && exactInterval(func, instruction, intervals);
      if (exact && isWithin(exact, widest)) intervals[result] = exact;
    }
  }
  return intervals;
}

/** What the result would be if it did not wrap. */
function exactInterval(func: Func, instruction: Instruction, intervals: Intervals): Interval | undefined {
  const operand = (index: number): Interval | undefined => intervals[instruction.args[index]];
  const bits = (value: Value): number => (func.valueTypes[value] as ScalarType).bits;
  switch (instruction.op) {
    case "const":
      return [instruction.value as number, instruction.value as number];
    case "array_len":
      return [0, LONGEST_ARRAY];
    case "convert":
      return operand(0);
    case "unary": {
      const [least, most] = operand(0)!;
      if (instruction.operator === "neg") return [0 - most, 0 - least];
      return ["clz", "ctz", "popcnt"].includes(instruction.operator) ? [0, bits(instruction.args[0])] : undefined;
    }
    case "binary":
      return operand(0) && combine(instruction.operator, operand(0)!, operand(1)!, bits(instruction.args[0]));
    default:
      return undefined;
  }
}

function combine(operator: BinaryOperator, a: Interval, b: Interval, bits: number): Interval | undefined {
  const factor = b[0] === b[1] ? 2 ** (b[0] & (bits - 1)) : undefined;
  switch (operator) {
    case "add":
      return [a[0] + b[0], a[1] + b[1]];
    case "sub":
      return [a[0] - b[1], a[1] - b[0]];
    case "mul": {
      const corners = [a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]];
      return [Math.min(...corners), Math.max(...corners)];
    }
    case "div":
      return b[0] > 0 ? [Math.min(0, Math.trunc(a[0] / b[0])), Math.max(0, Math.trunc(a[1] / b[0]))] : undefined;
    case "rem":
      return b[0] >= 0 && b[1] > 0 ? [a[0] < 0 ? 1 - b[1] : 0, b[1] - 1] : undefined;
    case "and":
      return a[0] < 0 && b[0] < 0 ? undefined : [0, Math.min(a[0] < 0 ? Infinity : a[1], b[0] < 0 ? Infinity : b[1])];
    case "or":
    case "xor":
      return a[0] < 0 || b[0] < 0 ? undefined : [0, 2 ** (32 - Math.clz32(Math.max(a[1], b[1]))) - 1];
    case "shl":
      return factor === undefined ? undefined : [a[0] * factor, a[1] * factor];
    case "shr":
      if (factor === undefined) return [Math.min(a[0], 0), Math.max(a[1], 0)];
      return [Math.floor(a[0] / factor), Math.floor(a[1] / factor)];
    default:
      return undefined;
  }
}
