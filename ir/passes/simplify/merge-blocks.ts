/** Removes the blocks that only pass control on. */
import { positions, predecessors, reversePostorder, successors } from "../../cfg.ts";
import type { BlockId, Func } from "../../program.ts";
import { jump, mapArgs, mapTargets, Replacements, sortBlocks } from "../edit.ts";

/** Appends each block that is reached only by one `jump` to the block that jumps. */
export function mergeBlocks(func: Func): void {
  const order = reversePostorder(func);
  const sources = predecessors(func, order);
  const merged = new Set<BlockId>();
  const replacements = new Replacements();
  for (const id of order) {
    const block = func.blocks[id];
    while (!merged.has(id) && block.terminator.op === "jump" && sources[block.terminator.target].length === 1) {
      const { target, args } = block.terminator;
      const next = func.blocks[target];
      next.params.forEach((param, index) => replacements.set(param, args[index]));
      for (const instruction of next.instructions) block.instructions.push(instruction);
      block.terminator = next.terminator;
      merged.add(target);
    }
  }
  sortBlocks(func);
  replacements.applyTo(func);
}

/** Leads edges past blocks that hold only a `jump`. Says whether a test became needless. */
export function skipEmptyBlocks(func: Func): boolean {
  const order = reversePostorder(func);
  const position = positions(func, order);
  const entrances = predecessors(func, order).map(
    (sources, id) => sources.filter((source) => position[source] < position[id]).length,
  );
  /** The empty blocks that dominate no other, or have no parameters: nothing else can use what they define. */
  const skippable = new Set<BlockId>();
  let lostBranch = false;

  for (const id of order.toReversed()) {
    const block = func.blocks[id];
    const { params, instructions, terminator } = block;
    if (terminator.op === "jump") {
      const { target, args } = terminator;
      const next = func.blocks[target];
      if (skippable.has(target)) {
        const passed = new Map(next.params.map((param, index) => [param, args[index]]));
        block.terminator = mapArgs(next.terminator, (value) => passed.get(value) ?? value);
      }
      const dominatesNext = position[target] > position[id] && entrances[target] === 1;
      if (instructions.length === 0 && (params.length === 0 || !dominatesNext)) skippable.add(id);
    } else if (terminator.op === "branch" || terminator.op === "switch") {
      block.terminator = mapTargets(terminator, (target) => {
        const onward = func.blocks[target].terminator;
        return skippable.has(target) && onward.op === "jump" && onward.args.length === 0 ? onward.target : target;
      });
      const targets = successors(block.terminator);
      if (targets.length > 1) continue;
      block.terminator = jump(targets[0]);
      lostBranch = true;
    }
  }
  return lostBranch;
}
