/**
 * Lets a function borrow the parameters that it only reads, so that neither side counts them. After Ullrich and de Moura,
 * "Counting Immutable Beans" (2019): every value starts as borrowed, and ownership spreads from those that need it.
 *
 * A `drop` after a tail call would cost a frame. So where tail calls can form a cycle, a parameter that is passed an owned
 * value is owned; any other tail call that would need the `drop` becomes a call, which adds a bounded number of frames.
 */
import { append, components, reachable } from "../graph.ts";
import { borrowsOperand, isProjection } from "../operations.ts";
import type { Func, Instruction, Program, Terminator, Value } from "../program.ts";
import { isManaged } from "../types.ts";
import { closureTargets, entryPoints } from "./call-graph.ts";
import { demoteTailCall } from "./edit.ts";
import { typesHoldingRefs } from "./ref-holders.ts";
import { heapShape } from "./reuse-cells.ts";

/** A value of some function, numbered across the whole program. */
type Node = number;

export function inferBorrows(program: Program): void {
  const targets = closureTargets(program);
  const owning = new Set([...entryPoints(program), ...targets]);
  const cycles = tailCallCycles(program, targets);
  // Holding one for longer could be seen through a weak pointer, or could keep all of a lazy list that is being walked.
  const refHolders = typesHoldingRefs(program);

  const offsets = new Map<Func, number>();
  let total = 0;
  for (const func of program.functions.values()) {
    offsets.set(func, total);
    total += func.valueTypes.length;
  }
  const nodeOf = (func: Func, value: Value): Node => offsets.get(func)! + value;
  const seeds: Node[] = [];
  const implied = new Map<Node, Node[]>();

  function link(func: Func, user: Instruction | Terminator, arg: Value, index: number): void {
    const node = nodeOf(func, arg);
    const tie = (other: Node, flowsOn: boolean, flowsBack: boolean): void => {
      if (flowsOn) append(implied, node, other);
      if (flowsBack) append(implied, other, node);
    };
    if (user.op === "jump") {
      tie(nodeOf(func, func.blocks[user.target].params[index]), true, true);
    } else if (user.op === "call" || user.op === "tail_call") {
      const callee = program.functions.get(user.callee)!;
      const mustStayTail = user.op === "tail_call" && cycles.get(func.name) === cycles.get(callee.name);
      tie(nodeOf(callee, callee.blocks[0].params[index]), mustStayTail, true);
    } else if (user.op === "field" || user.op === "array_get") {
      // A field can move out of a unique value, but an element that is read stays in its array.
      if (isManaged(func.valueTypes[user.results[0]])) tie(nodeOf(func, user.results[0]), true, user.op === "field");
    } else if (!borrowsOperand(program, user, index)) {
      seeds.push(node);
    }
  }

  for (const func of program.functions.values()) {
    const own = (value: Value): number => seeds.push(nodeOf(func, value));
    for (const param of func.blocks[0].params)
      if (owning.has(func.name) || refHolders.has(func.valueTypes[param])) own(param);
    reusableValues(func).forEach(own);
    for (const { instructions, terminator } of func.blocks) {
      for (const each of instructions) if (!isProjection(each)) each.results.forEach(own);
      for (const user of [...instructions, terminator]) {
        user.args.forEach((arg, index) => isManaged(func.valueTypes[arg]) && link(func, user, arg, index));
      }
    }
  }

  const owned = reachable(seeds, (node) => implied.get(node) ?? []);
  for (const func of program.functions.values()) {
    const isBorrowed = (param: Value): boolean => isManaged(func.valueTypes[param]) && !owned.has(nodeOf(func, param));
    func.borrowed = func.blocks[0].params.flatMap((param, index) => (isBorrowed(param) ? [index] : []));
  }
  for (const func of program.functions.values()) {
    for (const block of func.blocks) {
      const { terminator } = block;
      const needsDrop = (arg: Value, index: number): boolean =>
        borrowsOperand(program, terminator, index) && owned.has(nodeOf(func, arg));
      if (terminator.op === "tail_call" && terminator.args.some(needsDrop)) demoteTailCall(func, block);
    }
  }
}

/** The values whose cells have the shape of one that the function makes. Only an owner can reuse them. */
function reusableValues(func: Func): Value[] {
  const instructions = func.blocks.flatMap((block) => block.instructions);
  const made = new Set(
    instructions.map((each) => each.op === "make" && heapShape(func.valueTypes[each.results[0]], each.variant)),
  );
  return instructions.flatMap((each) => {
    const shape = each.op === "field" ? heapShape(func.valueTypes[each.args[0]], each.variant) : undefined;
    return shape !== undefined && made.has(shape) ? each.args : [];
  });
}

const ANY_CLOSURE = Symbol("any closure");
type TailCallee = string | typeof ANY_CLOSURE;

/** Gives the same number to functions that can reach each other through tail calls. */
function tailCallCycles({ functions }: Program, targets: ReadonlySet<string>): Map<TailCallee, number> {
  const groups = components<TailCallee>(functions.keys(), (name) => {
    if (name === ANY_CLOSURE) return targets;
    return functions.get(name)!.blocks.flatMap(({ terminator }): TailCallee[] => {
      if (terminator.op === "tail_call") return [terminator.callee];
      return terminator.op === "tail_call_closure" ? [ANY_CLOSURE] : [];
    });
  });
  return new Map(groups.flatMap((group, number) => group.map((name) => [name, number] as const)));
}
