/** Answers each job with its result. A fault ends the worker, and reaches `client.ts` as its error. */
import { parentPort } from "node:worker_threads";
import { perform, type Job } from "./jobs.ts";

parentPort!.on("message", async (job: Job) => parentPort!.postMessage(await perform(job)));
