/** Decides whether the iterations of a loop can run side by side, and which of its values must then be vectors. */
import { hasEffect } from "../../operations.ts";
import type { Func, Value } from "../../program.ts";
import { SCALARS, type ArrayType, type ScalarType } from "../../types.ts";
import { findCounter, isOnlyExit, type Counter } from "../loops/counter.ts";
import type { Forest, Loop } from "../loops/forest.ts";
import { Induction } from "../loops/induction.ts";
import { findThreads, type Thread } from "../loops/threads.ts";
import { FlatBody, type Step } from "./flatten.ts";

export type Combining = "add" | "and" | "or" | "xor" | "min" | "max";

/** A parameter that each iteration only combines with something, in a way whose order does not matter. */
export interface Reduction {
  readonly position: number;
  readonly operator: Combining;
  readonly next: Value;
}

export interface Plan {
  readonly induction: Induction;
  readonly counter: Counter;
  readonly threads: readonly Thread[];
  readonly reductions: readonly Reduction[];
  /** The accesses to arrays, and what computes the values that are stored or reduced. */
  readonly steps: readonly Step[];
  /** How many iterations run side by side. */
  readonly width: number;
  /** Whether it needs the counter's step, which is not a constant, to be 1. */
  readonly needsUnitStep: boolean;
}

const MOST_STEPS = 80;
const READS = new Set<string>(["array_get", "array_take"]);
const WRITES = new Set<string>(["array_set", "array_put"]);

export const isAccess = ({ op }: Step): boolean => READS.has(op) || WRITES.has(op);

export function makePlan(forest: Forest, loop: Loop): Plan | undefined {
  const { func } = forest;
  const instructions = forest.instructions(loop);
  if (instructions.length > MOST_STEPS || loop.blocks.some((id) => func.blocks[id].terminator.op === "switch")) return;
  if (!instructions.some(isAccess) || instructions.some((each) => hasEffect(each) && !isAccess(each))) return;
  const induction = new Induction(forest, loop);
  const counter = findCounter(induction);
  if (!counter || !isOnlyExit(induction)) return undefined;

  const threads = findThreads(forest, loop);
  const body = new FlatBody(forest, loop);
  const { params } = func.blocks[loop.header];
  const carried = params.flatMap((param, position) =>
    induction.slopeOf(param) !== undefined || threads.some((thread) => thread.position === position)
      ? []
      : [{ position, param, next: body.next(position) }],
  );
  const steps = neededSteps(
    induction,
    body.steps,
    carried.map(({ next }) => next),
  );
  const reductions = carried.flatMap(({ position, param, next }) => {
    const others = carried.flatMap((each) => (each.param === param ? [] : [each.next]));
    const operator = reductionOperator(func, steps, param, next, others);
    return operator ? [{ position, operator, next }] : [];
  });
  if (reductions.length < carried.length || !steps.every((step) => isAccess(step) || hasVectorForm(forest, step)))
    return;
  if (!accessesInOrder(induction, counter, threads, steps)) return undefined;

  const slopes = steps.flatMap((step) => (isAccess(step) ? [induction.slopeOf(step.args[1])] : []));
  const types = steps.flatMap((step) =>
    isAccess(step)
      ? [(func.valueTypes[step.args[0]] as ArrayType).element]
      : [...step.args, ...step.results].map((value) => func.valueTypes[value]).filter((type) => type !== SCALARS.bool),
  );
  if (slopes.length === 0 || types.some(({ kind }) => kind !== "scalar")) return undefined;
  const width = 128 / Math.max(8, Math.min(...types.map((type) => (type as ScalarType).bits)));
  return { induction, counter, threads, reductions, steps, width, needsUnitStep: slopes.some((slope) => slope !== 1) };
}

function neededSteps(induction: Induction, steps: readonly Step[], roots: readonly Value[]): Step[] {
  const needed = new Set(roots);
  const known = induction.forest.homes;
  const isInvariant = (value: Value): boolean => known[value] !== undefined && induction.isInvariant(value);
  return steps
    .toReversed()
    .filter((step) => {
      const isNeeded = WRITES.has(step.op) || step.results.some((result) => needed.has(result) && !isInvariant(result));
      if (isNeeded) for (const arg of isAccess(step) ? step.args.slice(2) : step.args) needed.add(arg);
      return isNeeded || step.op === "array_take";
    })
    .reverse();
}

/** Each access is to consecutive elements, in every iteration, and an array that changes is touched at one index. */
function accessesInOrder(
  induction: Induction,
  counter: Counter,
  threads: readonly Thread[],
  steps: readonly Step[],
): boolean {
  const { forest, loop } = induction;
  const unconditional = new Set<Step>(
    loop.blocks.flatMap((id) => (forest.alwaysRuns(loop, id) ? forest.func.blocks[id].instructions : [])),
  );
  const isOrderly = (step: Step): boolean => {
    const [array, index] = step.args;
    const slope = induction.slopeOf(index);
    const isThread = threads.some(({ versions }) => versions.has(array));
    const isConsecutive = slope === 1 || (slope === counter.rise && typeof slope !== "number");
    return (
      isConsecutive &&
      unconditional.has(step) &&
      (isThread || (step.op === "array_get" && induction.isInvariant(array)))
    );
  };
  const keepsToOneIndex = ({ uses }: Thread): boolean =>
    uses.some(({ instruction }) => WRITES.has(instruction.op)) &&
    uses.every(({ instruction }) => isAccess(instruction) && instruction.args[1] === uses[0].instruction.args[1]);
  return steps.filter(isAccess).every(isOrderly) && threads.every(keepsToOneIndex);
}

function reductionOperator(
  func: Func,
  steps: readonly Step[],
  param: Value,
  next: Value,
  otherRoots: readonly Value[],
): Combining | undefined {
  const type = func.valueTypes[param];
  if (type.kind !== "scalar" || type.family === "float" || type.family === "bool") return undefined;
  const chain = new Set([param]);
  const operators = new Set<string>();
  for (const step of steps) {
    const linked = step.args.map((arg) => chain.has(arg));
    if (!linked.includes(true)) continue;
    const name = step.op === "binary" ? step.operator : step.op;
    if (name === "select" ? linked[0] || !linked[1] || !linked[2] : linked.filter(Boolean).length > 1) return undefined;
    if (name !== "select" && name !== "copy") operators.add(name === "sub" && linked[0] ? "add" : name);
    chain.add(step.results[0]);
  }
  const [operator, ...others] = operators;
  const isClosed = others.length === 0 && chain.has(next) && !otherRoots.some((root) => chain.has(root));
  return isClosed ? (["add", "and", "or", "xor", "min", "max"] as const).find((each) => each === operator) : undefined;
}

function hasVectorForm(forest: Forest, step: Step): boolean {
  const [from, to] = [step.args.at(-1)!, step.results[0]].map((value) => forest.func.valueTypes[value] as ScalarType);
  if (from?.kind !== "scalar" || to?.kind !== "scalar") return false;
  const isFloat = from.family === "float";
  switch (step.op) {
    case "copy":
    case "min":
    case "max":
    case "select":
      return true;
    case "convert":
      if (isFloat) return from.bits === 32 && to.bits === 32;
      return to.family !== "float" || (to.bits === 32 && from.bits < 64);
    case "unary":
      return isFloat || step.operator === "neg" || step.operator === "not";
    case "binary":
      if (isFloat) return true;
      if (step.operator === "shl" || step.operator === "shr") return forest.constantOf(step.args[1]) !== undefined;
      if (step.operator === "mul") return from.bits < 64;
      if (to === SCALARS.bool) return from.bits < 64;
      return ["add", "sub", "and", "or", "xor"].includes(step.operator);
    default:
      return false;
  }
}
