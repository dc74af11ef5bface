/** Translates one IR function: first each block's instructions, then the control flow between them. */
import { ENTRY } from "../ir/cfg.ts";
import type { BlockId, Func, Terminator } from "../ir/program.ts";
import { orderBlocks, type BlockOrder } from "./code/block-order.ts";
import type { Code } from "./code/code.ts";
import { dispatch, jumpIf } from "./code/dispatch.ts";
import { structure, type Jumps } from "./code/structure.ts";
import { apply, isSame, type Body, type Local, type Stmt } from "./code/tree.ts";
import { Frame } from "./frame.ts";
import { directCall, translateInstruction } from "./instruction.ts";
import type { Slots } from "./memory/variants.ts";
import { closureCall } from "./operations/closures.ts";
import { functionName, type Unit } from "./unit.ts";

/** In a function with more instructions than this, fast paths are calls, to keep its build quick. */
const MOST_INSTRUCTIONS_WITH_INLINING = 2000;

/** A forward jump whose target has not been translated yet. */
interface Arrival {
  readonly body: Stmt[];
  readonly slots: Slots;
}

export function defineFunction(unit: Unit, func: Func): void {
  const { params } = func.blocks[ENTRY];
  const signature = {
    params: unit.layouts.wasmTypes(params.map((param) => func.valueTypes[param])),
    results: unit.layouts.wasmTypes(func.results),
  };
  const size = func.blocks.reduce((sum, block) => sum + block.instructions.length, 0);

  function build(code: Code, locals: Slots): void {
    const frame = new Frame(unit, code, func);
    frame.defineAll(params, locals);
    const order = orderBlocks(func);
    const bodies = translateBlocks(frame, order);
    code.body = [];
    code.at = undefined;
    structure(code, func, order, (block, jumps) => {
      for (const statement of bodies[block]) code.add(statement);
      const { terminator } = func.blocks[block];
      code.at = terminator.at;
      frame.panics.isInLoop = order.looped.has(block);
      leave(frame, terminator, jumps);
      code.at = undefined;
    });
    frame.panics.finish();
  }
  unit.define(functionName(func.name), signature, build, size <= MOST_INSTRUCTIONS_WITH_INLINING);
}

/** Each block's statements, with the moves into its successor's parameters but without its terminator. */
function translateBlocks(frame: Frame, order: BlockOrder): Body[] {
  const { code, func } = frame;
  const bodies = new Array<Body>(func.blocks.length);
  const arrivals = func.blocks.map((): Arrival[] => []);
  const loopParams = new Map<BlockId, readonly Local[]>();
  for (const id of order.blocks) {
    const { params, instructions, terminator } = func.blocks[id];
    if (id !== ENTRY && params.length > 0) {
      const isLoop = order.loopEnds.has(id);
      const slots = merge(code, arrivals[id], isLoop);
      frame.defineAll(params, slots);
      if (isLoop) loopParams.set(id, slots as Local[]);
    }
    bodies[id] = code.body = [];
    frame.panics.isInLoop = order.looped.has(id);
    code.at = instructions.find(({ at }) => at)?.at ?? terminator.at;
    for (const instruction of instructions) {
      code.at = instruction.at ?? code.at;
      translateInstruction(frame, instruction);
    }
    if (terminator.op !== "jump") continue;
    const slots = frame.consumeAll(terminator.args);
    const targets = loopParams.get(terminator.target);
    if (targets) moveAtOnce(code, targets, slots);
    else arrivals[terminator.target].push({ body: code.body, slots });
  }
  return bodies;
}

/** A slot that is the same on every path keeps its name, so it is still known to be a constant, or unchanged. */
function merge(code: Code, arrivals: readonly Arrival[], isLoop: boolean): Slots {
  return arrivals[0].slots.map((first, i) => {
    if (!isLoop && arrivals.every(({ slots }) => isSame(slots[i], first))) return first;
    const local = code.local(first.type);
    for (const { body, slots } of arrivals) body.push({ op: "set", local, value: slots[i] });
    return local;
  });
}

function moveAtOnce(code: Code, targets: readonly Local[], sources: Slots): void {
  const changing = new Set<unknown>(targets.filter((target, i) => target !== sources[i]));
  const saved = sources.map((source) => (changing.has(source) ? code.variable(source) : source));
  targets.forEach((target, i) => changing.has(target) && code.set(target, saved[i]));
}

function leave(frame: Frame, terminator: Terminator, jumps: Jumps): void {
  const { code, func } = frame;
  const { args } = terminator;
  function goTo(target: BlockId): void {
    if (!jumps.fallsTo(target)) for (const statement of jumps.to(target)) code.add(statement);
  }

  switch (terminator.op) {
    case "jump":
      return goTo(terminator.target);
    case "branch": {
      const { then, otherwise } = terminator;
      const condition = frame.scalar(args[0]);
      if (jumps.fallsTo(then)) return jumpIf(code, apply("eqz", condition), jumps.to(otherwise));
      jumpIf(code, condition, jumps.to(then));
      return goTo(otherwise);
    }
    case "switch": {
      const bodies = new Map<BlockId, Body>();
      const bodyOf = (target: BlockId): Body => bodies.get(target) ?? bodies.set(target, jumps.to(target)).get(target)!;
      const cases = terminator.cases.map(({ value, target }) => ({ value, body: bodyOf(target) }));
      const rest = func.blocks[terminator.otherwise];
      const isExhaustive = rest.instructions.length === 0 && rest.terminator.op === "unreachable";
      return dispatch(code, frame.scalar(args[0]), cases, isExhaustive ? undefined : bodyOf(terminator.otherwise));
    }
    case "return":
      return code.add({ op: "return", values: frame.consumeAll(args) });
    case "tail_call":
      return code.add({ op: "tail_call", ...directCall(frame, terminator.callee, args) });
    case "tail_call_closure":
      return code.add({ op: "tail_call", ...closureCall(frame, args) });
    case "panic":
      return frame.panics.panic("panic_message", [frame.object(args[0]), frame.scalar(args[1])]);
    case "unreachable":
      return code.add({ op: "unreachable" });
  }
}
