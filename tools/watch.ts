import { setTimeout } from "node:timers/promises";
import { diskFiles } from "../driver/node.ts";
import type { FileSystem } from "../driver/sources.ts";
import { isCurrent, recordingFiles } from "./reads.ts";
import { printError, reportFailure, UsageError } from "./terminal.ts";

/** Polling the few files of a build also catches editors that save by renaming, and files that do not exist yet. */
const POLL_MILLISECONDS = 150;

/** Does `work` now, and again whenever a file that it read changes, until the process is stopped. */
export async function watch(entry: string, work: (files: FileSystem) => Promise<unknown>): Promise<never> {
  const found = diskFiles.read(entry);
  if (typeof found !== "object") throw new UsageError(`cannot read ${entry}: ${found ?? "there is no such file"}`);
  for (;;) {
    const { files, reads } = recordingFiles();
    await work(files).catch(reportFailure);
    printError("watching for changes; Ctrl+C stops");
    while (isCurrent(reads)) await setTimeout(POLL_MILLISECONDS);
  }
}
