/**
 * Marks the array updates that need not test whether their array is shared. It reads the counted program as a whole.
 *
 * Every array that a function holds directly, or in an unboxed record, is a *node*. An array is unique where it is made
 * or updated, and stays so through jumps, calls, returns and records. It may be shared if it comes from anywhere else, or
 * after a `dup` of it, be that in a function that borrows it. Doubt spreads from those places; the rest is unique:
 *
 *     a = array_new x; b = array_set unique a, …; dup b; c = array_set b, …; d = array_set unique c, …
 *
 * An empty array counts as unique although it may be static data, since an operation that has the mark needs an element.
 */
import { dominators, findLoops, predecessors, reversePostorder } from "../cfg.ts";
import { append, reachable } from "../graph.ts";
import { borrowsOperand, givesUniqueArray, testsUniqueness } from "../operations.ts";
import type { BlockId, Func, Instruction, Program, Terminator, Value } from "../program.ts";
import type { DataType, Type } from "../types.ts";
import { closureTargets, entryPoints } from "./call-graph.ts";
import { jump, sortBlocks } from "./edit.ts";

type Node = number;

/** Instructions and terminators, numbered in reverse postorder. */
type Point = number;

/** The operations that borrow an array and cannot leave another reference to it behind. */
const ONLY_READ = new Set<string>([
  ...["array_len", "array_get", "array_load", "array_append"],
  ...["tag", "field", "open", "write", "call_import", "panic"],
]);

/** A record's nodes are those of its fields, in order. */
function widthOf(type: Type): number {
  if (type.kind === "array") return 1;
  return isRecord(type) ? totalWidth(type.variants[0].fields) : 0;
}

function totalWidth(types: readonly Type[]): number {
  return types.reduce((sum, type) => sum + widthOf(type), 0);
}

function isRecord(type: Type): type is DataType {
  return type.kind === "data" && !type.boxed && type.variants.length === 1;
}

/** The nodes of one function. */
class Nodes {
  readonly order: readonly BlockId[];
  readonly results: readonly Node[];
  /** Indexed by `Value`. A field has the same nodes as that part of its record. */
  private readonly byValue: (readonly Node[] | undefined)[] = [];
  /** For each node, the block that defines it. */
  readonly homes = new Map<Node, BlockId>();

  constructor(
    readonly func: Func,
    fresh: () => Node,
  ) {
    this.order = reversePostorder(func);
    this.results = Array.from({ length: totalWidth(func.results) }, fresh);
    for (const id of this.order) {
      const define = (value: Value): void => {
        const width = widthOf(func.valueTypes[value]);
        if (width === 0) return;
        this.byValue[value] = Array.from({ length: width }, fresh);
        for (const node of this.byValue[value]) this.homes.set(node, id);
      };
      func.blocks[id].params.forEach(define);
      for (const instruction of func.blocks[id].instructions) {
        const { args, results } = instruction;
        const whole = func.valueTypes[args[0]];
        if (instruction.op === "field" && isRecord(whole)) {
          const start = totalWidth(whole.variants[0].fields.slice(0, instruction.index));
          this.byValue[results[0]] = this.of(args).slice(start, start + widthOf(func.valueTypes[results[0]]));
        } else {
          results.forEach(define);
        }
      }
    }
  }

  of(values: readonly Value[]): Node[] {
    return values.flatMap((value) => this.byValue[value] ?? []);
  }

  walk(visit: (user: Instruction | Terminator, at: Point, block: BlockId) => void): void {
    let at = 0;
    for (const id of this.order) {
      for (const instruction of this.func.blocks[id].instructions) visit(instruction, at++, id);
      visit(this.func.blocks[id].terminator, at++, id);
    }
  }
}

export function inferUniqueness(program: Program): void {
  let count = 0;
  const all = new Map([...program.functions].map(([name, func]) => [name, new Nodes(func, () => count++)]));
  const handlers = [...all.values()].filter(({ homes, results }) => homes.size + results.length > 0);
  const sharedFrom = findSharing(program, all, handlers);
  const doubtful = spreadDoubt(program, all, handlers, sharedFrom);
  for (const nodes of handlers) {
    mark(nodes, (node, at) => !doubtful.has(node) && at < (sharedFrom.get(node) ?? Infinity));
  }
}

/** For each node that may get another reference, the first point from which it may have it. */
function findSharing(program: Program, all: ReadonlyMap<string, Nodes>, handlers: readonly Nodes[]): Map<Node, Point> {
  const duplicated: Node[] = [];
  /** From a parameter to its arguments. */
  const lenders = new Map<Node, Node[]>();
  const events: { readonly node: Node; readonly from: Point; readonly ifKept?: Node }[] = [];

  for (const nodes of handlers) {
    const { func, order, homes } = nodes;
    const { innermost } = findLoops(func, order);
    const { dominates } = dominators(func, order);
    nodes.walk((user, at, block) => {
      user.args.forEach((arg, index) => {
        const own = nodes.of([arg]);
        if (own.length === 0) return;
        const receivers = receiversOf(all, nodes, user, index);
        if (receivers) own.forEach((node, part) => append(lenders, receivers[part], node));
        if (!borrowsOperand(program, user, index) || ONLY_READ.has(user.op)) return;
        own.forEach((node, part) => {
          // A loop that does not define the array anew leads back to earlier points.
          const header = innermost[block];
          const from = header === undefined || dominates(header, homes.get(node)!) ? at : -1;
          events.push({ node, from, ifKept: receivers?.[part] });
          if (!receivers) duplicated.push(node);
        });
      });
    });
  }

  const kept = reachable(duplicated, (node) => lenders.get(node) ?? []);
  const sharedFrom = new Map<Node, Point>();
  for (const { node, from, ifKept } of events) {
    if (ifKept === undefined || kept.has(ifKept)) sharedFrom.set(node, Math.min(from, sharedFrom.get(node) ?? from));
  }
  return sharedFrom;
}

/** The nodes of the parameter that an operand goes to. */
function receiversOf(
  all: ReadonlyMap<string, Nodes>,
  nodes: Nodes,
  user: Instruction | Terminator,
  index: number,
): Node[] | undefined {
  if (user.op === "jump") return nodes.of([nodes.func.blocks[user.target].params[index]]);
  if (user.op !== "call" && user.op !== "tail_call") return undefined;
  const callee = all.get(user.callee)!;
  return callee.of([callee.func.blocks[0].params[index]]);
}

/** The nodes that may be shared from the moment that they are defined. */
function spreadDoubt(
  program: Program,
  all: ReadonlyMap<string, Nodes>,
  handlers: readonly Nodes[],
  sharedFrom: ReadonlyMap<Node, Point>,
): Set<Node> {
  const calledFromOutside = new Set([...entryPoints(program), ...closureTargets(program)]);
  const seeds: Node[] = [];
  const flows = new Map<Node, Node[]>();
  const doubt = (nodes: readonly Node[]): void => nodes.forEach((node) => seeds.push(node));

  for (const nodes of handlers) {
    const { func } = nodes;
    const { params } = func.blocks[0];
    doubt(nodes.of(calledFromOutside.has(func.name) ? params : func.borrowed.map((index) => params[index])));
    nodes.walk((user, at) => {
      const flow = (sources: readonly Node[], targets: readonly Node[]): void =>
        sources.forEach((source, index) => {
          if ((sharedFrom.get(source) ?? Infinity) <= at) seeds.push(targets[index]);
          else append(flows, source, targets[index]);
        });
      const results = "results" in user ? nodes.of(user.results) : nodes.results;
      if (user.op === "jump") {
        flow(nodes.of(user.args), nodes.of(func.blocks[user.target].params));
      } else if (user.op === "call" || user.op === "tail_call") {
        const callee = all.get(user.callee)!;
        flow(nodes.of(user.args), callee.of(callee.func.blocks[0].params));
        flow(callee.results, results);
      } else if (user.op === "return" || user.op === "array_is_unique" || (user.op === "make" && results.length > 0)) {
        flow(nodes.of(user.args), results);
      } else if (user.op === "tail_call_closure") {
        doubt(results);
      } else if ("results" in user && !(user.op === "field" && isRecord(func.valueTypes[user.args[0]]))) {
        doubt(results.slice(givesUniqueArray(user) ? 1 : 0));
      }
    });
  }
  return reachable(seeds, (node) => flows.get(node) ?? []);
}

function mark(nodes: Nodes, isUnique: (node: Node, at: Point) => boolean): void {
  const { func, order } = nodes;
  const sources = predecessors(func, order);
  const marked = new Set<Instruction | Terminator>();
  nodes.walk((user, at, block) => {
    if (!("results" in user) || !(testsUniqueness(user) || user.op === "array_is_unique")) return;
    const [array] = user.args;
    if (isUnique(nodes.of([array])[0], at) || isJustTested(func, user, block, sources[block])) marked.add(user);
  });

  let lostBranch = false;
  for (const block of func.blocks) {
    const test = block.instructions.at(-1);
    const { terminator } = block;
    if (test && marked.has(test) && terminator.op === "branch" && isUniquenessTest(test, terminator)) {
      block.instructions.pop();
      block.instructions.push({ ...test, op: "array_own", unique: true, results: [test.results[0]] });
      block.terminator = jump(terminator.then);
      lostBranch = true;
    }
    block.instructions = block.instructions.map((each) =>
      marked.has(each) && testsUniqueness(each) ? { ...each, unique: true } : each,
    );
  }
  if (lostBranch) sortBlocks(func);
}

function isUniquenessTest({ op, results }: Instruction, terminator: Terminator): boolean {
  return op === "array_is_unique" && terminator.args[0] === results[1];
}

/** Whether the last thing to happen before the instruction, apart from releases, was that its array proved unique. */
function isJustTested(func: Func, instruction: Instruction, block: BlockId, sources: readonly BlockId[]): boolean {
  if (instruction.op !== "array_own" || sources.length !== 1) return false;
  const { instructions, terminator } = func.blocks[sources[0]];
  const test = instructions.at(-1);
  if (terminator.op !== "branch" || terminator.otherwise === block || !test) return false;
  const first = func.blocks[block].instructions.find(({ op }) => op !== "drop");
  return isUniquenessTest(test, terminator) && test.results[0] === instruction.args[0] && first === instruction;
}
