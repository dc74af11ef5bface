/**
 * Runs the compiler in a worker with the command line's stack, so that the same programs compile, and the caller's
 * thread stays free. The worker is kept for later jobs, as Binaryen is slow to load, but never keeps the process alive.
 */
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { CompileOptions, CompileResult, Diagnostic } from "../../driver/api.js";
import type { ModuleOptions } from "../../driver/artifacts.ts";
import { LIMITS } from "../tasks.ts";
import type { ImportedModule, Job } from "./jobs.ts";

const OUT_OF_MEMORY = "the compiler ran out of memory";

let worker: Worker | undefined;
/** Jobs take turns, so that a fault is blamed on the one that caused it. */
let lastJob: Promise<unknown> = Promise.resolve();

function startWorker(): Worker {
  // The host's own flags must stay behind: with `--import sorrel/register`, each worker would start another.
  const env = { ...process.env, NODE_OPTIONS: "" };
  return new Worker(new URL("./api-worker.js", import.meta.url), { resourceLimits: LIMITS, execArgv: [], env });
}

/** Gives nothing if the compiler runs out of memory. */
async function send<Result>(job: Job): Promise<Result | undefined> {
  const busy = (worker ??= startWorker());
  busy.ref();
  try {
    busy.postMessage(job);
    return (await once(busy, "message"))[0] as Result;
  } catch (cause) {
    worker = undefined;
    if ((cause as NodeJS.ErrnoException).code === "ERR_WORKER_OUT_OF_MEMORY") return undefined;
    throw new Error(`this is a bug in Sorrel, not in your program: ${(cause as Error).message}`, { cause });
  } finally {
    busy.unref();
  }
}

function enqueue<Result>(job: Job): Promise<Result | undefined> {
  const result = lastJob.then(() => send<Result>(job));
  lastJob = result.then(
    () => {},
    () => {},
  );
  return result;
}

function outOfMemory(file: string): Diagnostic {
  return {
    severity: "error",
    code: "limit",
    message: OUT_OF_MEMORY,
    file,
    line: 1,
    column: 1,
    endLine: 1,
    endColumn: 1,
  };
}

export async function compileInWorker(options: CompileOptions): Promise<CompileResult> {
  const result = await enqueue<CompileResult>({ kind: "compile", options });
  return result ?? { ok: false, diagnostics: [outOfMemory(options.entry)] };
}

export async function buildImport(path: string, options: ModuleOptions): Promise<ImportedModule> {
  const result = await enqueue<ImportedModule>({ kind: "import", path, options });
  return result ?? { report: `error[limit]: ${OUT_OF_MEMORY}`, firstError: outOfMemory(path), reads: { [path]: "" } };
}
