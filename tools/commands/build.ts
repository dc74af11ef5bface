import { buildModule, moduleName, printStage } from "../../driver/artifacts.ts";
import { diskFiles } from "../../driver/node.ts";
import type { BuildOptions } from "../../driver/pipeline.ts";
import { sourceHost, type FileSystem } from "../../driver/sources.ts";
import { hasErrors } from "../../frontend/diagnostic.ts";
import { openEntry, printDiagnostics } from "../compiling.ts";
import { whileCompiling } from "../engine.ts";
import { writeOutputs } from "../outputs.ts";
import type { BuildTask } from "../tasks.ts";
import { EXIT, printError, printLine } from "../terminal.ts";
import { watch } from "../watch.ts";

export function buildCommand(task: BuildTask): Promise<number> {
  return task.watch
    ? watch(task.file, (files) => buildOnce(task, files))
    : whileCompiling(() => buildOnce(task, diskFiles));
}

async function buildOnce(task: BuildTask, files: FileSystem): Promise<number> {
  const timings = new Map<string, number>();
  const succeeded = await produce(task, files, {
    mode: task.dev ? "dev" : task.size ? "size" : "release",
    timed: (stage, milliseconds) => timings.set(stage, (timings.get(stage) ?? 0) + milliseconds),
  });
  if (task.timings)
    for (const [stage, milliseconds] of timings) printError(`${milliseconds.toFixed(1).padStart(9)} ms  ${stage}`);
  return succeeded ? EXIT.success : EXIT.failure;
}

async function produce(
  { file, folder, emit, inline, sourceMap }: BuildTask,
  files: FileSystem,
  options: BuildOptions,
): Promise<boolean> {
  const entry = openEntry(files, file);
  if (emit) {
    const { diagnostics, text } = await printStage(emit, entry, sourceHost(files, printError), options);
    printDiagnostics(diagnostics);
    if (text !== undefined) printLine(text.trimEnd());
    return !hasErrors(diagnostics);
  }
  const name = moduleName(file);
  const { diagnostics, output } = await buildModule(entry, sourceHost(files, printError), {
    ...options,
    wasmFile: `${name}.wasm`,
    inline,
    debug: !sourceMap ? undefined : inline ? "inside" : "beside",
  });
  printDiagnostics(diagnostics);
  if (!output) return false;
  if (output.isEmpty)
    printError(
      `warning: ${file} has no \`main\` and no \`export fn\`, so its module is empty; JavaScript cannot see \`pub\``,
    );
  writeOutputs(folder, {
    ...(output.sourceMap && { [`${name}.wasm.map`]: output.sourceMap }),
    [`${name}.wasm`]: output.wasm,
    [`${name}.mjs`]: output.js,
    [`${name}.d.mts`]: output.dts,
  });
  return true;
}
