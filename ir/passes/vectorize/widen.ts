/** Translates a plan's arithmetic to vectors, each operation in the narrowest lanes that give its exact result. */
import type { Builder } from "../../builder.ts";
import type { Value } from "../../program.ts";
import { SCALARS, vectorOf, type ScalarType } from "../../types.ts";
import type { VectorOperator } from "../../vectors.ts";
import type { Prelude } from "../loops/prelude.ts";
import { hull, intervalOfType, type Interval, type Intervals } from "../ranges/intervals.ts";
import type { Step } from "./flatten.ts";
import { cast, holding, integerType, laneWise, resize, vector, type Lanes } from "./lanes.ts";

const MASK: Interval = [-1, 0];

export class Widening {
  private readonly varying = new Map<Value, Lanes>();

  /** What is invariant is computed in `before`, and the rest in `out`. */
  constructor(
    private readonly before: Prelude,
    private readonly out: Builder,
    private readonly width: number,
    private readonly intervals: Intervals,
  ) {}

  define(value: Value, lanes: Lanes): void {
    this.varying.set(value, lanes);
  }

  /** One scalar in every lane. */
  spread(scalar: Value, lane: ScalarType): Lanes {
    const part = vector(this.before, "splat", [this.before.convert(scalar, lane)], lane);
    return { lane, parts: new Array<Value>(this.width / vectorOf(lane).count).fill(part) };
  }

  /** The value in such lanes. Integers lose the bits that do not fit, and a `bool` is 0 or 1. */
  as(value: Value, lane: ScalarType): Lanes {
    const lanes = this.varying.get(value);
    if (lanes === undefined) return this.spread(this.before.first(value), lane);
    const numbers = lanes.isMask ? laneWise(this.out, "neg", [lanes]) : lanes;
    return resize(this.out, numbers, lane, this.intervalOf(value));
  }

  translate(step: Step): void {
    const [result] = step.results;
    const type = this.typeOf(result);
    const isLogic = type === SCALARS.bool && step.op !== "copy";
    this.define(result, isLogic ? { ...this.logic(step), isMask: true } : this.arithmetic(step, type));
  }

  private typeOf(value: Value): ScalarType {
    return this.out.typeOf(value) as ScalarType;
  }

  private intervalOf(value: Value): Interval | undefined {
    return this.intervals[value] ?? intervalOfType(this.typeOf(value));
  }

  /** The lane type that holds all of `values`, and into which none of the `operands` must be narrowed. */
  private laneFor(values: readonly Value[], operands: readonly Value[], leastBits = 8): ScalarType {
    const type = this.typeOf(values[0]);
    if (type.family === "float" || type.bits === 64) return type;
    if (type === SCALARS.bool) return integerType("signed", 128 / this.width);
    const interval = hull(values.map((value) => this.intervalOf(value)!));
    const widths = operands.map((operand) => this.varying.get(operand)?.lane.bits ?? 0);
    for (let bits = Math.max(leastBits, 128 / this.width, ...widths); ; bits *= 2) {
      const lane = bits === type.bits ? type : holding(bits, interval);
      if (lane) return lane;
    }
  }

  private mask(condition: Value, bits: number): Lanes {
    const lane = integerType("signed", bits);
    const lanes = this.varying.get(condition);
    if (lanes?.isMask) return resize(this.out, lanes, lane, MASK);
    return laneWise(this.out, "neg", [this.as(condition, lane)]);
  }

  /** A step that gives a `bool`. Its lanes are signed. */
  private logic(step: Step): Lanes {
    const { args } = step;
    const operator = ("operator" in step ? step.operator : step.op) as VectorOperator;
    if (this.typeOf(args.at(-1)!) === SCALARS.bool && ["and", "or", "xor", "not", "select"].includes(operator)) {
      const bits = Math.max(128 / this.width, ...args.map((arg) => this.varying.get(arg)?.lane.bits ?? 0));
      return laneWise(
        this.out,
        operator,
        args.map((arg) => this.mask(arg, bits)),
      );
    }
    const lane = this.laneFor(args, args);
    const compared = laneWise(
      this.out,
      operator,
      args.map((arg) => this.as(arg, lane)),
    );
    const signed = cast(this.out, compared, integerType("signed", lane.bits));
    return operator === "min" || operator === "max" ? laneWise(this.out, "neg", [signed]) : signed;
  }

  private arithmetic(step: Step, type: ScalarType): Lanes {
    const { out } = this;
    const { args, results } = step;
    const apply = (operator: string, lane: ScalarType): Lanes =>
      laneWise(
        out,
        operator as VectorOperator,
        args.map((arg) => this.as(arg, lane)),
      );
    switch (step.op) {
      case "copy":
        return this.varying.get(args[0]) ?? this.as(args[0], this.laneFor(results, []));
      case "convert":
        return this.convert(args[0], results[0], type);
      case "select": {
        const [condition, ...choices] = args;
        const lane = this.laneFor(choices, choices);
        const mask = cast(out, this.mask(condition, lane.bits), lane);
        return laneWise(out, "select", [mask, ...choices.map((choice) => this.as(choice, lane))]);
      }
      case "min":
      case "max":
        return apply(step.op, this.laneFor(args, args));
      case "unary":
        return apply(step.operator, type);
      case "binary":
        if (step.operator === "shl" || step.operator === "shr") return this.shift(step.operator, args, results[0]);
        if (step.operator !== "mul" || type.bits > 8) {
          return apply(step.operator, this.laneFor(results, args, step.operator === "mul" ? 16 : 8));
        }
        return resize(out, apply("mul", SCALARS.u16), type, undefined);
      default:
        throw new Error(`${step.op} has no vector form`);
    }
  }

  private shift(operator: "shl" | "shr", [value, by]: readonly Value[], result: Value): Lanes {
    const count = this.intervalOf(by)![0] & (this.typeOf(value).bits - 1);
    const lane = this.laneFor([result, value], [value], count < 8 ? 8 : count < 16 ? 16 : 32);
    const amount = this.out.constant(SCALARS.i32, count);
    return { lane, parts: this.as(value, lane).parts.map((part) => vector(this.out, operator, [part, amount])) };
  }

  private convert(value: Value, result: Value, to: ScalarType): Lanes {
    const from = this.typeOf(value);
    if (from.family !== "float" && to.family !== "float") {
      const current = this.varying.get(value)!.lane.bits;
      return this.as(value, (current < to.bits && holding(current, this.intervalOf(result))) || to);
    }
    const source = from.family === "float" ? from : holding(32, this.intervalOf(value))!;
    return { lane: to, parts: this.as(value, source).parts.map((part) => vector(this.out, "convert", [part], to)) };
  }
}
