import { basename } from "node:path";
import { generateBindings } from "../../backend-wasm/bindings/index.ts";
import { diskFiles } from "../../driver/node.ts";
import { build, lowerToIr, type BuildOptions } from "../../driver/pipeline.ts";
import { sourceHost, type FileSystem } from "../../driver/sources.ts";
import type { Diagnostic } from "../../frontend/diagnostic.ts";
import type { Source } from "../../frontend/names/load.ts";
import { decodeSource } from "../../frontend/syntax/decode.ts";
import { parse } from "../../frontend/syntax/parse.ts";
import { printProgram } from "../../ir/print.ts";
import { openEntry, printDiagnostics } from "../compiling.ts";
import { writeOutputs } from "../outputs.ts";
import type { BuildTask } from "../tasks.ts";
import { EXIT, printError, printLine } from "../terminal.ts";
import { watch } from "../watch.ts";

export function buildCommand(task: BuildTask): Promise<number> {
  return task.watch ? watch(task.file, (files) => buildOnce(task, files)) : buildOnce(task, diskFiles);
}

async function buildOnce(task: BuildTask, files: FileSystem): Promise<number> {
  const entry = openEntry(files, task.file);
  const timings = new Map<string, number>();
  const options: BuildOptions = {
    mode: task.dev ? "dev" : task.size ? "size" : "release",
    timed: (stage, milliseconds) => timings.set(stage, (timings.get(stage) ?? 0) + milliseconds),
  };
  const succeeded = task.emit
    ? await emit(task.emit, entry, files, options)
    : await writeModule(task, entry, files, options);
  if (task.timings)
    for (const [stage, milliseconds] of timings) printError(`${milliseconds.toFixed(1).padStart(9)} ms  ${stage}`);
  return succeeded ? EXIT.success : EXIT.failure;
}

async function writeModule(task: BuildTask, entry: Source, files: FileSystem, options: BuildOptions): Promise<boolean> {
  const { diagnostics, program, wasm } = await build(entry, sourceHost(files), options);
  printDiagnostics(diagnostics);
  if (!program || !wasm) return false;
  const name = basename(task.file).replace(/(?<=.)\.sor$/, "");
  const { js, dts } = generateBindings(program, { wasmFile: `${name}.wasm`, inline: task.inline ? wasm : undefined });
  writeOutputs(task.folder, { [`${name}.wasm`]: wasm, [`${name}.mjs`]: js, [`${name}.d.mts`]: dts });
  return true;
}

async function emit(
  form: NonNullable<BuildTask["emit"]>,
  entry: Source,
  files: FileSystem,
  options: BuildOptions,
): Promise<boolean> {
  const show = (diagnostics: readonly Diagnostic[], text: string | undefined): boolean => {
    printDiagnostics(diagnostics);
    if (text !== undefined) printLine(text.trimEnd());
    return text !== undefined;
  };
  if (form === "wat") {
    const { diagnostics, wat } = await build(entry, sourceHost(files), { ...options, text: true });
    return show(diagnostics, wat);
  }
  if (form === "ir") {
    const { diagnostics, program } = lowerToIr(entry, sourceHost(files), options);
    return show(diagnostics, program && printProgram(program));
  }
  const decoded = decodeSource(entry.path, entry.contents);
  const { module, diagnostics } =
    decoded.diagnostics.length > 0 ? { module: undefined, ...decoded } : parse(decoded.file);
  return show(diagnostics, diagnostics.length > 0 ? undefined : JSON.stringify(module, null, 2));
}
