/** The one table of passes. `docs/ir.md` says what each does. */
import { boxTypes } from "./passes/box-types.ts";
import { countReferences } from "./passes/count-references.ts";
import { fuseOpens } from "./passes/fuse-opens.ts";
import { projectEarly } from "./passes/project-early.ts";
import { prune } from "./passes/prune.ts";
import { pinnedFunctions } from "./passes/ref-holders.ts";
import { reuseCells } from "./passes/reuse-cells.ts";
import { loopSelfTailCalls } from "./passes/self-tail-calls.ts";
import { loopTailConstructors } from "./passes/tail-constructors.ts";
import type { Func, Program } from "./program.ts";
import { verifyProgram } from "./verify.ts";

export type Mode = "dev" | "release" | "size";

export interface PassOptions {
  readonly mode: Mode;
  /** The names of optional passes to leave out. */
  readonly disabled?: readonly string[];
  /** Whether to verify the input, and the result of every pass. */
  readonly verify?: boolean;
  readonly afterPass?: (name: string, program: Program) => void;
}

interface Pass {
  readonly name: string;
  /** A `required` pass cannot be disabled; an `optimizing` one does not run in dev mode. */
  readonly kind: "required" | "default" | "optimizing";
  readonly run: (program: Program, options: PassOptions) => void;
}

function eachFunction(run: (func: Func, program: Program) => void): Pass["run"] {
  return (program) => program.functions.forEach((func) => run(func, program));
}

function eachUnpinned(run: (func: Func) => void): Pass["run"] {
  return (program) => {
    const pinned = pinnedFunctions(program);
    for (const func of program.functions.values()) if (!pinned.has(func.name)) run(func);
  };
}

const PASSES: readonly Pass[] = [
  // Every later pass assumes that all blocks are reachable, and keeps them so.
  { name: "prune", kind: "required", run: prune },
  // Before anything asks whether a type is managed.
  { name: "box-types", kind: "required", run: boxTypes },
  // Before anything disturbs the shape that lowering gave these calls.
  { name: "tail-constructors", kind: "required", run: eachFunction(loopTailConstructors) },
  { name: "self-tail-calls", kind: "required", run: eachFunction(loopSelfTailCalls) },
  { name: "project-early", kind: "default", run: eachUnpinned(projectEarly) },
  { name: "count-references", kind: "required", run: countReferences },
  { name: "fuse-opens", kind: "default", run: eachFunction(fuseOpens) },
  { name: "reuse-cells", kind: "default", run: eachFunction(reuseCells) },
];

/** Takes a program from lowering to the counted form that the interpreter and the back end need. It changes in place. */
export function runPasses(program: Program, options: PassOptions): void {
  const { mode, disabled = [], verify = false, afterPass } = options;
  for (const name of disabled) {
    if (!PASSES.some((pass) => pass.name === name && pass.kind !== "required")) {
      throw new Error(`there is no optional pass named ${name}`);
    }
  }
  if (verify) verifyAfter("lowering", program);
  for (const { name, kind, run } of PASSES) {
    if (disabled.includes(name) || (kind === "optimizing" && mode === "dev")) continue;
    run(program, options);
    afterPass?.(name, program);
    if (verify) verifyAfter(name, program);
  }
}

function verifyAfter(stage: string, program: Program): void {
  try {
    verifyProgram(program);
  } catch (cause) {
    throw new Error(`after ${stage}: ${(cause as Error).message}`, { cause });
  }
}
