/** Removes the checks and comparisons that the ranges of integers decide, and divides by constants more cheaply. */
import { Builder } from "../builder.ts";
import type { BlockId, Func, Instruction, Value } from "../program.ts";
import { SCALARS, type ScalarType } from "../types.ts";
import { opposite, ORDERINGS, type Point } from "./ranges/facts.ts";
import { Prover } from "./ranges/prover.ts";

type Binary = Instruction & { readonly op: "binary" };

/** Says whether a comparison was decided, which leaves something to simplify. */
export function useRanges(func: Func): boolean {
  const asks = ({ op }: Instruction): boolean => op === "check_index" || op === "check_divisor";
  if (func.blocks.length === 1 && !func.blocks[0].instructions.some(asks)) return false;
  const prover = new Prover(func);
  const decided = new Map<Instruction, (out: Builder) => void>();
  let isComparisonDecided = false;

  func.blocks.forEach(({ instructions }, id) => {
    instructions.forEach((instruction, index) => {
      const at = prover.facts.starts[id] + index;
      if (asks(instruction) && passes(prover, instruction, at)) decided.set(instruction, () => {});
      if (instruction.op !== "binary" || !prover.intervals[instruction.args[0]]) return;
      const outcome = compare(prover, instruction, at);
      const rewrite = outcome === undefined ? divide(prover, instruction, at) : replaceBy(instruction, outcome);
      if (rewrite) decided.set(instruction, rewrite);
      isComparisonDecided ||= outcome !== undefined;
    });
  });

  func.blocks.forEach((block, id) => {
    const { instructions } = block;
    const out = new Builder(func, id as BlockId);
    block.instructions = [];
    for (const instruction of instructions) {
      out.at = instruction.at;
      if (decided.has(instruction)) decided.get(instruction)!(out);
      else block.instructions.push(instruction);
    }
  });
  return isComparisonDecided;
}

function passes(prover: Prover, { op, args: [value, length] }: Instruction, at: Point): boolean {
  if (op === "check_index") return prover.isIndex(value, length, at);
  return prover.intervals[value] !== undefined && prover.proves(-1, value, undefined, -1, at);
}

function compare(prover: Prover, test: Binary, at: Point): number | undefined {
  const [left, right] = test.args;
  const ordering = ORDERINGS[test.operator];
  if (ordering === undefined) return undefined;
  if (prover.passesIndexTest(test, at) || prover.proves(ordering.side, left, right, ordering.slack, at)) return 1;
  return prover.proves(opposite(ordering.side), left, right, -1 - ordering.slack, at) ? 0 : undefined;
}

function replaceBy({ results, at }: Instruction, value: number): (out: Builder) => void {
  return (out) => out.block.instructions.push({ op: "const", value, args: [], results, at });
}

/** A dividend that is not negative needs no rounding towards zero. */
function divide(prover: Prover, instruction: Binary, at: Point): ((out: Builder) => void) | undefined {
  const { operator, args } = instruction;
  const [dividend] = args;
  const [divisor, most] = prover.intervals[args[1]]!;
  if ((operator !== "div" && operator !== "rem") || divisor !== most || divisor < 2) return undefined;
  if (!prover.isNatural(dividend, at)) return undefined;

  return (out) => {
    const type = out.typeOf(dividend) as ScalarType;
    const finish = (last: Binary["operator"], left: Value, right: number): void =>
      void out.block.instructions.push({ ...instruction, operator: last, args: [left, out.constant(type, right)] });
    const log = Math.log2(divisor);
    if (Number.isInteger(log))
      return operator === "div" ? finish("shr", dividend, log) : finish("and", dividend, divisor - 1);
    const scaling = operator === "div" && type.bits === 32 && reciprocal(divisor, prover.intervals[dividend]![1]);
    if (scaling) {
      const product = out.emit({ op: "binary", operator: "mul" }, [dividend, out.constant(type, scaling.factor)], type);
      return finish("shr", product, scaling.shift);
    }
    if (type !== SCALARS.i32) return finish(operator, dividend, divisor);
    const { u32 } = SCALARS;
    const operands = [out.emit({ op: "convert" }, [dividend], u32), out.constant(u32, divisor)];
    const unsigned = out.emit({ op: "binary", operator }, operands, u32);
    out.block.instructions.push({ op: "convert", args: [unsigned], results: instruction.results, at: instruction.at });
  };
}

/**
 * The least `factor` and `shift` with `n * factor >> shift === n / divisor` up to `most`, if the product fits 31 bits.
 * See Granlund and Montgomery, "Division by Invariant Integers using Multiplication" (1994). Vectors have no division.
 */
function reciprocal(divisor: number, most: number): { factor: number; shift: number } | undefined {
  for (let shift = 1; shift < 31; shift++) {
    const factor = Math.ceil(2 ** shift / divisor);
    if (most * factor >= 2 ** 31) break;
    if (most * (factor * divisor - 2 ** shift) < 2 ** shift) return { factor, shift };
  }
  return undefined;
}
