/** The one table of passes. `docs/ir.md` says what each does. */
import { boxTypes } from "./passes/box-types.ts";
import { countReferences } from "./passes/count-references.ts";
import { removeDeadParameters } from "./passes/dead-parameters.ts";
import { foldDiamonds } from "./passes/fold-diamonds.ts";
import { forwardLengths, forwardLengthsIn } from "./passes/forward-lengths.ts";
import { fuseOpens } from "./passes/fuse-opens.ts";
import { hoistInvariants } from "./passes/hoist-invariants.ts";
import { inferBorrows } from "./passes/infer-borrows.ts";
import { inferUniqueness } from "./passes/infer-uniqueness.ts";
import { inline } from "./passes/inline.ts";
import { inlineRecursion } from "./passes/inline-recursion.ts";
import { joinWrites } from "./passes/join-writes.ts";
import { hasLoop } from "./passes/loops/forest.ts";
import { presizePushes } from "./passes/presize-pushes.ts";
import { projectEarly } from "./passes/project-early.ts";
import { promoteElements } from "./passes/promote-elements.ts";
import { prune } from "./passes/prune.ts";
import { pinnedFunctions } from "./passes/ref-holders.ts";
import { reuseCells } from "./passes/reuse-cells.ts";
import { rotateLoops } from "./passes/rotate-loops.ts";
import { selectValues } from "./passes/select-values.ts";
import { loopSelfTailCalls } from "./passes/self-tail-calls.ts";
import { simplify } from "./passes/simplify.ts";
import { sinkMakes } from "./passes/sink-makes.ts";
import { specializeClosures } from "./passes/specialize-closures.ts";
import { makeCellsStatic } from "./passes/static-cells.ts";
import { loopTailConstructors } from "./passes/tail-constructors.ts";
import { threadLoops } from "./passes/thread-loops.ts";
import { unrollLoops } from "./passes/unroll-loops.ts";
import { useRanges } from "./passes/use-ranges.ts";
import { vectorize } from "./passes/vectorize.ts";
import { versionLoops } from "./passes/version-loops.ts";
import type { BlockId, Func, Program } from "./program.ts";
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
  /** A required pass runs in every mode, and cannot be disabled. */
  readonly modes: "required" | readonly Mode[];
  readonly run: (program: Program, options: PassOptions) => void;
}

function eachFunction(run: (func: Func, program: Program) => void): Pass["run"] {
  return (program) => program.functions.forEach((func) => run(func, program));
}

function eachUnpinned(run: (func: Func, options: PassOptions) => void): Pass["run"] {
  return (program, options) => {
    const pinned = pinnedFunctions(program);
    for (const func of program.functions.values()) if (!pinned.has(func.name)) run(func, options);
  };
}

/** What the passes that copy code call on the result. */
function simplifier({ disabled }: PassOptions): (func: Func) => void {
  return disabled?.includes("simplify") ? (): void => {} : simplify;
}

function runInline(program: Program, options: PassOptions): void {
  inline(program, options.mode === "size" ? "size" : "speed", simplifier(options));
}

function runSpecialize(program: Program, options: PassOptions): void {
  specializeClosures(program, simplifier(options));
}

function runFoldDiamonds(func: Func, options: PassOptions): void {
  foldDiamonds(func, simplifier(options));
}

/** A state that has become plain values may hold a closure, whose calls are then direct. */
function runThreadLoops(program: Program, options: PassOptions): void {
  let changed = false;
  eachUnpinned((func) => (changed = threadLoops(func, simplifier(options)) || changed))(program, options);
  if (changed && !options.disabled?.includes("inline")) runInline(program, options);
}

/** For a pass that says whether it has left a function something to simplify. */
function simplifying(run: (func: Func, options: PassOptions) => boolean): Pass["run"] {
  return eachUnpinned((func, options) => run(func, options) && simplifier(options)(func));
}

function onLoops(run: (func: Func, options: PassOptions) => boolean): Pass["run"] {
  return simplifying((func, options) => hasLoop(func) && run(func, options));
}

/** Only simplifying removes the loop that was unrolled, and so lets the one around it have its turn. */
function runUnroll(func: Func, options: PassOptions): void {
  for (let level = 0; level < UNROLLED_LEVELS && hasLoop(func) && unrollLoops(func); level++) {
    simplifier(options)(func);
    if (!options.disabled?.includes("rotate-loops") && rotateLoops(func)) simplifier(options)(func);
  }
}

/** Where ranges decide all of a loop's guards, only one of its two versions stays. */
function runVersion(func: Func, { disabled }: PassOptions, headers?: ReadonlySet<BlockId>): boolean {
  if (!versionLoops(func, headers)) return false;
  if (!disabled?.includes("use-ranges")) useRanges(func);
  return true;
}

/** A row that is taken out of its array has checks of its own to guard. */
function runPromote(func: Func, options: PassOptions): boolean {
  const headers = promoteElements(func);
  if (headers.size === 0) return false;
  forwardLengthsIn(func);
  if (!options.disabled?.includes("version-loops")) runVersion(func, options, headers);
  return true;
}

const UNROLLED_LEVELS = 3;

const ALL: readonly Mode[] = ["dev", "release", "size"];
const OPTIMIZED: readonly Mode[] = ["release", "size"];

const PASSES: readonly Pass[] = [
  // Every later pass assumes that all blocks are reachable, and keeps them so.
  { name: "prune", modes: "required", run: prune },
  // Before anything asks whether a type is managed.
  { name: "box-types", modes: "required", run: boxTypes },
  // Before anything disturbs the shape that lowering gave these calls.
  { name: "tail-constructors", modes: "required", run: eachFunction(loopTailConstructors) },
  { name: "self-tail-calls", modes: "required", run: eachFunction(loopSelfTailCalls) },
  { name: "simplify", modes: OPTIMIZED, run: eachUnpinned(simplify) },
  { name: "inline", modes: OPTIMIZED, run: runInline },
  { name: "specialize-closures", modes: ["release"], run: runSpecialize },
  // For the calls that specialising made direct, and the functions that now have one caller.
  { name: "inline", modes: OPTIMIZED, run: runInline },
  { name: "thread-loops", modes: ["release"], run: runThreadLoops },
  { name: "fold-diamonds", modes: OPTIMIZED, run: eachUnpinned(runFoldDiamonds) },
  { name: "join-writes", modes: OPTIMIZED, run: eachUnpinned(joinWrites) },
  { name: "dead-parameters", modes: OPTIMIZED, run: removeDeadParameters },
  { name: "inline-recursion", modes: ["release"], run: simplifying(inlineRecursion) },
  // Each of these finds its loops in the shape that those before it leave.
  { name: "forward-lengths", modes: OPTIMIZED, run: forwardLengths },
  { name: "rotate-loops", modes: ["release"], run: onLoops(rotateLoops) },
  { name: "unroll-loops", modes: ["release"], run: eachUnpinned(runUnroll) },
  { name: "hoist-invariants", modes: ["release"], run: onLoops(hoistInvariants) },
  { name: "use-ranges", modes: OPTIMIZED, run: simplifying(useRanges) },
  { name: "version-loops", modes: ["release"], run: onLoops(runVersion) },
  { name: "promote-elements", modes: ["release"], run: onLoops(runPromote) },
  { name: "presize-pushes", modes: ["release"], run: onLoops(presizePushes) },
  { name: "vectorize", modes: ["release"], run: onLoops(vectorize) },
  // The passes above learn from branches.
  { name: "select-values", modes: OPTIMIZED, run: eachUnpinned(selectValues) },
  // The rest decide who owns what, so the code must have its final shape.
  { name: "static-cells", modes: OPTIMIZED, run: eachUnpinned(makeCellsStatic) },
  { name: "sink-makes", modes: OPTIMIZED, run: eachUnpinned(sinkMakes) },
  { name: "project-early", modes: ALL, run: eachUnpinned(projectEarly) },
  { name: "infer-borrows", modes: OPTIMIZED, run: inferBorrows },
  { name: "count-references", modes: "required", run: countReferences },
  { name: "fuse-opens", modes: ALL, run: eachFunction(fuseOpens) },
  { name: "reuse-cells", modes: ALL, run: eachFunction(reuseCells) },
  // It relies on every `dup` that there is going to be.
  { name: "infer-uniqueness", modes: OPTIMIZED, run: inferUniqueness },
];

/** Takes a program from lowering to the counted form that the interpreter and the back end need. It changes in place. */
export function runPasses(program: Program, options: PassOptions): void {
  const { mode, disabled = [], verify = false, afterPass } = options;
  for (const name of disabled) {
    if (!PASSES.some((pass) => pass.name === name && pass.modes !== "required")) {
      throw new Error(`there is no optional pass named ${name}`);
    }
  }
  if (verify) verifyAfter("lowering", program);
  for (const { name, modes, run } of PASSES) {
    if (disabled.includes(name) || (modes !== "required" && !modes.includes(mode))) continue;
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
