import { newValue } from "../../builder.ts";
import type { BlockId, Func, Instruction, Value } from "../../program.ts";
import { mapArgs, mapTargets } from "../edit.ts";
import type { Copy } from "../simplify/repair-ssa.ts";
import type { Loop } from "./forest.ts";

interface Changes {
  /** Where the back edges lead. */
  readonly repeatsAt: BlockId;
  /** The instructions to leave out, and the values that stand for their results. */
  readonly removed?: ReadonlySet<Instruction>;
  readonly replaced?: ReadonlyMap<Value, Value>;
}

/** Fills `twins`, a new block for each of an innermost loop's, with a copy. The result is for `repairSsa`. */
export function copyLoop(
  func: Func,
  loop: Loop,
  twins: ReadonlyMap<BlockId, BlockId>,
  { repeatsAt, removed, replaced }: Changes,
): Copy[] {
  const renamed = new Map(replaced);
  const define = (value: Value): Value => renamed.set(value, newValue(func, func.valueTypes[value])).get(value)!;
  const rename = (value: Value): Value => renamed.get(value) ?? value;
  const retarget = (target: BlockId): BlockId => (target === loop.header ? repeatsAt : (twins.get(target) ?? target));
  return loop.blocks.map((original) => {
    const { params, instructions, terminator } = func.blocks[original];
    const block = twins.get(original)!;
    func.blocks[block] = {
      params: params.map(define),
      instructions: instructions
        .filter((each) => !removed?.has(each))
        .map((each) => ({ ...mapArgs(each, rename), results: each.results.map(define) })),
      terminator: mapTargets(mapArgs(terminator, rename), retarget),
    };
    const defined = [...params, ...instructions.flatMap(({ results }) => results)];
    return { original, block, values: new Map(defined.map((value) => [value, rename(value)])) };
  });
}
