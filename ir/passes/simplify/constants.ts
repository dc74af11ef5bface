/** While a function is simplified, each constant is one value, defined in the entry, so equal constants are the same. */
import { newValue } from "../../builder.ts";
import { ENTRY } from "../../cfg.ts";
import type { Constant, Func, Instruction, Value } from "../../program.ts";
import type { ScalarType } from "../../types.ts";
import { mapArgs } from "../edit.ts";

export class ConstantPool {
  private readonly values = new Map<ScalarType, Map<Constant | "-0", Value>>();
  private readonly constants = new Map<Value, Constant>();

  constructor(private readonly func: Func) {}

  valueOf(type: ScalarType, constant: Constant): Value {
    let ofType = this.values.get(type);
    if (ofType === undefined) this.values.set(type, (ofType = new Map<Constant | "-0", Value>()));
    const key = Object.is(constant, -0) ? "-0" : constant;
    let value = ofType.get(key);
    if (value === undefined) {
      ofType.set(key, (value = newValue(this.func, type)));
      this.constants.set(value, constant);
    }
    return value;
  }

  constantOf(value: Value): Constant | undefined {
    return this.constants.get(value);
  }

  defineAll(): void {
    const entry = this.func.blocks[ENTRY];
    const definitions = Array.from(this.constants, ([result, value]): Instruction => {
      return { op: "const", value, args: [], results: [result] };
    });
    entry.instructions = definitions.concat(entry.instructions);
  }
}

/** Defines constants again in each block that uses them, so that none is live for long. */
export function localizeConstants(func: Func): void {
  const pooled = new Map<Value, Instruction>();
  for (const each of func.blocks[ENTRY].instructions) if (each.op === "const") pooled.set(each.results[0], each);
  for (const block of func.blocks) {
    const instructions: Instruction[] = [];
    const local = new Map<Value, Value>();
    const localize = (value: Value): Value => {
      const definition = pooled.get(value);
      if (definition === undefined) return value;
      if (!local.has(value)) {
        local.set(value, newValue(func, func.valueTypes[value]));
        instructions.push({ ...definition, results: [local.get(value)!] });
      }
      return local.get(value)!;
    };
    for (const each of block.instructions) if (!pooled.has(each.results[0])) instructions.push(mapArgs(each, localize));
    block.terminator = mapArgs(block.terminator, localize);
    block.instructions = instructions;
  }
}
