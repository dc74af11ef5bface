/** The whole compiler, from a source file to a module. Nothing here throws for a bad program. */
import { checkProgram, diagnosticsOf, type CheckedProgram } from "../frontend/check-program.ts";
import { hasErrors, type Diagnostic } from "../frontend/diagnostic.ts";
import { mainOf } from "../frontend/items/boundary.ts";
import { LimitReached, limitOf } from "../frontend/limits.ts";
import { memoize } from "../frontend/memoize.ts";
import { report, type TestDecl } from "../frontend/names/declarations.ts";
import type { Source, SourceHost } from "../frontend/names/load.ts";
import type { SourceFile } from "../frontend/source.ts";
import { decodeSource } from "../frontend/syntax/decode.ts";
import { lowerProgram } from "../ir/lower/lower-program.ts";
import { runPasses, type PassOptions } from "../ir/pipeline.ts";
import type { Program, SourceText } from "../ir/program.ts";
import { LimitError } from "../backend-wasm/limit-error.ts";
import type { EmitOptions } from "../backend-wasm/unit.ts";
import { folderOf, relative } from "./paths.ts";

export interface BuildOptions extends PassOptions, EmitOptions {
  /** What the module is for: `run` needs a `main`, and `test` holds the entry's tests that `filter` accepts. */
  readonly purpose?: "run" | "test";
  readonly filter?: (title: string) => boolean;
  /** Told how long each stage took. */
  readonly timed?: (stage: string, milliseconds: number) => void;
}

interface Lowered {
  readonly diagnostics: Diagnostic[];
  /** Absent after an error. */
  readonly program?: Program;
  readonly tests?: readonly string[];
}

interface Built extends Lowered {
  readonly wasm?: Uint8Array;
  readonly wat?: string;
  readonly sourceMap?: string;
}

/** Runs `work`, which is for the program at `entry`; if the program exceeds a limit of ours, gives that error instead. */
export function withinLimits<Result>(entry: Source, work: () => Result): Result | { diagnostics: Diagnostic[] } {
  try {
    return work();
  } catch (error) {
    const limit = error instanceof LimitError ? new LimitReached(error.message) : limitOf(error);
    const { file } = decodeSource(entry.path, entry.contents);
    return { diagnostics: [limit.diagnostic({ file, span: { start: 0, end: 0 } })] };
  }
}

export function check(entry: Source, host: SourceHost): Diagnostic[] {
  return withinLimits(entry, () => ({ diagnostics: diagnosticsOf(checkProgram(entry, host)) })).diagnostics;
}

function stopwatch({ timed }: BuildOptions): (stage: string) => void {
  let last = performance.now();
  return (stage) => {
    const start = last;
    last = performance.now();
    timed?.(stage, last - start);
  };
}

/** As far as the IR that the interpreter and the back end take. */
export function lowerToIr(entry: Source, host: SourceHost, options: BuildOptions): Lowered {
  return withinLimits(entry, () => {
    const lap = stopwatch(options);
    const checked = checkProgram(entry, host);
    lap("check");
    if (options.purpose === "run") requireMain(checked);
    if (hasErrors(checked.world.diagnostics)) return { diagnostics: diagnosticsOf(checked) };

    const tests =
      options.purpose === "test" ? testsOf(checked).filter(({ name }) => options.filter?.(name) ?? true) : undefined;
    // Relative to the entry, so that the output does not depend on where it was built.
    const fileName = (file: SourceFile): string =>
      relative(folderOf(entry.id), checked.sources.get(file)?.id ?? file.path);
    const sourceText = memoize((file: SourceFile): SourceText => {
      const isLibrary = !checked.sources.has(file);
      return { name: isLibrary ? file.path : fileName(file), text: file.text, isLibrary };
    });
    const program = lowerProgram(checked, { fileName, sourceText: options.sourceMap ? sourceText : undefined, tests });
    lap("lower");
    if (program) {
      runPasses(program, {
        ...options,
        afterPass(name) {
          lap(name);
          options.afterPass?.(name, program);
        },
      });
    }
    return { diagnostics: diagnosticsOf(checked), program, tests: tests?.map(({ name }) => name) };
  });
}

function requireMain({ root, world }: CheckedProgram): void {
  if (mainOf(root) || hasErrors(world.diagnostics)) return;
  report(root, "unknown-name", { start: 0, end: 0 }, "this file has no `main` to run", {
    hint: "a program starts at `fn main() { … }`",
  });
}

function testsOf({ root, world }: CheckedProgram): TestDecl[] {
  const modules = world.modules.filter(({ file }) => file === root.file);
  return modules
    .flatMap(({ declarations }) => declarations.filter((decl) => decl.kind === "test"))
    .sort((a, b) => a.syntax.start - b.syntax.start);
}

export async function build(entry: Source, host: SourceHost, options: BuildOptions): Promise<Built> {
  const lowered = lowerToIr(entry, host, options);
  const { program } = lowered;
  if (!program) return lowered;
  const lap = stopwatch(options);
  const { emitModule } = await import("../backend-wasm/index.ts");
  lap("load Binaryen");
  const built = withinLimits(entry, () => ({ ...lowered, ...emitModule(program, options) }));
  lap("emit");
  return built;
}
