/** Rewrites the parameters of blocks so that what flows through them can be seen. */
import { Builder, newValue } from "../../builder.ts";
import { append } from "../../graph.ts";
import type { BlockId, Func, Instruction, Value } from "../../program.ts";
import type { DataType } from "../../types.ts";
import { findDefinitions, jump, Replacements } from "../edit.ts";

/** For each block with parameters, the blocks that jump to it. */
export function findJumps(func: Func): Map<BlockId, BlockId[]> {
  const jumps = new Map<BlockId, BlockId[]>();
  func.blocks.forEach(({ terminator }, id) => {
    if (terminator.op === "jump" && terminator.args.length > 0) append(jumps, terminator.target, id as BlockId);
  });
  return jumps;
}

/** Adds each parameter that is only ever given one value, or itself, after the replacements so far. */
export function findRedundantParams(func: Func, replacements: Replacements, jumps = findJumps(func)): void {
  const dependents = new Map<Value, (() => void)[]>();
  const pending: (() => void)[] = [];
  for (const [target, sources] of jumps) {
    func.blocks[target].params.forEach((param, index) => {
      pending.push(function examine() {
        const inputs = new Set<Value>();
        for (const source of sources) {
          const input = replacements.resolve(func.blocks[source].terminator.args[index]);
          if (input !== param && inputs.add(input).size > 1) break;
        }
        if (replacements.has(param)) return;
        // Two different inputs keep the parameter until one of them is replaced.
        if (inputs.size > 1) return inputs.forEach((input) => append(dependents, input, examine));
        replacements.set(param, [...inputs][0]);
        for (const dependent of dependents.get(param) ?? []) pending.push(dependent);
      });
    });
  }
  for (const examine of pending) examine();
}

export function removeRedundantParams(func: Func): boolean {
  const jumps = findJumps(func);
  const replacements = new Replacements();
  findRedundantParams(func, replacements, jumps);
  if (replacements.size === 0) return false;

  for (const [target, sources] of jumps) {
    const { params } = func.blocks[target];
    const stays = (_: Value, index: number): boolean => !replacements.has(params[index]);
    for (const source of sources)
      func.blocks[source].terminator = jump(target, func.blocks[source].terminator.args.filter(stays));
    func.blocks[target].params = params.filter(stays);
  }
  replacements.applyTo(func);
  return true;
}

/**
 * Replaces each unboxed parameter whose variant is known by its fields, at any depth. The jumps take the value apart and
 * the block puts it together again, which folding then cancels against the code on both sides.
 */
export function splitParams(func: Func): boolean {
  const definitions = findDefinitions(func);
  let changed = false;
  for (const [target, sources] of findJumps(func)) {
    const block = func.blocks[target];
    const builders = sources.map((source) => new Builder(func, source));
    const params: Value[] = [];
    const args = sources.map((): Value[] => []);
    const makes: Instruction[] = [];

    const split = (param: Value, inputs: readonly Value[]): void => {
      const variant = knownVariant(func, param, inputs, definitions);
      if (variant === undefined) {
        params.push(param);
        inputs.forEach((input, source) => args[source].push(input));
        return;
      }
      const fields = (func.valueTypes[param] as DataType).variants[variant].fields.map((type, index) => {
        const field = newValue(func, type);
        split(
          field,
          inputs.map((input, source) => builders[source].emit({ op: "field", variant, index }, [input], type)),
        );
        return field;
      });
      makes.push((definitions[param] = { op: "make", variant, args: fields, results: [param] }));
    };
    block.params.forEach((param, index) =>
      split(
        param,
        builders.map((builder) => builder.block.terminator.args[index]),
      ),
    );

    if (makes.length === 0) continue;
    builders.forEach((builder, source) => builder.end({ op: "jump", target }, args[source]));
    block.params = params;
    block.instructions = makes.concat(block.instructions);
    changed = true;
  }
  return changed;
}

function knownVariant(
  func: Func,
  param: Value,
  inputs: readonly Value[],
  definitions: readonly (Instruction | undefined)[],
): number | undefined {
  const type = func.valueTypes[param];
  if (type.kind !== "data" || type.boxed) return undefined;
  if (type.variants.length === 1) return 0;
  const variants = new Set<number | undefined>();
  for (const input of inputs) {
    const definition = definitions[input];
    if (input !== param) variants.add(definition?.op === "make" ? definition.variant : undefined);
  }
  return variants.size === 1 ? [...variants][0] : undefined;
}
