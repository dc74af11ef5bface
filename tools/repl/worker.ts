/** Answers entries, on a stack that is deep enough for the compiler. Its data is a flag that Ctrl-C raises. */
import { realpathSync } from "node:fs";
import { sep } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { diskFiles } from "../../driver/node.ts";
import { nodeSystem } from "../node-system.ts";
import { reportCrash, usesColor } from "../terminal.ts";
import { answerer, type Answer } from "./answer.ts";

const interruption = workerData as Int32Array;

const answer = answerer({
  files: diskFiles,
  folder: realpathSync(".").replaceAll(sep, "/"),
  // The prompt is reading the standard input, so the user's code finds it empty.
  system: { ...nodeSystem({ args: ["repl"] }), stdin: () => 0 },
  color: usesColor(2),
  isInterrupted: () => Atomics.load(interruption, 0) !== 0,
});

function answerOrReport(entry: Uint8Array): Answer {
  try {
    return answer(entry);
  } catch (error) {
    // Even a bug of ours loses nothing, so the conversation goes on.
    reportCrash(error);
    return "failed";
  }
}

parentPort?.on("message", (entry: Uint8Array) => parentPort?.postMessage(answerOrReport(entry)));
