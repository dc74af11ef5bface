/** Writes adjacent literals as one, so that `println("Hello")` needs one call and one static object. */
import { newValue } from "../builder.ts";
import type { Constant, Func, Instruction } from "../program.ts";
import { findDefinitions } from "./edit.ts";
import { removeUnused } from "./usage.ts";

/** A literal may have other uses, so joining can repeat its bytes. */
const MOST_JOINED_BYTES = 128;

export function joinWrites(func: Func): void {
  if (!func.blocks.some(({ instructions }) => instructions.some(({ op }) => op === "write"))) return;
  const definitions = findDefinitions(func);
  function literalOf(instruction: Instruction | undefined): Constant[] | undefined {
    if (instruction?.op !== "write" || instruction.stream !== "stdout") return undefined;
    const text = definitions[instruction.args[0]];
    return text?.op === "const_array" && text.values.length < MOST_JOINED_BYTES ? Array.from(text.values) : undefined;
  }

  for (const block of func.blocks) {
    const rewritten: Instruction[] = [];
    /** The position of the last instruction that is not a literal. */
    let last = -1;
    for (const instruction of block.instructions) {
      const second = literalOf(instruction);
      const first = second && literalOf(rewritten[last]);
      if (first && first.length + second.length <= MOST_JOINED_BYTES) {
        const text = newValue(func, func.valueTypes[instruction.args[0]]);
        definitions[text] = rewritten[last] = {
          op: "const_array",
          values: first.concat(second),
          args: [],
          results: [text],
        };
        rewritten.push({ ...instruction, args: [text] });
      } else {
        rewritten.push(instruction);
      }
      if (instruction.op !== "const_array") last = rewritten.length - 1;
    }
    block.instructions = rewritten;
  }
  removeUnused([func]);
}
