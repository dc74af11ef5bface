/** The local optimisations, which feed each other and so run in rounds. Each has a file in `simplify/`. */
import { newFunc } from "../builder.ts";
import type { Func } from "../program.ts";
import { copyBlocks, sortBlocks } from "./edit.ts";
import { removeRedundantParams, splitParams } from "./simplify/block-params.ts";
import { splitClosureParams } from "./simplify/closure-params.ts";
import { localizeConstants } from "./simplify/constants.ts";
import { fold } from "./simplify/fold.ts";
import { mergeBlocks, skipEmptyBlocks } from "./simplify/merge-blocks.ts";
import { threadJumps } from "./simplify/thread-jumps.ts";
import { removeUnused } from "./usage.ts";

/** A round takes about linear time, and ordinary code settles in a few. */
const MAX_ROUNDS = 24;

export function simplify(func: Func): void {
  mergeBlocks(func);
  tidyParams(func);
  for (let round = 1; ; round++) {
    fold(func);
    removeUnused([func]);
    const lostBranch = skipEmptyBlocks(func);
    mergeBlocks(func);
    if (round === MAX_ROUNDS) break;
    if (tidyParams(func)) continue;
    if (threadJumps(func)) tidyParams(func);
    else if (!splitClosureParams(func) && !lostBranch) break;
  }
  localizeConstants(func);
  renumber(func);
}

function tidyParams(func: Func): boolean {
  const split = splitParams(func);
  return removeRedundantParams(func) || split;
}

/** Forgets the values that are gone, so that later passes and copies pay only for the rest. */
function renumber(func: Func): void {
  const compact = newFunc(func.name, func.results);
  sortBlocks(func);
  copyBlocks(func, compact);
  func.blocks = compact.blocks;
  func.valueTypes = compact.valueTypes;
}
