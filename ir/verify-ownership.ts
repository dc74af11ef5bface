/**
 * Follows how many references the function holds to each value. A definition or `dup` adds one and a consuming use takes
 * one; paths agree where they merge, and none is left at a return. A value without a reference of its own may be used
 * only while what it is a part of is held. Paths that can only end in a panic may keep references.
 */
import { cellShape } from "./cell-shape.ts";
import { doomedBlocks, successors } from "./cfg.ts";
import { findLending } from "./lending.ts";
import { borrowsOperand, isProjection } from "./operations.ts";
import type { BlockId, Instruction, Terminator, Value } from "./program.ts";
import { isManaged, TOKEN, type DataType } from "./types.ts";
import type { Inspection } from "./verify-walk.ts";
import { WordArrays, type Words } from "./word-arrays.ts";

export function verifyOwnership(inspection: Inspection): void {
  const { program, func, order } = inspection;
  const { parents, lent } = findLending(func, order);
  const doomed = doomedBlocks(func, order);
  const counts = new WordArrays(func.valueTypes.length);
  const heldAtStart = new Map<BlockId, Words>();
  const definitions = new Map<Value, Instruction>();
  let held: Words = 0;

  const isCounted = (value: Value): boolean => isManaged(func.valueTypes[value]);

  function change(value: Value, by: number): void {
    if (!isCounted(value)) return;
    const count = counts.get(held, value) + by;
    if (count < 0) inspection.fail(`v${value} is consumed without a reference to it`);
    held = counts.set(held, value, count);
  }

  function checkValid(value: Value): void {
    if (!isCounted(value) || lent.has(value)) return;
    for (let holder: Value | undefined = value; holder !== undefined; holder = parents.get(holder)) {
      if (counts.get(held, holder) > 0) return;
    }
    inspection.fail(`v${value} is used after its release`);
  }

  /** What is borrowed must outlast what is consumed. */
  function useOperands(user: Instruction | Terminator): void {
    const params = user.op === "jump" ? func.blocks[user.target].params : [];
    const borrowed = user.args.filter((arg, index) => {
      if (borrowsOperand(program, user, index) || lent.has(params[index])) return true;
      change(arg, -1);
      return false;
    });
    borrowed.forEach(checkValid);
  }

  function checkOpen({ args: [whole, ...fields], variant, kept }: Instruction & { op: "open" }): void {
    if (new Set(kept).size < kept.length) inspection.fail("a field is kept twice");
    fields.forEach((field, position) => {
      const source = definitions.get(field);
      const matches = source?.op === "field" && source.variant === variant && source.index === kept[position];
      if (!matches || source.args[0] !== whole) inspection.fail(`v${field} is not that field of v${whole}`);
    });
  }

  function checkRemake({ args, results, variant }: Instruction & { op: "remake" }): void {
    const source = definitions.get(args[0]);
    const type = func.valueTypes[results[0]] as DataType;
    if (!type.boxed) inspection.fail("only a boxed type has cells");
    if (source?.op !== "open") return;
    const shape = cellShape(func.valueTypes[source.args[0]] as DataType, source.variant);
    if (shape !== cellShape(type, variant)) inspection.fail("the token has another shape");
  }

  function flowTo(target: BlockId): void {
    const expected = heldAtStart.get(target) ?? held;
    let common = expected;
    counts.differences(held, expected, (value, here, there) => {
      if (!doomed[target])
        inspection.fail(`v${value} has ${here} references, but ${there} on another way to block${target}`);
      common = counts.set(common, value, Math.min(here, there));
    });
    heldAtStart.set(target, common);
  }

  inspection.walk({
    enter(block) {
      held = heldAtStart.get(block) ?? 0;
      for (const param of func.blocks[block].params) if (!lent.has(param)) change(param, 1);
    },
    instruction(instruction) {
      const { op, args, results } = instruction;
      if ((op === "dup" || op === "drop" || op === "open") && !isCounted(args[0])) {
        inspection.fail(`v${args[0]} is not managed`);
      }
      if (op === "dup" && func.valueTypes[args[0]] === TOKEN) inspection.fail("a token cannot be duplicated");
      if (op === "remake") checkRemake(instruction);
      if (op === "open") {
        checkOpen(instruction);
        for (const field of args.slice(1)) change(field, 1);
      }
      useOperands(instruction);
      if (op === "dup") change(args[0], 1);
      for (const result of results) {
        definitions.set(result, instruction);
        if (!isProjection(instruction)) change(result, 1);
      }
    },
    terminator(terminator, block) {
      useOperands(terminator);
      const targets = successors(terminator);
      targets.forEach(flowTo);
      if (targets.length > 0 || doomed[block]) return;
      counts.differences(held, 0, (value) => inspection.fail(`v${value} is never released`));
    },
  });
}
