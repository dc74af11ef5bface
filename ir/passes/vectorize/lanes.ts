/**
 * One scalar's values in several iterations, spread over as many vectors as that takes.
 *
 * Invariant: read as its lane type, each lane is the true value. The lane type may be narrower than the scalar's where
 * the value's interval allows, so a sum of a few bytes takes 16 bits although the source says `i32`.
 */
import type { Builder } from "../../builder.ts";
import type { Value } from "../../program.ts";
import { SCALARS, vectorOf, type ScalarName, type ScalarType, type VectorType } from "../../types.ts";
import type { VectorOperator } from "../../vectors.ts";
import { intervalOfType, isWithin, type Interval } from "../ranges/intervals.ts";

export interface Lanes {
  readonly lane: ScalarType;
  readonly parts: readonly Value[];
  /** For a `bool`: true is all ones, not 1. */
  readonly isMask?: boolean;
}

export function integerType(family: "signed" | "unsigned", bits: number): ScalarType {
  return SCALARS[`${family === "signed" ? "i" : "u"}${bits}` as ScalarName];
}

/** The integer type of that width which holds the interval, if there is one. */
export function holding(bits: number, interval: Interval | undefined): ScalarType | undefined {
  if (interval === undefined || bits > 32) return undefined;
  return [integerType("signed", bits), integerType("unsigned", bits)].find((type) =>
    isWithin(interval, intervalOfType(type)!),
  );
}

export function vector(out: Builder, operator: VectorOperator, args: readonly Value[], lane?: ScalarType): Value {
  return out.emit({ op: "vector", operator }, args, lane ? vectorOf(lane) : out.typeOf(args[0]));
}

export function laneWise(out: Builder, operator: VectorOperator, operands: readonly Lanes[]): Lanes {
  const [{ lane, parts }] = operands;
  const argsOf = (index: number): Value[] => operands.map((operand) => operand.parts[index]);
  return { lane, parts: parts.map((_, index) => vector(out, operator, argsOf(index))) };
}

export function cast(out: Builder, lanes: Lanes, lane: ScalarType): Lanes {
  return lanes.lane === lane ? lanes : { lane, parts: lanes.parts.map((part) => vector(out, "cast", [part], lane)) };
}

/** As the scalar `convert` between integers does. */
export function resize(out: Builder, lanes: Lanes, to: ScalarType, interval: Interval | undefined): Lanes {
  const { family, bits } = lanes.lane;
  if (bits === to.bits) return cast(out, lanes, to);
  if (bits < to.bits) {
    const lane = integerType(family as "signed" | "unsigned", 2 * bits);
    const halves = (part: Value): Value[] => [
      vector(out, "widen_low", [part], lane),
      vector(out, "widen_high", [part], lane),
    ];
    return resize(out, { lane, parts: lanes.parts.flatMap(halves) }, to, interval);
  }

  const inPairs = (operator: VectorOperator, parts: readonly Value[], lane: ScalarType): Lanes => ({
    lane,
    parts: parts.flatMap((part, index) => (index % 2 ? [vector(out, operator, [parts[index - 1], part], lane)] : [])),
  });
  if (bits === 64) return resize(out, inPairs("wrap", lanes.parts, SCALARS.i32), to, interval);

  // Narrowing clamps, so what does not fit loses its high bits first.
  const signed = integerType("signed", bits);
  let { parts } = cast(out, lanes, signed);
  if (!holding(to.bits, interval)) {
    const low = vector(out, "splat", [out.constant(signed, 2 ** to.bits - 1)], signed);
    parts = parts.map((part) => vector(out, "and", [part, low]));
    interval = [0, 2 ** to.bits - 1];
  }
  return resize(out, inPairs("narrow", parts, holding(bits / 2, interval)!), to, interval);
}

/** Combines all the lanes into one scalar. */
export function foldLanes(out: Builder, operator: VectorOperator, parts: readonly Value[]): Value {
  const whole = parts.reduce((a, b) => vector(out, operator, [a, b]));
  const { lane, count } = out.typeOf(whole) as VectorType;
  const extract = (from: Value, index: number): Value =>
    out.emit({ op: "vector", operator: "extract" }, [from, out.constant(SCALARS.i32, index)], lane);
  let total = whole;
  for (let index = 1; index < count; index++) {
    total = vector(out, operator, [total, vector(out, "splat", [extract(whole, index)], lane)]);
  }
  return extract(total, 0);
}
