/**
 * Gives a function that is passed a known closure a copy of its own, which takes the captures instead. In the copy the
 * closure's calls are direct, so it is never allocated and its body can be inlined:
 *
 *     call sort(xs, closure by_key(key))    =>    call "sort{by_key}"(xs, key)
 */
import { newFunc, newValue } from "../builder.ts";
import { ENTRY } from "../cfg.ts";
import type { Func, Instruction, Program, Terminator } from "../program.ts";
import type { Type } from "../types.ts";
import { functionCost } from "./cost.ts";
import { copyBlocks, findDefinitions } from "./edit.ts";
import { prune } from "./prune.ts";
import { pinnedFunctions } from "./ref-holders.ts";
import { removeUnused } from "./usage.ts";

/** How many times a copy may be specialised again. Closures that capture closures could go on for ever. */
const MAX_DEPTH = 3;
const MAX_CALLEE_COST = 2000;
/** All copies together may cost this much more than the program did. */
const EXTRA_BUDGET = 10_000;

export function specializeClosures(program: Program, simplify: (func: Func) => void): void {
  const { functions } = program;
  const pinned = pinnedFunctions(program);
  const copies = new Map<string, Func | undefined>();
  const depths = new Map<Func, number>();
  let budget = [...functions.values()].reduce((sum, func) => sum + functionCost(func), EXTRA_BUDGET);

  function createCopy(callee: Func, position: number, target: string, captures: readonly Type[]): Func | undefined {
    const cost = functionCost(callee);
    const depth = depths.get(callee) ?? 0;
    if (depth === MAX_DEPTH || cost > Math.min(MAX_CALLEE_COST, budget)) return undefined;
    if (pinned.has(callee.name) || !isCalledOrPassedOn(callee, position)) return undefined;
    const wanted = `${callee.name}{${target}}`;
    const copy = withClosure(
      functions.has(wanted) ? `${wanted}#${functions.size}` : wanted,
      callee,
      position,
      target,
      captures,
    );
    simplify(copy);
    budget -= cost;
    depths.set(copy, depth + 1);
    functions.set(copy.name, copy);
    return copy;
  }

  // The copies join the table, and so have their own calls specialised in turn.
  for (const func of functions.values()) {
    if (pinned.has(func.name) || !func.valueTypes.some(({ kind }) => kind === "closure")) continue;
    const definitions = findDefinitions(func);
    const specialize = <User extends Instruction | Terminator>(user: User): User => {
      if (user.op !== "call" && user.op !== "tail_call") return user;
      for (const [position, arg] of user.args.entries()) {
        const closure = definitions[arg];
        if (closure?.op !== "closure") continue;
        const key = JSON.stringify([user.callee, position, closure.callee]);
        const captures = closure.args.map((capture) => func.valueTypes[capture]);
        if (!copies.has(key))
          copies.set(key, createCopy(functions.get(user.callee)!, position, closure.callee, captures));
        const copy = copies.get(key);
        if (copy === undefined) continue;
        const args = [...user.args.slice(0, position), ...closure.args, ...user.args.slice(position + 1)];
        return specialize({ ...user, callee: copy.name, args });
      }
      return user;
    };
    for (const block of func.blocks) {
      block.instructions = block.instructions.map(specialize);
      block.terminator = specialize(block.terminator);
    }
    removeUnused([func]);
  }
  prune(program);
}

/** A closure that is only stored gains nothing from being known. */
function isCalledOrPassedOn(func: Func, position: number): boolean {
  const param = func.blocks[ENTRY].params[position];
  const uses = ({ op, args }: Instruction | Terminator): boolean => {
    if (op === "call_closure" || op === "tail_call_closure") return args[0] === param;
    return (op === "call" || op === "tail_call" || op === "closure") && args.includes(param);
  };
  return func.blocks.some(({ instructions, terminator }) => instructions.some(uses) || uses(terminator));
}

function withClosure(name: string, callee: Func, position: number, target: string, captures: readonly Type[]): Func {
  const copy = newFunc(name, callee.results, callee.inline);
  const entry = copy.blocks[copyBlocks(callee, copy)];
  const args = captures.map((type) => newValue(copy, type));
  entry.instructions.unshift({ op: "closure", callee: target, args, results: [entry.params[position]] });
  entry.params = [...entry.params.slice(0, position), ...args, ...entry.params.slice(position + 1)];
  return copy;
}
