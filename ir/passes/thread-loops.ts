/**
 * Turns a state machine back into nested loops. A `flat_map` iterator keeps its inner iterator in an `Option`, which is
 * `None` on entry and `Some` ever after. Giving the entry its own copy of the loop's header settles the test in both:
 *
 *     entry: jump head(None)                            entry: jump fetch
 *     head(state): switch tag state, step, fetch   =>   fetch: …; jump head(inner)
 *     step, fetch: …; jump head(Some(inner))            head(inner): …; jump head(inner) or fetch
 *
 * A header that does not yet test the state is copied all the same, which makes the next block the header. A copy that
 * would give a loop two entrances is not made.
 */
import { dominators, positions, predecessors, reversePostorder, successors } from "../cfg.ts";
import { append, reachable } from "../graph.ts";
import type { BlockId, Func, Instruction, Terminator, Value } from "../program.ts";
import { findDefinitions, jump, sortBlocks } from "./edit.ts";
import { repairSsa } from "./simplify/repair-ssa.ts";
import { canCopy, copyBlock } from "./simplify/thread-jumps.ts";

/** Each attempt takes time in proportion to the function's size. */
const MAX_ATTEMPTS = 24;

/** A header's parameter that has one variant from outside the loop, and another from inside. */
interface State {
  readonly header: BlockId;
  readonly param: Value;
  readonly entrances: readonly BlockId[];
  readonly first: number;
  readonly later: number;
}

/** Says whether anything changed. */
export function threadLoops(func: Func, simplify: (func: Func) => void): boolean {
  let changed = false;
  let states = findStates(func);
  for (let attempt = 0; attempt < MAX_ATTEMPTS && states.length > 0; attempt++) {
    if (!thread(func, states.shift()!)) continue;
    changed = true;
    simplify(func);
    states = findStates(func);
  }
  return changed;
}

function findStates(func: Func): State[] {
  const isChoice = (value: Value): boolean => {
    const type = func.valueTypes[value];
    return type.kind === "data" && !type.boxed && type.variants.length > 1;
  };
  if (!func.blocks.some(({ params }, id) => id > 0 && params.some(isChoice))) return [];
  const order = reversePostorder(func);
  const position = positions(func, order);
  const sources = predecessors(func, order);
  const definitions = findDefinitions(func);
  const latchesOf = (id: BlockId): BlockId[] => sources[id].filter((source) => position[source] >= position[id]);
  const { direct, onward } = findTested(func, (id) => latchesOf(id).length > 0);

  return order.flatMap((header) => {
    const latches = latchesOf(header);
    if (latches.length === 0 || !canCopy(func.blocks[header])) return [];
    const entrances = sources[header].filter((source) => position[source] < position[header]);
    return func.blocks[header].params.flatMap((param, index) => {
      // One plain loop with a `previous: Option` is best left in the shape that the loop passes know.
      if (!isChoice(param) || !(onward.has(param) || (direct.has(param) && latches.length > 1))) return [];
      const [first, later] = [entrances, latches].map((blocks) =>
        onlyVariant(blocks.map((source) => definitions[func.blocks[source].terminator.args[index]])),
      );
      return first === undefined || later === undefined ? [] : [{ header, param, entrances, first, later }];
    });
  });
}

/** The parameters of headers whose tags are read, and the values that jumps hand on to those. */
function findTested(func: Func, isHeader: (id: BlockId) => boolean): { direct: Set<Value>; onward: Set<Value> } {
  const tagged = new Set<Value>();
  const inputs = new Map<Value, Value[]>();
  for (const { instructions, terminator } of func.blocks) {
    for (const { op, args } of instructions) if (op === "tag") tagged.add(args[0]);
    if (terminator.op !== "jump") continue;
    func.blocks[terminator.target].params.forEach((param, index) => append(inputs, param, terminator.args[index]));
  }
  const direct = func.blocks.flatMap(({ params }, id) =>
    isHeader(id as BlockId) ? params.filter((param) => tagged.has(param)) : [],
  );
  const inputsOf = (param: Value): Value[] => inputs.get(param) ?? [];
  return { direct: new Set(direct), onward: reachable(direct.flatMap(inputsOf), inputsOf) };
}

function onlyVariant(definitions: readonly (Instruction | undefined)[]): number | undefined {
  const variants = new Set(definitions.map((each) => (each?.op === "make" ? each.variant : undefined)));
  return variants.size === 1 ? [...variants][0] : undefined;
}

function thread(func: Func, { header, param, entrances, first, later }: State): boolean {
  const before = dominators(func);
  const saved = func.blocks.map(({ terminator }) => terminator);
  const original = func.blocks[header];
  const copy = copyBlock(func, header);
  const tag = original.instructions.find(({ op, args }) => op === "tag" && args[0] === param)?.results[0];
  if (tag !== undefined && original.terminator.args[0] === tag) {
    func.blocks[copy.block].terminator = decide(func.blocks[copy.block].terminator, first);
    original.terminator = decide(original.terminator, later);
  }
  for (const source of entrances) func.blocks[source].terminator = jump(copy.block, saved[source].args);

  if (!isReducible(func)) {
    func.blocks.length = saved.length;
    func.blocks.forEach((block, id) => (block.terminator = saved[id]));
    return false;
  }
  repairSsa(func, [copy], before);
  sortBlocks(func);
  return true;
}

function decide(terminator: Terminator, variant: number): Terminator {
  if (terminator.op !== "switch") return terminator;
  return jump(terminator.cases.find(({ value }) => value === variant)?.target ?? terminator.otherwise);
}

/** Whether each edge that leads back goes to a dominator. `dominators` looks only at the other edges, so it can tell. */
function isReducible(func: Func): boolean {
  const order = reversePostorder(func);
  const position = positions(func, order);
  const { dominates } = dominators(func, order);
  return order.every((id) =>
    successors(func.blocks[id].terminator).every((target) => position[target] > position[id] || dominates(target, id)),
  );
}
