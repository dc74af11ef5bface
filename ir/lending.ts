/** Which values borrow from which: the facts about a function that counting and its verifier share. */
import { append, reachable } from "./graph.ts";
import { isProjection } from "./operations.ts";
import type { BlockId, Func, Value } from "./program.ts";

interface Lending {
  /** For the result of a `field` or `array_get`, what it is a part of. */
  readonly parents: ReadonlyMap<Value, Value>;
  /**
   * The values that the caller keeps alive throughout: borrowed parameters, their parts, and block parameters that are
   * only ever given such values. A `jump` does not consume those, so a loop walks a borrowed list without counting.
   */
  readonly lent: ReadonlySet<Value>;
}

export function findLending(func: Func, order: readonly BlockId[]): Lending {
  const parents = new Map<Value, Value>();
  for (const block of order) {
    for (const instruction of func.blocks[block].instructions) {
      if (isProjection(instruction)) parents.set(instruction.results[0], instruction.args[0]);
    }
  }
  if (func.borrowed.length === 0) return { parents, lent: new Set() };

  const flows = new Map<Value, Value[]>();
  for (const [part, whole] of parents) append(flows, whole, part);
  for (const block of order) {
    const { terminator } = func.blocks[block];
    if (terminator.op !== "jump") continue;
    func.blocks[terminator.target].params.forEach((param, index) => append(flows, terminator.args[index], param));
  }
  const onward = (value: Value): Value[] => flows.get(value) ?? [];
  const lent = reachable(
    func.borrowed.map((index) => func.blocks[0].params[index]),
    onward,
  );
  const ownedSources = [...flows.keys()].filter((value) => !lent.has(value));
  for (const value of reachable(ownedSources, onward)) lent.delete(value);
  return { parents, lent };
}
