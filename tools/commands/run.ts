import { resolve } from "node:path";
import type { Worker } from "node:worker_threads";
import { diskFiles } from "../../driver/node.ts";
import type { FileSystem } from "../../driver/sources.ts";
import { readCache, writeCache, type CachedBuild } from "../cache.ts";
import { whileCompiling } from "../engine.ts";
import { execute } from "../execute.ts";
import { recordingFiles } from "../reads.ts";
import { startWorker, type RunTask } from "../tasks.ts";
import { EXIT, printError, reportCrash, UsageError, usesColor } from "../terminal.ts";
import { watch } from "../watch.ts";

type Runnable = Omit<CachedBuild, "reads">;

export async function run(task: RunTask): Promise<number> {
  if (task.watch) return runOnChange(task);
  const built = task.file.endsWith(".wasm") ? await prepare(task, diskFiles) : await prepareCached(task);
  if (built?.warnings) printError(built.warnings);
  return built ? execute(built.wasm, task) : EXIT.failure;
}

async function prepareCached(task: RunTask): Promise<Runnable | undefined> {
  const key = [resolve(task.file), process.cwd(), task.release, task.checkLeaks, task.stats, usesColor(2)];
  const cached = readCache(key);
  if (cached) return cached;
  const { files, reads } = recordingFiles();
  const built = await whileCompiling(() => prepare(task, files));
  if (built) writeCache(key, { ...built, reads });
  return built;
}

/** Prints the errors, and gives nothing, if there are any. */
async function prepare(
  { file, release, checkLeaks, stats }: RunTask,
  files: FileSystem,
): Promise<Runnable | undefined> {
  // The compiler is loaded only when the cache has no answer.
  const { openEntry, printDiagnostics, renderAll } = await import("../compiling.ts");
  const entry = openEntry(files, file);
  if (file.endsWith(".wasm")) {
    if (checkLeaks || stats)
      throw new UsageError("--check-leaks and --stats are compiled in, so they need the .sor file");
    return { wasm: Buffer.from(entry.contents), warnings: "" };
  }
  const [{ build }, { sourceHost }] = await Promise.all([
    import("../../driver/pipeline.ts"),
    import("../../driver/sources.ts"),
  ]);
  const { diagnostics, wasm } = await build(entry, sourceHost(files, printError), {
    mode: release ? "release" : "dev",
    purpose: "run",
    checkLeaks,
    stats,
  });
  if (!wasm) printDiagnostics(diagnostics);
  return wasm && { wasm, warnings: renderAll(diagnostics) };
}

function runOnChange(task: RunTask): Promise<never> {
  let running: Worker | undefined;
  return watch(task.file, async (files) => {
    // Not awaited: a program that is blocked reading its input stops only once that read returns.
    void running?.terminate();
    if (task.imports !== undefined) files.read(task.imports);
    const built = await prepare(task, files);
    if (built?.warnings) printError(built.warnings);
    running = built && startWorker({ ...task, command: "execute", wasm: built.wasm }).on("error", reportCrash);
  });
}
