/**
 * Control flow. A function is compiled, when first called, into segments: runs of steps that end at a call or at the end
 * of a block. One loop runs segment after segment, and calls keep their callers in a linked stack, not on JavaScript's.
 */
import { ENTRY, reversePostorder } from "../cfg.ts";
import type { BlockId, Func, Instruction, Terminator, Value } from "../program.ts";
import { alive, dup, fault, Panic, type Datum } from "./heap.ts";
import { bytesOf, compileStep, gather, panic, type Registers, type Step, type World } from "./steps.ts";

/** A million frames of 50 registers fit. */
const MAX_STACK_WORDS = 64_000_000;
const FRAME_WORDS = 14;
const STEPS_BETWEEN_POLLS = 2_000;

/** Gives the segment to run next, or nothing once the outermost function has returned. */
type Leave = (r: Registers) => Segment | undefined;

interface Segment {
  readonly steps: Step[];
  leave: Leave;
}

interface Code {
  readonly entry: Segment;
  /** Copied for each call. Parameters come first. */
  readonly blank: Registers;
}

interface Caller {
  readonly registers: Registers;
  readonly results: readonly number[];
  readonly resume: Segment | undefined;
  readonly stackWords: number;
  readonly below: Caller | undefined;
}

export class Machine {
  private readonly funcs = new Map<number, { readonly func: Func; readonly world: World }>();
  private readonly codes: (Code | undefined)[] = [];
  private registers: Registers = [];
  private caller: Caller | undefined;

  constructor(private readonly maxStackWords = MAX_STACK_WORDS) {}

  /** Adds the functions of a program. One whose number is taken replaces the other, for all of its callers. */
  load(world: World): this {
    for (const func of world.program.functions.values()) {
      const number = world.numberOf(func.name);
      this.funcs.set(number, { func, world });
      this.codes[number] = undefined;
    }
    return this;
  }

  unload(number: number): void {
    this.funcs.delete(number);
    this.codes[number] = undefined;
  }

  /** Calls a function, and gives its results. `poll` is called every so often, and may throw to stop it. */
  run(number: number, maxSteps: number, args: Datum[] = [], poll?: () => void): Datum[] {
    const results: Registers = [];
    this.caller = undefined;
    this.push(results, [...this.funcs.get(number)!.func.results.keys()], undefined);
    let steps = 0;
    let nextStop = 0;
    for (let segment: Segment | undefined = this.enter(number, args, [...args.keys()]); segment !== undefined;) {
      const { registers } = this;
      const list: Step[] = segment.steps;
      steps += list.length + 1;
      if (steps > nextStop) {
        if (steps > maxSteps) throw new Panic(`stopped after ${maxSteps} steps`);
        poll?.();
        nextStop = Math.min(steps + STEPS_BETWEEN_POLLS, maxSteps);
      }
      for (let index = 0; index < list.length; index++) list[index](registers);
      segment = segment.leave(registers);
    }
    return results;
  }

  private push(registers: Registers, results: readonly number[], resume: Segment | undefined): void {
    const stackWords = (this.caller?.stackWords ?? 0) + registers.length + FRAME_WORDS;
    if (stackWords > this.maxStackWords) throw new Panic("stack overflow");
    this.caller = { registers, results, resume, stackWords, below: this.caller };
  }

  /** Starts a function, leaving room for `captureCount` values before its arguments. */
  private enter(number: number, r: Registers, args: readonly number[], captureCount = 0): Segment {
    const { entry, blank } = (this.codes[number] ??= this.compile(number));
    const registers = (this.registers = blank.slice());
    for (let index = 0; index < args.length; index++) registers[captureCount + index] = r[args[index]];
    return entry;
  }

  private compile(number: number): Code {
    const { func, world } = this.funcs.get(number) ?? fault("a function is called after it was unloaded");
    const order = reversePostorder(func);
    const { slots, count } = assignSlots(func, order);
    const newSegment = (): Segment => ({ steps: [], leave: () => fault(`${func.name} reached unreachable code`) });
    const starts = func.blocks.map(newSegment);
    for (const block of order) {
      const { instructions, terminator } = func.blocks[block];
      let segment = starts[block];
      for (const instruction of instructions) {
        if (instruction.op !== "call" && instruction.op !== "call_closure") {
          segment.steps.push(compileStep(world, func, instruction, slots));
          continue;
        }
        const resume = newSegment();
        const results = instruction.results.map((result) => slots[result]);
        const transfer = this.compileTransfer(world, instruction, slots);
        segment.leave = (r) => (this.push(r, results, resume), transfer(r));
        segment = resume;
      }
      segment.leave = this.compileTerminator(world, func, terminator, slots, starts) ?? segment.leave;
    }
    return { entry: starts[ENTRY], blank: Array.from<unknown, Datum>({ length: count }, () => 0n) };
  }

  /** Passes control to the callee of any kind of call. */
  private compileTransfer(world: World, call: Instruction | Terminator, slots: Int32Array): Leave {
    const args = call.args.map((arg) => slots[arg]);
    if ("callee" in call) {
      const number = world.numberOf(call.callee);
      return (r) => this.enter(number, r, args);
    }
    const [callee, ...rest] = args;
    return (r) => {
      const closure = alive(r[callee]);
      const { items } = closure;
      const entry = this.enter(closure.tag, r, rest, items.length);
      for (let index = 0; index < items.length; index++) this.registers[index] = dup(items[index]);
      world.heap.drop(closure);
      return entry;
    };
  }

  private compileTerminator(
    world: World,
    func: Func,
    terminator: Terminator,
    slots: Int32Array,
    starts: Segment[],
  ): Leave | undefined {
    const args = terminator.args.map((arg) => slots[arg]);
    const [a, b] = args;
    switch (terminator.op) {
      case "jump": {
        const target = starts[terminator.target];
        const params = func.blocks[terminator.target].params.map((param) => slots[param]);
        return (r) => {
          const values = gather(r, args);
          for (let index = 0; index < params.length; index++) r[params[index]] = values[index];
          return target;
        };
      }
      case "branch": {
        const then = starts[terminator.then];
        const otherwise = starts[terminator.otherwise];
        return (r) => (r[a] === 0 ? otherwise : then);
      }
      case "switch": {
        const cases = new Map<Datum, Segment>(terminator.cases.map(({ value, target }) => [value, starts[target]]));
        const otherwise = starts[terminator.otherwise];
        return (r) => cases.get(r[a]) ?? otherwise;
      }
      case "return":
        return (r) => {
          const { registers, results, resume, below } = this.caller!;
          for (let index = 0; index < args.length; index++) registers[results[index]] = r[args[index]];
          this.registers = registers;
          this.caller = below;
          return resume;
        };
      case "tail_call":
      case "tail_call_closure":
        return this.compileTransfer(world, terminator, slots);
      case "panic":
        return (r) => panic(world, new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytesOf(r[a])), r[b]);
      case "unreachable":
        return undefined;
    }
  }
}

/** Keeps frames small: values that never leave their block share the registers after those of all other values. */
function assignSlots(func: Func, order: readonly BlockId[]): { slots: Int32Array; count: number } {
  const slots = new Int32Array(func.valueTypes.length).fill(-1);
  const homes = new Int32Array(func.valueTypes.length);
  let shared = 0;
  for (const block of order) {
    const { params, instructions, terminator } = func.blocks[block];
    const use = (value: Value): void => {
      if (slots[value] < 0 && homes[value] !== block) slots[value] = shared++;
    };
    for (const param of params) slots[param] = shared++;
    for (const { args, results } of instructions) {
      args.forEach(use);
      for (const result of results) homes[result] = block;
    }
    terminator.args.forEach(use);
  }
  let count = shared;
  for (const block of order) {
    let next = shared;
    for (const { results } of func.blocks[block].instructions) {
      for (const result of results) if (slots[result] < 0) slots[result] = next++;
    }
    count = Math.max(count, next);
  }
  return { slots, count };
}
