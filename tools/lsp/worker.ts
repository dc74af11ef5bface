/** Runs the language server's jobs, on a stack that is deep enough for the compiler. */
import { parentPort } from "node:worker_threads";
import { newService, type Job } from "./service.ts";

const serve = newService();
parentPort?.on("message", (job: Job) => parentPort?.postMessage(serve(job)));
