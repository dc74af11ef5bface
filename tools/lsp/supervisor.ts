/** Gives jobs to a worker, one at a time, and replaces a worker that dies or never answers. */
import type { Worker } from "node:worker_threads";
import type { Job, Outcome } from "./service.ts";

const PATIENCE_MS = 60_000;

export class Supervisor {
  private worker?: Worker;
  private queue: Promise<unknown> = Promise.resolve();
  private settle?: (outcome: Outcome) => void;

  constructor(
    private readonly start: () => Worker,
    private readonly patience = PATIENCE_MS,
  ) {
    // It loads the compiler while the editor is still shaking hands.
    this.worker = this.hire();
  }

  /** Never rejects. */
  run(job: Job): Promise<Outcome> {
    const outcome = this.queue.then(() => this.runNow(job));
    this.queue = outcome;
    return outcome;
  }

  async stop(): Promise<void> {
    await this.dismiss(this.worker, "the server is stopping");
  }

  private runNow(job: Job): Promise<Outcome> {
    const worker = (this.worker ??= this.hire());
    return new Promise((resolve) => {
      const timer = setTimeout(
        () => this.dismiss(worker, `the compiler gave no answer in ${this.patience / 1000} seconds`),
        this.patience,
      );
      this.settle = (outcome) => {
        clearTimeout(timer);
        resolve(outcome);
      };
      worker.postMessage(job);
    });
  }

  private hire(): Worker {
    const worker = this.start();
    return worker
      .on("message", (outcome: Outcome) => worker === this.worker && this.settle?.(outcome))
      .on("error", ({ code, message }: NodeJS.ErrnoException) =>
        this.dismiss(
          worker,
          code === "ERR_WORKER_OUT_OF_MEMORY" ? "the compiler ran out of memory" : `the compiler stopped: ${message}`,
        ),
      )
      .on("exit", () => this.dismiss(worker, "the compiler stopped"));
  }

  private dismiss(worker: Worker | undefined, failure: string): Promise<number> | undefined {
    if (!worker || worker !== this.worker) return undefined;
    this.worker = undefined;
    this.settle?.({ failure });
    return worker.terminate();
  }
}
