/** Runs the language server's jobs, on a stack that is deep enough for the compiler. */
import { parentPort } from "node:worker_threads";
import { tuneForCompiling } from "../engine.ts";
import { whenIdle } from "./idle.ts";
import { newService, type Job } from "./service.ts";
import { warmUp } from "./warm-up.ts";

tuneForCompiling();
const serve = newService();
const noteWork = whenIdle(warmUp());
parentPort?.on("message", (job: Job) => {
  parentPort?.postMessage(serve(job));
  noteWork();
});
