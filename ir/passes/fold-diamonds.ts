/**
 * Removes a branch whose arms only pass on the same values, or the outcome of the test itself. A comparator's
 * `compare(a, b) == Less` thus becomes one comparison, with no branch to mispredict:
 *
 *     branch less, yes, no;  yes: jump join(true);  no: jump join(false)    =>    jump join(less)
 *
 * It waits until inlining is over, because jump threading gains more from the constants where a caller tests them.
 */
import { Builder } from "../builder.ts";
import { reversePostorder } from "../cfg.ts";
import type { Func, Instruction, Value } from "../program.ts";
import { SCALARS } from "../types.ts";
import { findDefinitions, sortBlocks } from "./edit.ts";

/** A round can empty the arms of the branch around the one that it removes. */
const MAX_ROUNDS = 4;

export function foldDiamonds(func: Func, simplify: (func: Func) => void): void {
  for (let round = 0; round < MAX_ROUNDS && foldInnermost(func); round++) simplify(func);
}

function foldInnermost(func: Func): boolean {
  let definitions: readonly (Instruction | undefined)[] | undefined;
  function truthOf(value: Value): boolean | undefined {
    if (func.valueTypes[value] !== SCALARS.bool) return undefined;
    const definition = (definitions ??= findDefinitions(func))[value];
    return definition?.op === "const" ? definition.value === 1 : undefined;
  }
  const areKnown = (a: Value, b: Value): boolean => truthOf(a) !== undefined && truthOf(b) !== undefined;

  let changed = false;
  for (const id of reversePostorder(func).reverse()) {
    const { terminator } = func.blocks[id];
    if (terminator.op !== "branch" || terminator.then === terminator.otherwise) continue;
    const arms = [func.blocks[terminator.then], func.blocks[terminator.otherwise]];
    const [yes, no] = arms.map((arm) => arm.terminator);
    if (yes.op !== "jump" || no.op !== "jump" || yes.target !== no.target) continue;
    if (!arms.every(({ instructions }) => instructions.every(({ op }) => op === "const"))) continue;
    if (!yes.args.every((arg, index) => arg === no.args[index] || areKnown(arg, no.args[index]))) continue;

    const builder = new Builder(func, id);
    builder.at = terminator.at;
    const args = yes.args.map((arg, index) => {
      if (arg === no.args[index]) return arg;
      if (truthOf(arg) === truthOf(no.args[index])) return builder.constant(SCALARS.bool, Number(truthOf(arg)));
      const [test] = terminator.args;
      return truthOf(arg) ? test : builder.emit({ op: "unary", operator: "not" }, [test], SCALARS.bool);
    });
    builder.end({ op: "jump", target: yes.target }, args);
    changed = true;
  }
  if (changed) sortBlocks(func);
  return changed;
}
