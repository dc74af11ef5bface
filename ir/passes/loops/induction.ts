/**
 * How the `i32` values of an innermost loop change. A value with a *slope* is `first + slope * t` in iteration `t`,
 * counted from 0, and wrapping as `i32` does. So these forms are exact whatever overflows:
 *
 *     for x in 1..n { a[y * w + x] }      the index starts at y * w + 1, and has the slope 1
 */
import type { BlockId, Instruction, Value } from "../../program.ts";
import { SCALARS } from "../../types.ts";
import { isSpeculable } from "../hoist-invariants.ts";
import type { Forest, Loop } from "./forest.ts";
import type { Thread } from "./threads.ts";

export type Slope =
  | number
  | { readonly invariant: Value }
  | { readonly operator: "add" | "sub" | "mul"; readonly left: Slope; readonly right: Slope };

const FOLDS = {
  add: (a: number, b: number) => (a + b) | 0,
  sub: (a: number, b: number) => (a - b) | 0,
  mul: Math.imul,
};

function combine(operator: keyof typeof FOLDS, left: Slope, right: Slope): Slope {
  if (typeof left === "number" && typeof right === "number") return FOLDS[operator](left, right);
  const neutral = operator === "mul" ? 1 : 0;
  if (right === neutral) return left;
  return left === neutral && operator !== "sub" ? right : { operator, left, right };
}

/** Lets elements count as invariant, at invariant indices. A `Prelude` reads them, behind requirements of its own. */
export interface EarlyReads {
  readonly allows: (block: BlockId) => boolean;
  /** The reads of a thread that is written at just one other invariant index, such as those of the row above. */
  readonly aside: ReadonlyMap<Instruction, { readonly thread: Thread; readonly written: Value }>;
}

export class Induction {
  private readonly invariants = new Set<Value>();
  private readonly slopes = new Map<Value, Slope>();

  constructor(
    readonly forest: Forest,
    readonly loop: Loop,
    readonly early?: EarlyReads,
  ) {
    const { blocks } = forest.func;
    for (const id of loop.blocks) {
      for (const instruction of blocks[id].instructions) {
        const isEarly = instruction.op === "array_get" && early?.allows(id);
        const operands = early?.aside.has(instruction) ? instruction.args.slice(1) : instruction.args;
        if ((isEarly || isSpeculable(forest, instruction)) && operands.every(this.isInvariant)) {
          this.invariants.add(instruction.results[0]);
        }
      }
    }
    blocks[loop.header].params.forEach((param, index) => {
      if (forest.func.valueTypes[param] !== SCALARS.i32) return;
      const nexts = new Set(loop.latches.map((latch) => blocks[latch].terminator.args[index]));
      const [step, ...others] = [...nexts].map((next) => this.stepFrom(param, next));
      if (step !== undefined && others.every((other) => other === step)) this.slopes.set(param, step);
    });
    for (const instruction of forest.instructions(loop)) {
      const slope = this.derive(instruction);
      if (slope !== undefined) this.slopes.set(instruction.results[0], slope);
    }
  }

  isInside(value: Value): boolean {
    return this.forest.contains(this.loop, this.forest.homes[value]);
  }

  readonly isInvariant = (value: Value): boolean => this.invariants.has(value) || !this.isInside(value);

  /** 0 for an invariant of any type. */
  slopeOf(value: Value): Slope | undefined {
    return this.isInvariant(value) ? 0 : this.slopes.get(value);
  }

  private amount(invariant: Value): Slope {
    return this.forest.constantOf(invariant) ?? { invariant };
  }

  /** What is added to `param` to get `next`, if that is invariant. */
  private stepFrom(param: Value, next: Value): Slope | undefined {
    let step: Slope = 0;
    for (let value = next; value !== param;) {
      const definition = this.isInside(value) ? this.forest.definitions[value] : undefined;
      if (definition?.op !== "binary" || (definition.operator !== "add" && definition.operator !== "sub")) return;
      const { operator, args } = definition;
      const [varying, fixed] = operator === "add" && this.isInvariant(args[0]) ? args.toReversed() : args;
      if (!this.isInvariant(fixed)) return undefined;
      step = combine(operator, step, this.amount(fixed));
      value = varying;
    }
    return step;
  }

  private derive(instruction: Instruction): Slope | undefined {
    const { args, results } = instruction;
    if (this.forest.func.valueTypes[results[0]] !== SCALARS.i32 || this.isInvariant(results[0])) return undefined;
    const [left, right] = args.map((arg) => this.slopeOf(arg));
    if (instruction.op !== "binary" || left === undefined || right === undefined) return undefined;
    switch (instruction.operator) {
      case "add":
      case "sub":
        return combine(instruction.operator, left, right);
      case "mul":
        if (this.isInvariant(args[0])) return combine("mul", right, this.amount(args[0]));
        return this.isInvariant(args[1]) ? combine("mul", left, this.amount(args[1])) : undefined;
      case "shl": {
        const count = this.forest.constantOf(args[1]);
        return count === undefined ? undefined : combine("mul", left, 1 << count);
      }
      default:
        return undefined;
    }
  }
}
