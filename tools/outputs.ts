import { randomUUID } from "node:crypto";
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { describeSystemError } from "../driver/node.ts";
import { UsageError } from "./terminal.ts";

/** Replaces no file until all are written in full, so that a failure, or a second build, leaves none half written. */
export function writeOutputs(folder: string, files: Readonly<Record<string, string | Uint8Array>>): void {
  const drafts = Object.entries(files).map(([name, contents]) => ({
    path: join(folder, name),
    draft: join(folder, `.${randomUUID()}.tmp`),
    contents,
  }));
  const begun: string[] = [];
  try {
    mkdirSync(folder, { recursive: true });
    for (const { path, draft, contents } of drafts) {
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${path} is a folder`);
      begun.push(draft);
      writeFileSync(draft, contents);
    }
    for (const { path, draft } of drafts) renameSync(draft, path);
  } catch (error) {
    for (const draft of begun) rmSync(draft, { force: true });
    throw new UsageError(`cannot write to ${folder}: ${describeSystemError(error)}`);
  }
}

/** Replaces a file of the user's in one step, and keeps its permissions. `shown` names it in an error. */
export function replaceFile(path: string, shown: string, contents: Uint8Array): void {
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    accessSync(path, constants.W_OK);
    const { mode, uid, gid } = statSync(path);
    writeFileSync(draft, contents, { mode });
    if (process.getuid?.() === 0) chownSync(draft, uid, gid);
    chmodSync(draft, mode);
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw new UsageError(`cannot write ${shown}: ${describeSystemError(error)}`);
  }
}
