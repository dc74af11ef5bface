import type { Dominators } from "../cfg.ts";
import { append } from "../graph.ts";
import type { BlockId } from "../program.ts";

/** Facts that hold in the blocks dominated by the one that learnt them. Blocks must be visited in dominator preorder. */
export class ScopedMap<Key, Fact> {
  private readonly stacks = new Map<Key, { readonly block: BlockId; readonly fact: Fact }[]>();

  constructor(private readonly tree: Dominators) {}

  get(block: BlockId, key: Key): Fact | undefined {
    const stack = this.stacks.get(key);
    if (stack === undefined) return undefined;
    while (stack.length > 0 && !this.tree.dominates(stack[stack.length - 1].block, block)) stack.pop();
    return stack.at(-1)?.fact;
  }

  set(block: BlockId, key: Key, fact: Fact): void {
    append(this.stacks, key, { block, fact });
  }
}
