/** The state that is shared while one module is emitted. */
import type { Program } from "../ir/program.ts";
import type { Type } from "../ir/types.ts";
import type { Mode } from "./code/binaryen.ts";
import { Code } from "./code/code.ts";
import type { Local, WasmFunction, WasmType } from "./code/tree.ts";
import { HeapGraph } from "./memory/heap-graph.ts";
import { Layouts } from "./memory/layout.ts";
import { Sites } from "./memory/sites.ts";
import { Statics } from "./memory/statics.ts";
import { findUsage, type Usage } from "./usage.ts";

export interface EmitOptions {
  readonly mode: Mode;
  /** Check each use of the heap, and record what leaks. */
  readonly checkLeaks?: boolean;
  /** Count allocations, frees and copies. */
  readonly stats?: boolean;
  /** Also give the module as text. */
  readonly text?: boolean;
  /** Also give a map from the code to the positions that the instructions have. The code stays the same. */
  readonly sourceMap?: boolean;
  /** Keep the names of functions, as a dev build always does. */
  readonly names?: boolean;
}

export interface Signature {
  readonly params: readonly WasmType[];
  readonly results: readonly WasmType[];
}

type BuildBody = (code: Code, params: readonly Local[]) => void;

export class Unit {
  readonly usage: Usage;
  readonly layouts: Layouts;
  readonly graph: HeapGraph;
  readonly statics: Statics;
  readonly sites = new Sites();
  /** Whether all allocation goes through `runtime/objects-watched.wat`. */
  readonly isWatched: boolean;
  /** The functions asked for so far. Building one may ask for more. */
  readonly wanted = new Map<string, () => WasmFunction>();
  /** The types of heap objects, numbered from 1 for the leak report. */
  readonly typeNumbers = new Map<Type, number>();

  constructor(
    readonly program: Program,
    readonly options: EmitOptions,
  ) {
    this.usage = findUsage(program);
    this.layouts = new Layouts(program.types);
    this.graph = new HeapGraph(this.usage);
    this.statics = new Statics(this.layouts.firstObject);
    this.isWatched = Boolean(options.checkLeaks || options.stats);
  }

  /** Asks for a function, which is built once for each name. The runtime's names have no colon, so these need one. */
  define(name: `${string}:${string}`, signature: Signature, build: BuildBody, mayInline = true): string {
    if (this.wanted.has(name)) return name;
    this.wanted.set(name, () => {
      const code = new Code(mayInline && this.options.mode === "release");
      const params = signature.params.map((type) => code.local(type));
      build(code, params);
      return { name, params, results: signature.results, localCount: code.localCount, body: code.body };
    });
    return name;
  }

  /** Asks for the function that does `job` for one type. */
  helper(job: string, type: Type, signature: Signature, build: BuildBody): string {
    return this.define(`${job}:${typeName(type)}#${this.program.types.idOf(type)}`, signature, build);
  }
}

/** A signature of addresses and other 32-bit numbers. */
export function words(params: number, results: 0 | 1 = 0): Signature {
  return { params: new Array<WasmType>(params).fill("i32"), results: results === 1 ? ["i32"] : [] };
}

export function functionName(name: string): `fn:${string}` {
  return `fn:${name}`;
}

/** What stack traces and profiles call a function. Only those of the source are without a prefix. */
export function shownName(name: string): string {
  return name.includes(":") ? name.replace(/^fn:/, "") : `runtime:${name}`;
}

/** Much as the source would write it. */
export function typeName(type: Type): string {
  switch (type.kind) {
    case "scalar":
    case "vector":
    case "data":
      return type.name;
    case "array":
      return `[${typeName(type.element)}]`;
    case "closure":
      return `(${type.params.map(typeName).join(", ")}) -> ${type.results.map(typeName).join(", ") || "()"}`;
    case "ref":
      return `Ref<${typeName(type.content)}>`;
    case "weak":
      return `Weak<${typeName(type.content)}>`;
    case "token":
      return "token";
  }
}
