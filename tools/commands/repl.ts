/** Reads entries on this thread, which so stays free to hear Ctrl-C, and has a worker answer them. */
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import packageJson from "../../package.json" with { type: "json" };
import type { Answer } from "../repl/answer.ts";
import { readKeyboard } from "../repl/keyboard.ts";
import { readPipe } from "../repl/pipe.ts";
import { LIMITS } from "../tasks.ts";
import { EXIT, printError, reportCrash } from "../terminal.ts";

/** What a shell gives for a command that SIGINT ended. */
const INTERRUPTED = 130;

export async function replCommand(): Promise<never> {
  const interruption = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL("./repl-worker.js", import.meta.url), {
    workerData: interruption,
    resourceLimits: LIMITS,
  });
  worker.on("error", (error) => process.exit(reportCrash(error)));

  let isRunning = false;
  const interrupt = (): boolean => {
    Atomics.store(interruption, 0, 1);
    return isRunning;
  };
  const isTerminal = process.stdin.isTTY;
  process.on("SIGINT", () => interrupt() || isTerminal || process.exit(INTERRUPTED));
  if (isTerminal) printError(`Sorrel ${packageJson.version}. Enter :help for help, and :quit to leave.`);
  const lines = isTerminal ? readKeyboard(interrupt) : readPipe(process.stdin);

  let hasFailed = false;
  for (let entry; (entry = await lines.nextEntry());) {
    Atomics.store(interruption, 0, 0);
    isRunning = true;
    worker.postMessage(entry);
    const [answer] = (await once(worker, "message")) as [Answer];
    isRunning = false;
    if (typeof answer === "number") process.exit(answer);
    if (answer === "quit") break;
    hasFailed ||= answer === "failed";
  }
  process.exit(hasFailed && !isTerminal ? EXIT.failure : EXIT.success);
}
