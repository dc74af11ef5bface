/** The reference meaning of counted IR. */
import type { Program, Site } from "../program.ts";
import type { DataType } from "../types.ts";
import { fault, Heap, Panic, type Datum, type Stats } from "./heap.ts";
import { Host, type HostImports } from "./host.ts";
import { Machine } from "./machine.ts";
import { constructorOf } from "./steps.ts";

interface InterpretOptions {
  /** Called at once for each `write`, with bytes that it may keep. A panic's message is not written. */
  readonly write: (stream: "stdout" | "stderr", bytes: Uint8Array) => void;
  /** After this many instructions the program panics. */
  readonly maxSteps?: number;
  /** The imports, by module and field, as for a Wasm instance. What they throw passes through `interpret`. */
  readonly imports?: (memory: () => ArrayBuffer) => HostImports;
}

interface Outcome {
  readonly exitCode: number;
  readonly panic?: { readonly message: string; readonly site?: Site };
  /** The names of the types whose values outlived `main` and the globals. Empty after a panic. */
  readonly leaks: string[];
  readonly stats: Stats;
}

const PANIC_EXIT_CODE = 101;

/** Runs `main`. Throws on a use after free, a double free or an access that lacked its check. */
export function interpret(program: Program, { write, maxSteps = Infinity, imports }: InterpretOptions): Outcome {
  if (!program.counted) fault("references are not counted yet");
  const main = program.main ?? fault("the program has no main function");
  const heap = new Heap();
  const globals = new Map<string, Datum>();
  for (const { name, type } of program.globals.values())
    globals.set(name, constructorOf(heap, type as DataType, 0)([]));
  const numbers = new Map(Array.from(program.functions.keys(), (name, number) => [name, number]));
  const numberOf = (name: string): number => numbers.get(name) ?? fault(`there is no function ${name}`);
  const machine = new Machine().load({
    program,
    heap,
    host: new Host(heap, imports),
    globals,
    sites: [],
    write,
    numberOf,
  });
  try {
    const [exitCode] = machine.run(numberOf(main), maxSteps);
    for (const value of globals.values()) heap.drop(value);
    return { exitCode: exitCode as number, leaks: heap.leaks(), stats: heap.stats };
  } catch (error) {
    if (!(error instanceof Panic)) throw error;
    const { message, site } = error;
    return { exitCode: PANIC_EXIT_CODE, panic: site ? { message, site } : { message }, leaks: [], stats: heap.stats };
  }
}
