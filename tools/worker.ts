/** Carries out one task. Each command loads only the code that it needs. */
import { workerData } from "node:worker_threads";
import type { Task } from "./tasks.ts";
import { reportFailure } from "./terminal.ts";

async function perform(task: Task): Promise<number> {
  switch (task.command) {
    case "run":
      return (await import("./commands/run.ts")).run(task);
    case "execute":
      return (await import("./execute.ts")).execute(task.wasm, task);
    case "build":
      return (await import("./commands/build.ts")).buildCommand(task);
    case "check":
      return (await import("./commands/check.ts")).checkCommand(task);
    case "fmt":
      return (await import("./commands/fmt.ts")).formatCommand(task);
    case "doc":
      return (await import("./commands/doc.ts")).docCommand(task);
    case "explain":
      return (await import("./commands/explain.ts")).explainCommand(task);
    case "test":
      return (await import("./commands/test.ts")).testCommand(task);
  }
}

process.exit(await perform(workerData as Task).catch(reportFailure));
