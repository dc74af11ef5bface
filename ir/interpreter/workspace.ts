/**
 * Runs one program after another over the same values, for the prompt. A closure names its function by a number that
 * is never used again, and its code stays loaded, so it can be called from any later program.
 *
 * Invariant: a run that fails changes nothing that existed before it. The workspace keeps a reference to each of its
 * arguments, so they are copied rather than updated in place, and the heap saves the content of each older `ref`.
 */
import { reachable } from "../graph.ts";
import { closureTargets, mentions } from "../passes/call-graph.ts";
import type { Program, Site } from "../program.ts";
import type { DataType } from "../types.ts";
import { alive, dup, fault, Heap, type Cell, type Datum } from "./heap.ts";
import { Host, type HostImports } from "./host.ts";
import { Machine } from "./machine.ts";
import { cellsWithin, recount } from "./reach.ts";
import { bytesOf, constructorOf, type World } from "./steps.ts";

interface Surroundings {
  readonly write: World["write"];
  readonly imports: (memory: () => ArrayBuffer) => HostImports;
  /** Called every so often while a program runs; it may throw to stop it. */
  readonly poll: () => void;
}

/** Its `main` takes variables, and returns a tuple of a text and variables. */
interface Installment<Variable> {
  readonly program: Program;
  /** The functions and globals that it has in common with other programs: from their names to what they stand for. */
  readonly shared: ReadonlyMap<string, object | string>;
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
}

/** A million frames of a small function. More would only make endless recursion take longer to report. */
const MAX_STACK_WORDS = 24_000_000;

/** Older than any epoch. */
const LONG_AGO = -1;

export class Workspace<Variable> {
  private readonly heap = new Heap();
  private readonly machine = new Machine(MAX_STACK_WORDS);
  private readonly host: Host;
  private readonly sites: Site[] = [];
  private readonly variables = new Map<Variable, Datum>();
  private readonly globals = new Map<object | string, Datum>();
  private readonly sharedNumbers = new Map<object | string, number>();
  private functionCount = 0;

  constructor(private readonly surroundings: Surroundings) {
    this.host = new Host(this.heap, surroundings.imports);
  }

  /** Gives the text, and assigns the outputs. Whatever stops the program passes through. */
  run({ program, shared, inputs, outputs }: Installment<Variable>): string {
    const { heap, variables } = this;
    const numberOf = this.load(program, shared);
    const main = numberOf(program.main ?? fault("the program has no main function"));
    const args = inputs.map((input) => dup(variables.get(input) ?? fault("a variable has no value")));
    heap.epoch++;
    let result: Cell;
    try {
      result = alive(this.machine.run(main, Infinity, args, this.surroundings.poll)[0]);
    } catch (error) {
      this.rollBack();
      throw error;
    } finally {
      this.unloadSpent(program, numberOf);
    }
    const [bytes, ...values] = result.items;
    const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytesOf(bytes));
    this.forget(outputs);
    outputs.forEach((output, index) => variables.set(output, dup(values[index])));
    for (const held of [result, ...heap.saved.values()]) heap.drop(held);
    heap.saved.clear();
    return text;
  }

  forget(unwanted: Iterable<Variable>): void {
    for (const variable of unwanted) {
      this.heap.drop(this.variables.get(variable) ?? 0);
      this.variables.delete(variable);
    }
  }

  private load(program: Program, shared: Installment<Variable>["shared"]): World["numberOf"] {
    const { heap, host, sites, sharedNumbers } = this;
    const numbers = new Map<string, number>();
    for (const name of program.functions.keys()) {
      // A constant's getter has the name of its global.
      const key = program.globals.has(name) ? undefined : shared.get(name);
      const number = (key === undefined ? undefined : sharedNumbers.get(key)) ?? this.functionCount++;
      if (key !== undefined) sharedNumbers.set(key, number);
      numbers.set(name, number);
    }
    const numberOf = (name: string): number => numbers.get(name) ?? fault(`there is no function ${name}`);
    const keyOf = (name: string): object | string => shared.get(name) ?? fault(`the global ${name} is not shared`);
    const globals: World["globals"] = {
      get: (name) =>
        this.globals.get(keyOf(name)) ?? constructorOf(heap, program.globals.get(name)!.type as DataType, 0)([]),
      set: (name, value) => {
        this.globals.set(keyOf(name), value);
        // A constant outlives a run that fails, so its `ref`s must be saved like older ones.
        for (const cell of cellsWithin([value])) if (cell.population.type.kind === "ref") cell.tag = LONG_AGO;
      },
    };
    this.machine.load({ program, heap, host, globals, sites, write: this.surroundings.write, numberOf });
    return numberOf;
  }

  /** Later programs can reach only its closures and its exports. */
  private unloadSpent(program: Program, numberOf: World["numberOf"]): void {
    const { functions, exports } = program;
    const roots = [...closureTargets(program), ...exports.map(({ func }) => func)];
    const lasting = reachable(roots, (name) => mentions(functions.get(name)!));
    for (const name of functions.keys()) {
      if (lasting.has(name)) continue;
      functions.delete(name);
      this.machine.unload(numberOf(name));
    }
  }

  private rollBack(): void {
    const { heap, globals } = this;
    for (const [ref, content] of heap.saved) ref.items = [content];
    heap.saved.clear();
    // A constant that was being evaluated holds no value yet.
    for (const [key, state] of globals) if (alive(state).items.length === 0) globals.delete(key);
    recount(heap, [...this.variables.values(), ...globals.values()]);
  }
}
