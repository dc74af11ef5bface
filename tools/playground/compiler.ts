/** The page's end of the compiler's worker. Jobs go one at a time, so that one which is no longer wanted can be dropped. */
import type { Compiled, Job, Reply } from "./protocol.ts";

interface Request {
  readonly job: Job;
  readonly resolve: (result: Compiled | undefined) => void;
  readonly reject: (error: Error) => void;
}

export class Compiler {
  private worker?: Worker;
  private current?: Request;
  private waiting: Request[] = [];

  /** Gives nothing if the job is stopped, or if a later one of its kind comes while it waits. */
  request(job: Job): Promise<Compiled | undefined> {
    return new Promise((resolve, reject) => {
      this.drop(({ kind }) => kind === job.kind);
      this.waiting.push({ job, resolve, reject });
      this.startNext();
    });
  }

  /** Drops every job. A worker is costly to start, so an idle one stays. */
  stop(): void {
    this.drop(() => true);
    if (!this.current) return;
    this.discardWorker();
    this.finish().resolve(undefined);
  }

  private drop(isUnwanted: (job: Job) => boolean): void {
    for (const { job, resolve } of this.waiting) if (isUnwanted(job)) resolve(undefined);
    this.waiting = this.waiting.filter(({ job }) => !isUnwanted(job));
  }

  private startNext(): void {
    if (this.current || this.waiting.length === 0) return;
    this.current = this.waiting.shift()!;
    this.worker ??= this.startWorker();
    this.worker.postMessage(this.current.job);
  }

  private finish(): Request {
    const finished = this.current!;
    this.current = undefined;
    this.startNext();
    return finished;
  }

  private startWorker(): Worker {
    const worker = new Worker(new URL("compiler-worker.js", import.meta.url), { type: "module" });
    const fail = (why: string): void => {
      this.discardWorker();
      if (this.current) this.finish().reject(new Error(`The compiler failed: ${why}`));
    };
    worker.onerror = ({ message }) => fail(message || "it could not be loaded");
    worker.onmessage = ({ data }: MessageEvent<Reply>) =>
      "crash" in data ? fail(data.crash) : this.finish().resolve(data);
    return worker;
  }

  private discardWorker(): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = undefined;
  }
}
