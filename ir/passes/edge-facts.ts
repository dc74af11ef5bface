import { predecessors } from "../cfg.ts";
import type { Block, BlockId, Func, Value } from "../program.ts";
import type { DataType } from "../types.ts";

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
    add(terminator.otherwise, terminator.op === "branch" ? 0 : lastVariant(func, func.blocks[block], terminator.cases));
    for (const [target, equals] of outcomes) {
      if (equals !== undefined && sources[target].length === 1)
        facts.set(target, { tested: terminator.args[0], equals });
    }
  }
  return facts;
}

/** If the block switches on a tag, and has a case for each variant but one, that one. */
function lastVariant(func: Func, block: Block, cases: readonly { readonly value: number }[]): number | undefined {
  const test = block.instructions.findLast(({ results }) => results[0] === block.terminator.args[0]);
  if (test?.op !== "tag") return undefined;
  const covered = new Set(cases.map(({ value }) => value));
  const others = [...(func.valueTypes[test.args[0]] as DataType).variants.keys()].filter((each) => !covered.has(each));
  return others.length === 1 ? others[0] : undefined;
}
