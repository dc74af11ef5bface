/**
 * Reads an array's length once, where the array first appears, instead of again after each update that keeps it.
 * That holds around loops, and across calls that give back an array they were passed:
 *
 *     jump block1(xs)                      n = array_len xs; jump block1(xs)
 *   block1(ys):                   =>     block1(ys):
 *     n = array_len ys                     zs = array_set ys, …
 *     zs = array_set ys, …                 jump block1(zs)
 *     jump block1(zs)
 *
 * The read stands right after the definition, so it keeps no array alive for longer, which could cost a copy.
 */
import { newValue } from "../builder.ts";
import { components } from "../graph.ts";
import { keepsLength } from "../operations.ts";
import type { Func, Instruction, Program, Value } from "../program.ts";
import { SCALARS } from "../types.ts";
import { entryPoints, mentions } from "./call-graph.ts";
import { Replacements } from "./edit.ts";
import { pinnedFunctions } from "./ref-holders.ts";
import { findRedundantParams } from "./simplify/block-params.ts";

/** For each result of a function, the position of the parameter whose length it has, or -1. */
type Summary = readonly number[];

export function forwardLengths(program: Program): void {
  const pinned = pinnedFunctions(program);
  const summaries = new Map<string, Summary>();
  for (const name of components(entryPoints(program), (each) => mentions(program.functions.get(each)!)).flat()) {
    const func = program.functions.get(name)!;
    if (pinned.has(name) || !func.valueTypes.some(({ kind }) => kind === "array")) continue;
    const origins = findLengthOrigins(func, summaries);
    summaries.set(name, summarise(func, origins, summaries));
    if (origins.size > 0) moveReads(func, origins);
  }
}

/** For a function that has changed since. It sees through no call. */
export function forwardLengthsIn(func: Func): void {
  moveReads(func, findLengthOrigins(func));
}

/** Leads from an array to the first one that is known to have its length. */
export function findLengthOrigins(func: Func, summaries: ReadonlyMap<string, Summary> = new Map()): Replacements {
  const origins = new Replacements();
  for (const { instructions } of func.blocks) {
    for (const instruction of instructions) {
      const { args, results } = instruction;
      if (keepsLength(instruction)) origins.set(results[0], args[0]);
      const summary = instruction.op === "call" ? summaries.get(instruction.callee) : undefined;
      summary?.forEach((param, index) => param >= 0 && origins.set(results[index], args[param]));
    }
  }
  if (origins.size > 0) findRedundantParams(func, origins);
  return origins;
}

function summarise(func: Func, origins: Replacements, summaries: ReadonlyMap<string, Summary>): Summary {
  return func.results.map((type, index) => {
    if (type.kind !== "array") return -1;
    const given = new Set<Value | undefined>();
    for (const { terminator } of func.blocks) {
      if (terminator.op === "return") given.add(terminator.args[index]);
      if (terminator.op === "tail_call") given.add(terminator.args[summaries.get(terminator.callee)?.[index] ?? -1]);
      if (terminator.op === "tail_call_closure") given.add(undefined);
    }
    const [origin, ...others] = new Set([...given].map((value) => value ?? (-1 as Value)).map(origins.resolve));
    return others.length > 0 ? -1 : func.blocks[0].params.indexOf(origin);
  });
}

function moveReads(func: Func, origins: Replacements): void {
  const reads = func.blocks.flatMap(({ instructions }) => instructions.filter(({ op }) => op === "array_len"));
  const lengths = new Map<Value, Value>();
  for (const { args } of reads) {
    const origin = origins.resolve(args[0]);
    if (origin !== args[0] && !lengths.has(origin)) lengths.set(origin, newValue(func, SCALARS.i32));
  }
  const replacements = new Replacements();
  for (const { args, results } of reads) {
    const length = lengths.get(origins.resolve(args[0]));
    if (length !== undefined) replacements.set(results[0], length);
  }
  if (replacements.size === 0) return;

  for (const block of func.blocks) {
    const instructions: Instruction[] = [];
    const readLengthOf = (value: Value): void => {
      if (lengths.has(value)) instructions.push({ op: "array_len", args: [value], results: [lengths.get(value)!] });
    };
    block.params.forEach(readLengthOf);
    for (const instruction of block.instructions) {
      if (!replacements.has(instruction.results[0])) instructions.push(instruction);
      instruction.results.forEach(readLengthOf);
    }
    block.instructions = instructions;
  }
  replacements.applyTo(func);
}
