/** Code that runs just before a loop, and may test its way to a faster one. */
import { isComparison } from "../../arithmetic.ts";
import { Builder, newBlock } from "../../builder.ts";
import type { BinaryOperator, BlockId, Instruction, Value } from "../../program.ts";
import { SCALARS, type ScalarType, type Type } from "../../types.ts";
import { addBlock, jump } from "../edit.ts";
import type { Induction, Slope } from "./induction.ts";
import type { Thread } from "./threads.ts";

/** Continues the loop's preheader. Its user must end the last block. */
export class Prelude extends Builder {
  /** For the header's parameters. */
  args: readonly Value[];
  /** Where a requirement that is not met leads: into the loop, with those. */
  private fallback?: BlockId;
  private readonly firsts: Map<Value, Value>;
  private readonly slopes = new Map<Slope, Value>();

  constructor(readonly induction: Induction) {
    const { forest, loop } = induction;
    super(forest.func, loop.preheader);
    const { terminator } = this.block;
    this.args = terminator.args;
    this.firsts = new Map(this.func.blocks[loop.header].params.map((param, index) => [param, terminator.args[index]]));
  }

  require(condition: Value): void {
    const then = newBlock(this.func);
    const terminator = jump(this.induction.loop.header, this.args);
    this.fallback ??= addBlock(this.func, { params: [], instructions: [], terminator });
    this.end({ op: "branch", then, otherwise: this.fallback }, [condition]);
    this.enter(then);
  }

  requireUnique(thread: Thread): void {
    const [, isUnique] = this.handOver(thread, "array_is_unique", [SCALARS.bool]);
    this.require(isUnique);
  }

  /** Makes the thread's array unique. */
  own(thread: Thread): void {
    this.handOver(thread, "array_own", []);
  }

  /** A constant has the left operand's type. */
  binary(operator: BinaryOperator, left: Value, right: Value | { readonly constant: number }): Value {
    const type = this.typeOf(left);
    const args = [left, typeof right === "number" ? right : this.constant(type, right.constant)];
    return this.emit({ op: "binary", operator }, args, isComparison(operator) ? SCALARS.bool : type);
  }

  convert(value: Value, type: ScalarType): Value {
    return this.typeOf(value) === type ? value : this.emit({ op: "convert" }, [value], type);
  }

  unsigned(value: Value): Value {
    return this.convert(value, SCALARS.u32);
  }

  requireIndex(index: Value, length: Value): void {
    this.require(this.binary("lt", this.unsigned(index), this.unsigned(length)));
  }

  /** What a value with a slope is in the first iteration. */
  first(value: Value): Value {
    if (!this.induction.isInside(value)) return value;
    if (!this.firsts.has(value)) this.firsts.set(value, this.repeat(this.induction.forest.definitions[value]!));
    return this.firsts.get(value)!;
  }

  slope(slope: Slope): Value {
    if (typeof slope === "number") return this.constant(SCALARS.i32, slope);
    if ("invariant" in slope) return this.first(slope.invariant);
    if (!this.slopes.has(slope)) {
      this.slopes.set(slope, this.binary(slope.operator, this.slope(slope.left), this.slope(slope.right)));
    }
    return this.slopes.get(slope)!;
  }

  /** The array that goes in must not be used again, or it would be shared. */
  private handOver({ position }: Thread, op: "array_is_unique" | "array_own", others: readonly Type[]): Value[] {
    const array = this.args[position];
    const results = this.emitMany({ op }, [array], [this.typeOf(array), ...others]);
    this.args = this.args.with(position, results[0]);
    this.fallback = undefined;
    return results;
  }

  private repeat(instruction: Instruction): Value {
    const aside = this.induction.early?.aside.get(instruction);
    const args = instruction.args.map((arg, index) =>
      aside && index === 0 ? this.args[aside.thread.position] : this.first(arg),
    );
    if (aside) this.require(this.binary("ne", args[1], this.first(aside.written)));
    if (instruction.op === "array_get")
      this.requireIndex(args[1], this.emit({ op: "array_len" }, [args[0]], SCALARS.i32));
    return this.emit(instruction, args, this.typeOf(instruction.results[0]));
  }
}
