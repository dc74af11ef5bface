/**
 * Inlines callees before their callers, and simplifies as it goes, so that each is judged by its optimised size. A call
 * that simplifying has made direct gets its turn in the next round. A tail call in the callee stays one where the call
 * itself was, and elsewhere costs the one frame that the callee would have.
 */
import { doomedBlocks, findLoops, reversePostorder } from "../cfg.ts";
import { components } from "../graph.ts";
import { paramTypes } from "../operations.ts";
import type { Block, BlockId, Func, Program } from "../program.ts";
import type { Type } from "../types.ts";
import { entryPoints, mentions } from "./call-graph.ts";
import { functionCost } from "./cost.ts";
import { addBlock, copyBlocks, demoteTailCall, jump, sortBlocks } from "./edit.ts";
import { prune } from "./prune.ts";
import { pinnedFunctions } from "./ref-holders.ts";
import { loopSelfTailCalls } from "./self-tail-calls.ts";

/** The highest `functionCost` of a callee, by the reason for inlining it. */
const LIMITS = { forSize: 4, tiny: 8, small: 30, inLoop: 80, onlyUse: 120, iterator: 400, onlyIterator: 1200 };
/** Past this cost a caller takes only tiny callees, and past ten times as much not even those marked `#inline`. */
const MAX_CALLER_COST = 2000;
const MAX_ROUNDS = 8;

interface Callee {
  readonly func: Func;
  readonly cost: number;
  readonly hasLoop: boolean;
  /** It gives an unboxed enum, which its caller is likely to test at once. */
  readonly givesChoice: boolean;
  /** It takes a record that holds a closure, such as an iterator adapter. Only inlining can reveal which. */
  readonly takesAdapter: boolean;
}

type Temperature = "cold" | "plain" | "loop";

export function inline(program: Program, goal: "speed" | "size", simplify: (func: Func) => void): void {
  const pinned = pinnedFunctions(program);
  const counts = new MentionCounts(program);
  const callees = new Map<string, Callee>();

  function isWorthwhile(
    { func, cost, hasLoop, givesChoice, takesAdapter }: Callee,
    where: Temperature,
    callerCost: number,
  ): boolean {
    if (!hasLoop && cost <= (goal === "size" || where === "cold" ? LIMITS.forSize : LIMITS.tiny)) return true;
    if (func.inline) return callerCost + cost <= 10 * MAX_CALLER_COST;
    if (callerCost + cost > MAX_CALLER_COST) return false;
    // Even this has a limit, or a chain of calls would have its whole tail copied at every link.
    const isOnlyUse = counts.of(func.name) === 1 && cost <= LIMITS.onlyUse;
    // The caller's test of the result then folds away, with the code that builds it.
    if (goal === "size") return isOnlyUse || (givesChoice && cost <= LIMITS.tiny);
    if (where === "cold") return false;
    if (takesAdapter) return cost <= (counts.of(func.name) === 1 ? LIMITS.onlyIterator : LIMITS.iterator);
    // A loop repays its call, and engines switch to optimised code only at a call: it is better off in a function of its own.
    if (hasLoop && !givesChoice) return false;
    return isOnlyUse || cost <= (where === "loop" ? LIMITS.inLoop : LIMITS.small);
  }

  function inlineCalls(func: Func): boolean {
    if (!mentions(func).some((name) => callees.has(name))) return false;
    const order = reversePostorder(func);
    const doomed = doomedBlocks(func, order);
    const { innermost } = findLoops(func, order);
    const blockCount = func.blocks.length;
    let cost = functionCost(func);
    for (const id of order) {
      const where = doomed[id] ? "cold" : innermost[id] === undefined ? "plain" : "loop";
      inlineInBlock(func, func.blocks[id], (name) => {
        const callee = callees.get(name);
        if (callee === undefined || !isWorthwhile(callee, where, cost)) return undefined;
        // A path that does not come back would end the lives of the caller's values early.
        if (pinned.has(func.name) && !isStraightLine(callee.func)) return undefined;
        cost += callee.cost;
        return callee.func;
      });
    }
    return func.blocks.length > blockCount;
  }

  for (const name of components(entryPoints(program), (each) => mentions(program.functions.get(each)!)).flat()) {
    const func = program.functions.get(name)!;
    for (let round = 0; round < MAX_ROUNDS && inlineCalls(func); round++) {
      sortBlocks(func);
      loopSelfTailCalls(func);
      if (!pinned.has(name)) simplify(func);
      counts.update(func);
    }
    if (!pinned.has(name) && !mentions(func).includes(name)) callees.set(name, describe(func));
  }
  prune(program);
}

function isStraightLine({ blocks }: Func): boolean {
  return blocks.length === 1 && blocks[0].terminator.op === "return";
}

const closureHolders = new WeakMap<Type, boolean>();

function holdsClosure(type: Type): boolean {
  if (type.kind !== "data" || type.recursive) return false;
  if (!closureHolders.has(type)) {
    closureHolders.set(type, false);
    const fields = type.variants.flatMap((variant) => variant.fields);
    closureHolders.set(
      type,
      fields.some((field) => field.kind === "closure" || holdsClosure(field)),
    );
  }
  return closureHolders.get(type)!;
}

function describe(func: Func): Callee {
  return {
    func,
    cost: functionCost(func),
    hasLoop: findLoops(func, reversePostorder(func)).innermost.some((header) => header !== undefined),
    givesChoice: func.results.some((type) => type.kind === "data" && !type.boxed && type.variants.length > 1),
    takesAdapter: paramTypes(func).some(holdsClosure),
  };
}

export function inlineInBlock(func: Func, first: Block, choose: (name: string) => Func | undefined): void {
  const { instructions, terminator } = first;
  let block = first;
  block.instructions = [];
  for (const instruction of instructions) {
    const callee = instruction.op === "call" ? choose(instruction.callee) : undefined;
    if (callee === undefined) {
      block.instructions.push(instruction);
      continue;
    }
    const rest = addBlock(func, { params: instruction.results, instructions: [], terminator });
    block.terminator = jump(copyReturningTo(rest, callee, func), instruction.args);
    block = func.blocks[rest];
  }
  const callee = terminator.op === "tail_call" ? choose(terminator.callee) : undefined;
  if (callee !== undefined) block.terminator = jump(copyBlocks(callee, func), terminator.args);
}

function copyReturningTo(rest: BlockId, callee: Func, func: Func): BlockId {
  const entry = copyBlocks(callee, func);
  for (const block of func.blocks.slice(entry)) {
    demoteTailCall(func, block, callee.results);
    if (block.terminator.op === "return") block.terminator = jump(rest, block.terminator.args);
  }
  return entry;
}

/** How often each function is mentioned by functions that are themselves still mentioned. */
class MentionCounts {
  private readonly counts = new Map<string, number>();
  private readonly counted = new Map<string, readonly string[]>();

  constructor(program: Program) {
    this.add(entryPoints(program));
    program.functions.forEach((func) => this.update(func));
  }

  of(name: string): number {
    return this.counts.get(name) ?? 0;
  }

  update(func: Func): void {
    const released = [this.counted.get(func.name) ?? []];
    this.counted.set(func.name, mentions(func));
    this.add(this.counted.get(func.name)!);
    for (const names of released) {
      for (const name of names) {
        this.counts.set(name, this.of(name) - 1);
        if (this.of(name) > 0) continue;
        released.push(this.counted.get(name) ?? []);
        this.counted.delete(name);
      }
    }
  }

  private add(names: readonly string[]): void {
    for (const name of names) this.counts.set(name, this.of(name) + 1);
  }
}
