/** What the command line asks of a worker. */
import { Worker } from "node:worker_threads";
import type { Stage } from "../driver/artifacts.ts";

export interface Execution {
  readonly file: string;
  readonly args: readonly string[];
  readonly release?: boolean;
  readonly dir?: readonly string[];
  readonly imports?: string;
}

export interface RunTask extends Execution {
  readonly command: "run";
  readonly watch?: boolean;
  readonly checkLeaks?: boolean;
  readonly stats?: boolean;
}

export interface BuildTask {
  readonly command: "build";
  readonly file: string;
  readonly folder: string;
  readonly size?: boolean;
  readonly dev?: boolean;
  readonly inline?: boolean;
  readonly sourceMap?: boolean;
  readonly watch?: boolean;
  readonly emit?: Stage;
  readonly timings?: boolean;
}

export interface CheckTask {
  readonly command: "check";
  readonly files: readonly string[];
  readonly json?: boolean;
}

export interface TestTask {
  readonly command: "test";
  readonly paths: readonly string[];
  readonly filter?: string;
  readonly seed?: bigint;
}

export interface FormatTask {
  readonly command: "fmt";
  readonly paths: readonly string[];
  readonly check?: boolean;
}

export interface DocTask {
  readonly command: "doc";
  readonly paths: readonly string[];
  readonly folder: string;
  readonly markdown?: boolean;
  readonly library?: boolean;
}

export interface ExplainTask {
  readonly command: "explain";
  readonly code?: string;
}

/** `execute` runs a built module apart, so that `run --watch` can stop it. */
export type Task =
  | RunTask
  | BuildTask
  | CheckTask
  | TestTask
  | FormatTask
  | DocTask
  | ExplainTask
  | (Execution & { readonly command: "execute"; readonly wasm: Uint8Array });

/** The stack holds a million frames of an ordinary function; only the part that is used takes memory. */
export const LIMITS = { stackSizeMb: 512, maxOldGenerationSizeMb: 8192, maxYoungGenerationSizeMb: 48 };

/** A task is over so soon that touching the pages of a large young generation costs more than collecting a small one. */
const TASK_LIMITS = { ...LIMITS, maxYoungGenerationSizeMb: 12 };

export function startWorker(task: Task): Worker {
  return new Worker(new URL("./worker.js", import.meta.url), { workerData: task, resourceLimits: TASK_LIMITS });
}
