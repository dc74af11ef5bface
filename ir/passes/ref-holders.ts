/** Finds where it matters exactly when a value is released. */
import { append, reachable } from "../graph.ts";
import type { Func, Instruction, Program } from "../program.ts";
import type { Type } from "../types.ts";

/**
 * The functions that handle a value which may hold the target of a weak pointer. The program can see when such a value is
 * released, so these functions keep their shape, and with it their release points, in every mode.
 */
export function pinnedFunctions(program: Program): Set<string> {
  const holders = typesHolding(program, (func, { op, args }) =>
    op === "weak_new" ? func.valueTypes[args[0]] : undefined,
  );
  const pinned = new Set<string>();
  if (holders.size === 0) return pinned;
  for (const { name, valueTypes } of program.functions.values()) {
    if (valueTypes.some((type) => holders.has(type))) pinned.add(name);
  }
  return pinned;
}

/** The types whose values may hold a `ref`, at any depth. */
export function typesHoldingRefs(program: Program): Set<Type> {
  return typesHolding(program, (func, { op, results }) => (op === "ref_new" ? func.valueTypes[results[0]] : undefined));
}

function typesHolding(program: Program, pick: (func: Func, instruction: Instruction) => Type | undefined): Set<Type> {
  const picked = new Set<Type>();
  const captures = new Map<Type, Type[]>();
  for (const func of program.functions.values()) {
    for (const { instructions } of func.blocks) {
      for (const instruction of instructions) {
        const type = pick(func, instruction);
        if (type !== undefined) picked.add(type);
        if (instruction.op !== "closure") continue;
        for (const arg of instruction.args)
          append(captures, func.valueTypes[instruction.results[0]], func.valueTypes[arg]);
      }
    }
  }
  if (picked.size === 0) return picked;

  const owners = new Map<Type, Type[]>();
  reachable(
    [...program.functions.values()].flatMap(({ valueTypes }) => valueTypes),
    (type) => {
      const parts = captures.get(type) ?? partsOf(type);
      for (const part of parts) append(owners, part, type);
      return parts;
    },
  );
  return reachable(picked, (type) => owners.get(type) ?? []);
}

function partsOf(type: Type): Type[] {
  if (type.kind === "data") return type.variants.flatMap(({ fields }) => fields);
  if (type.kind === "array") return [type.element];
  return type.kind === "ref" ? [type.content] : [];
}
