/**
 * A *thread* is an array parameter of an innermost loop that the loop reads and updates, hands to the next iteration,
 * and uses in no other way. At each point only its latest version is used, so the loop never shares it.
 */
import { updatesArray } from "../../operations.ts";
import type { BlockId, Instruction, Value } from "../../program.ts";
import { isManaged } from "../../types.ts";
import type { Forest, Loop } from "./forest.ts";

export interface Thread {
  /** Among the header's parameters. */
  readonly position: number;
  readonly versions: ReadonlySet<Value>;
  /** The instructions whose first operand it is. */
  readonly uses: readonly { readonly instruction: Instruction; readonly block: BlockId }[];
  /** The latest version at the end of each block. */
  readonly atEnd: ReadonlyMap<BlockId, Value>;
}

const READS = new Set<string>(["array_len", "array_get", "array_load"]);

export function touchesOneElement({ op }: Instruction): boolean {
  return op === "array_get" || op === "array_set" || op === "array_take" || op === "array_put";
}

export function findThreads(forest: Forest, loop: Loop): Thread[] {
  const { blocks, valueTypes } = forest.func;
  return blocks[loop.header].params.flatMap((param, position) =>
    valueTypes[param].kind === "array" ? (follow(forest, loop, position) ?? []) : [],
  );
}

/** If so, whatever else holds a thread's array when the loop starts still does at the thread's first update. */
export function carriesOnlyThreads({ func }: Forest, loop: Loop, threads: readonly Thread[]): boolean {
  return func.blocks[loop.header].params.filter((param) => isManaged(func.valueTypes[param])).length === threads.length;
}

function follow(forest: Forest, loop: Loop, position: number): Thread | undefined {
  const { blocks } = forest.func;
  const versions = new Set<Value>();
  const uses: Thread["uses"][number][] = [];
  const atEnd = new Map<BlockId, Value>();
  const countIn = (values: readonly Value[]): number => values.filter((value) => versions.has(value)).length;

  /** The one parameter that each of `sources` passes its latest version to. */
  function receives(sources: readonly BlockId[], index: number): boolean {
    return sources.every((source) => {
      const { args } = blocks[source].terminator;
      return args[index] === atEnd.get(source) && countIn(args) === 1;
    });
  }

  function atStart(id: BlockId): Value | undefined {
    const { params } = blocks[id];
    if (id === loop.header) return params[position];
    const sources = forest.sources[id];
    const latest = atEnd.get(sources[0]);
    const isKept = (source: BlockId): boolean =>
      atEnd.get(source) === latest && countIn(blocks[source].terminator.args) === 0;
    return sources.every(isKept) ? latest : params.find((_, index) => receives(sources, index));
  }

  for (const block of loop.blocks) {
    let latest = atStart(block);
    if (latest === undefined) return undefined;
    versions.add(latest);
    for (const instruction of blocks[block].instructions) {
      const { op, args, results } = instruction;
      const count = countIn(args);
      if (count === 0) continue;
      if (count > 1 || args[0] !== latest || !(READS.has(op) || updatesArray(instruction))) return undefined;
      uses.push({ instruction, block });
      if (!READS.has(op)) versions.add((latest = results[0]));
    }
    atEnd.set(block, latest);
  }
  return receives(loop.latches, position) ? { position, versions, uses, atEnd } : undefined;
}
