import { predecessors } from "../cfg.ts";
import type { BlockId, Func, Value } from "../program.ts";

interface EdgeFact {
  readonly tested: Value;
  readonly equals: number;
}

/** For each block that only one outcome of one `branch` or `switch` leads to, what that says of the tested value. */
export function edgeFacts(func: Func, order: readonly BlockId[]): Map<BlockId, EdgeFact> {
  const sources = predecessors(func, order);
  const facts = new Map<BlockId, EdgeFact>();
  for (const block of order) {
    const { terminator } = func.blocks[block];
    if (terminator.op !== "branch" && terminator.op !== "switch") continue;
    const outcomes = new Map<BlockId, number | undefined>();
    const add = (target: BlockId, value?: number): void =>
      void outcomes.set(target, outcomes.has(target) ? undefined : value);
    if (terminator.op === "branch") add(terminator.then, 1);
    else for (const { target, value } of terminator.cases) add(target, value);
    add(terminator.otherwise, terminator.op === "branch" ? 0 : undefined);
    for (const [target, equals] of outcomes) {
      if (equals !== undefined && sources[target].length === 1)
        facts.set(target, { tested: terminator.args[0], equals });
    }
  }
  return facts;
}
