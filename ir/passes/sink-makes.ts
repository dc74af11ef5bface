/**
 * Builds an unboxed value where it is used, if one of its fields is also used apart from it. While both the whole and
 * the field are live, the field needs a second reference, as it would on each turn of this loop:
 *
 *     head(entries, size):                          head(entries, size):
 *       map = make 0(entries, size)                   branch more, body, done
 *       branch more, body, done               =>    body: map = make 0(entries, size); call insert(map)
 *     body: call insert(map)                        done: … entries …
 *     done: … entries …
 *
 * Nothing moves into a loop.
 */
import { newValue } from "../builder.ts";
import { dominators, findLoops, reversePostorder } from "../cfg.ts";
import type { BlockId, Func, Instruction, Value } from "../program.ts";
import { isManaged, type DataType } from "../types.ts";
import { mapArgs } from "./edit.ts";
import { removeUnused } from "./usage.ts";

interface Sinkable {
  readonly make: Instruction;
  readonly block: BlockId;
}

export function sinkMakes(func: Func): void {
  const order = reversePostorder(func);
  const sinkable = findSinkable(func, order);
  if (sinkable.size === 0) return;
  const { dominates } = dominators(func, order);
  const { innermost } = findLoops(func, order);

  for (const id of order) {
    const block = func.blocks[id];
    const loop = innermost[id];
    const rewritten: Instruction[] = [];
    const copies = new Map<Value, Value>();
    const rebuild = (value: Value): Value => {
      const found = sinkable.get(value);
      if (found === undefined || (loop !== undefined && !dominates(loop, found.block))) return value;
      if (!copies.has(value)) {
        const make = mapArgs(found.make, rebuild);
        copies.set(value, newValue(func, func.valueTypes[value]));
        rewritten.push({ ...make, results: [copies.get(value)!] });
      }
      return copies.get(value)!;
    };
    for (const instruction of block.instructions) {
      rewritten.push(sinkable.has(instruction.results[0]) ? instruction : mapArgs(instruction, rebuild));
    }
    block.terminator = mapArgs(block.terminator, rebuild);
    block.instructions = rewritten;
  }
  removeUnused([func]);
}

function findSinkable(func: Func, order: readonly BlockId[]): Map<Value, Sinkable> {
  const uses = new Uint32Array(func.valueTypes.length);
  for (const { instructions, terminator } of func.blocks) {
    for (const { args } of instructions) for (const arg of args) uses[arg]++;
    for (const arg of terminator.args) uses[arg]++;
  }
  const sinkable = new Map<Value, Sinkable>();
  const isShared = (field: Value): boolean =>
    isManaged(func.valueTypes[field]) && (uses[field] > 1 || sinkable.has(field));
  for (const block of order) {
    for (const make of func.blocks[block].instructions) {
      const isUnboxed = make.op === "make" && !(func.valueTypes[make.results[0]] as DataType).boxed;
      if (isUnboxed && make.args.some(isShared)) sinkable.set(make.results[0], { make, block });
    }
  }
  return sinkable;
}
