/**
 * Replaces a block parameter that is always a closure of one function, and is only called, by that closure's captures.
 * The block makes the closure again, so folding turns its calls into direct ones and it is never allocated.
 */
import { newValue } from "../../builder.ts";
import type { BlockId, Func, Value } from "../../program.ts";
import { findDefinitions, jump } from "../edit.ts";
import { findJumps } from "./block-params.ts";

export function splitClosureParams(func: Func): boolean {
  const isClosure = (value: Value): boolean => func.valueTypes[value].kind === "closure";
  if (!func.blocks.some(({ params }, id) => id > 0 && params.some(isClosure))) return false;
  const definitions = findDefinitions(func);
  const escaping = findEscaping(func);

  function split(target: BlockId, sources: readonly BlockId[], index: number): boolean {
    const block = func.blocks[target];
    const param = block.params[index];
    if (!isClosure(param) || escaping.has(param)) return false;
    const inputs = sources.map((source) => func.blocks[source].terminator.args[index]);
    const [first, ...others] = inputs.filter((input) => input !== param).map((input) => definitions[input]);
    if (first?.op !== "closure") return false;
    if (!others.every((other) => other?.op === "closure" && other.callee === first.callee)) return false;

    const captures = first.args.map((arg) => newValue(func, func.valueTypes[arg]));
    block.instructions.unshift((definitions[param] = { ...first, args: captures, results: [param] }));
    block.params = block.params.toSpliced(index, 1, ...captures);
    sources.forEach((source, position) => {
      const { args } = func.blocks[source].terminator;
      func.blocks[source].terminator = jump(target, args.toSpliced(index, 1, ...definitions[inputs[position]]!.args));
    });
    return true;
  }

  let changed = false;
  for (const [target, sources] of findJumps(func)) {
    for (let index = func.blocks[target].params.length - 1; index >= 0; index--) {
      if (split(target, sources, index)) changed = true;
    }
  }
  return changed;
}

/** The values with any use but being called, or being passed back to the parameter that they are. */
function findEscaping(func: Func): Set<Value> {
  const escaping = new Set<Value>();
  for (const { instructions, terminator } of func.blocks) {
    for (const user of [...instructions, terminator]) {
      user.args.forEach((arg, index) => {
        const isCalled = index === 0 && (user.op === "call_closure" || user.op === "tail_call_closure");
        const isKept = user.op === "jump" && func.blocks[user.target].params[index] === arg;
        if (!isCalled && !isKept) escaping.add(arg);
      });
    }
  }
  return escaping;
}
