/** Calls a program's `main` with an argument, again and again, with JavaScript values in and out. Macros run this way. */
import type { Constant, Program } from "../program.ts";
import { SCALARS, type DataType, type Type } from "../types.ts";
import { alive, fault, Heap, Panic, type Datum } from "./heap.ts";
import { Host } from "./host.ts";
import { Machine } from "./machine.ts";
import { bytesOf, constructorOf } from "./steps.ts";

/** A `[u8]` is a string, another array is an array, and data is its variant's index followed by its fields. */
type Plain = string | Constant | readonly Plain[];

interface CallLimits {
  readonly steps: number;
  readonly stackWords: number;
  /** How many array elements may be added or copied, since one step can move many. */
  readonly elements: number;
}

type CallOutcome = { readonly value: Plain } | { readonly panic: Panic; readonly stderr: string };

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

function toDatum(heap: Heap, value: Plain, type: Type): Datum {
  if (type.kind === "array") {
    const items =
      typeof value === "string"
        ? Array.from(encoder.encode(value))
        : (value as Plain[]).map((item) => toDatum(heap, item, type.element));
    return heap.allocate(heap.populationOf(type), items.length, items);
  }
  if (type.kind !== "data") return value as Constant;
  const [variant, ...fields] = value as [number, ...Plain[]];
  return constructorOf(
    heap,
    type,
    variant,
  )(fields.map((field, index) => toDatum(heap, field, type.variants[variant].fields[index])));
}

function toPlain(datum: Datum, type: Type): Plain {
  if (type.kind === "array")
    return type.element === SCALARS.u8
      ? decoder.decode(bytesOf(datum))
      : alive(datum).items.map((item) => toPlain(item, type.element));
  if (type.kind !== "data") return datum as Constant;
  const { tag, items } = alive(datum);
  return [tag, ...items.map((item, index) => toPlain(item, type.variants[tag].fields[index]))];
}

/** Each call starts with fresh globals, its standard output goes nowhere, and any import panics. */
export function repeatedCalls(program: Program, limits: CallLimits): (argument: Plain) => CallOutcome {
  const func = program.functions.get(program.main ?? "") ?? fault("the program has no main function");
  const numbers = new Map(Array.from(program.functions.keys(), (name, number) => [name, number]));
  const globals = new Map<string, Datum>();
  const imports: Record<string, Record<string, () => never>> = Object.create(null) as Record<
    string,
    Record<string, () => never>
  >;
  for (const { module, field } of program.imports.values()) {
    imports[module] = {
      ...imports[module],
      [field]: () => {
        throw new Panic(`it calls \`${field}\`, but can reach nothing outside the compiler`);
      },
    };
  }
  let stderr = "";
  const write = (stream: "stdout" | "stderr", bytes: Uint8Array): void =>
    void (stream === "stderr" && (stderr = decoder.decode(bytes)));

  // Compiled code is bound to its heap, so both are kept until a panic leaves them in disorder.
  let warm: { heap: Heap; machine: Machine } | undefined;
  return (argument) => {
    const heap = warm?.heap ?? new Heap();
    const numberOf = (name: string): number => numbers.get(name) ?? fault(`there is no function ${name}`);
    const machine =
      warm?.machine ??
      new Machine(limits.stackWords).load({
        program,
        heap,
        host: new Host(heap, () => imports),
        globals,
        sites: [],
        write,
        numberOf,
      });
    [warm, stderr, heap.elementBudget] = [undefined, "", limits.elements];
    for (const { name, type } of program.globals.values())
      globals.set(name, constructorOf(heap, type as DataType, 0)([]));
    try {
      const [result] = machine.run(numberOf(func.name), limits.steps, [
        toDatum(heap, argument, func.valueTypes[func.blocks[0].params[0]]),
      ]);
      const value = toPlain(result, func.results[0]);
      for (const held of [result, ...globals.values()]) heap.drop(held);
      warm = { heap, machine };
      return { value };
    } catch (error) {
      if (error instanceof Panic) return { panic: error, stderr };
      throw error;
    }
  };
}
