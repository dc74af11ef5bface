/** What a program can reach from `main` and its exports. */
import { reversePostorder } from "../ir/cfg.ts";
import type { Constant, Func, Global, Import, Instruction, Program } from "../ir/program.ts";
import type { ClosureType, DataType, Type } from "../ir/types.ts";

/** A function together with the number of its parameters that closures supply. */
export interface ClosureTarget {
  /** In the table of functions. */
  readonly index: number;
  readonly func: Func;
  readonly type: ClosureType;
  readonly captures: readonly Type[];
}

export interface StaticCell {
  readonly type: DataType;
  readonly variant: number;
  readonly values: readonly Constant[];
}

export interface Usage {
  readonly functions: Set<Func>;
  readonly imports: Set<Import>;
  readonly globals: Set<Global>;
  /** By `closureKey`. */
  readonly closures: Map<string, ClosureTarget>;
  /** The types of which some value may be on the heap. The rest are always static, so they need no counting. */
  readonly allocated: Set<Type>;
  readonly cells: Map<string, StaticCell>;
  /** The types of the objects whose addresses go to or come from the host. */
  readonly crossing: Set<Type>;
  readonly streams: Set<"stdout" | "stderr">;
}

export function closureKey(callee: string, captureCount: number): string {
  return `${callee}/${captureCount}`;
}

export function findUsage(program: Program): Usage {
  const roots = [...(program.main === undefined ? [] : [program.main]), ...program.exports.map(({ func }) => func)];
  const usage: Usage = {
    functions: new Set(roots.map((name) => program.functions.get(name)!)),
    imports: new Set(),
    globals: new Set(),
    closures: new Map(),
    allocated: new Set(),
    cells: new Map(),
    crossing: new Set(),
    streams: new Set(),
  };
  for (const func of usage.functions) {
    for (const block of reversePostorder(func)) {
      const { instructions, terminator } = func.blocks[block];
      for (const instruction of instructions) note(usage, program, func, instruction);
      if (terminator.op === "tail_call") usage.functions.add(program.functions.get(terminator.callee)!);
    }
  }
  return usage;
}

function note(usage: Usage, program: Program, func: Func, instruction: Instruction): void {
  const { args, results } = instruction;
  const type = func.valueTypes[results[0]];
  switch (instruction.op) {
    case "call":
      usage.functions.add(program.functions.get(instruction.callee)!);
      break;
    case "closure": {
      const target = program.functions.get(instruction.callee)!;
      const key = closureKey(target.name, args.length);
      const captures = args.map((arg) => func.valueTypes[arg]);
      usage.functions.add(target);
      if (args.length > 0) usage.allocated.add(type);
      if (usage.closures.has(key)) break;
      usage.closures.set(key, { index: usage.closures.size, func: target, type: type as ClosureType, captures });
      break;
    }
    case "call_import":
      usage.imports.add(program.imports.get(instruction.callee)!);
      for (const result of results)
        if (func.valueTypes[result].kind === "array") usage.allocated.add(func.valueTypes[result]);
      break;
    case "global_get":
    case "global_set":
      usage.globals.add(program.globals.get(instruction.global)!);
      break;
    case "to_address":
    case "from_address": {
      // The host counts these whatever their type, so the program must too.
      const object = instruction.op === "to_address" ? func.valueTypes[args[0]] : type;
      usage.allocated.add(object);
      usage.crossing.add(object);
      break;
    }
    case "write":
      usage.streams.add(instruction.stream);
      break;
    case "make":
    case "remake":
      if (type.kind === "data" && type.boxed && args.length > 0) usage.allocated.add(type);
      break;
    case "const_cell": {
      const cell = { type: type as DataType, variant: instruction.variant, values: instruction.values };
      const constants = cell.values.map((value) => (Object.is(value, -0) ? "-0" : value));
      usage.cells.set(`${cell.type.name} ${cell.variant} ${constants.join()}`, cell);
      // Opening a cell counts it, so everything else must too.
      usage.allocated.add(type);
      break;
    }
    case "array_new":
      if (args.length > 0) usage.allocated.add(type);
      break;
    case "array_set":
    case "array_take":
    case "array_push":
    case "array_pop":
    case "array_append":
    case "array_reserve":
    case "array_truncate":
    case "array_grow":
    case "array_own":
    case "array_store":
    case "ref_new":
    case "weak_new":
      usage.allocated.add(type);
      break;
    default:
  }
}
