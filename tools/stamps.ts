/** A command that fills a folder stamps each file, so that its next run can tell them from the user's own. */
import { closeSync, lstatSync, openSync, readdirSync, readSync, rmSync } from "node:fs";
import { extname, join } from "node:path";
import { describeSystemError } from "../driver/node.ts";
import { writeOutputs } from "./outputs.ts";
import { UsageError } from "./terminal.ts";

type Command = "doc" | "playground";

/** Folders that earlier versions wrote depend on these words. With the name in them, a renamed copy is the user's. */
function stampFor(command: Command, name: string): string {
  const words = `${name} is written by \`sorrel ${command}\`, which may replace or remove it.`;
  return /\.(html|md)$/.test(name) ? `<!-- ${words} -->` : `/* ${words} */`;
}

export function stamped(command: Command, name: string, text: string): string {
  return `${stampFor(command, name)}\n${text}`;
}

function hasStamp(command: Command, folder: string, name: string): boolean {
  const path = join(folder, name);
  if (!lstatSync(path).isFile()) return false;
  const stamp = Buffer.from(stampFor(command, name));
  const start = Buffer.alloc(stamp.length);
  const descriptor = openSync(path, "r");
  try {
    readSync(descriptor, start);
  } finally {
    closeSync(descriptor);
  }
  return start.equals(stamp);
}

/** Writes stamped files, and removes earlier ones of the same types. It changes nothing if a user's file is in the way. */
export function replaceStamped(command: Command, folder: string, files: ReadonlyMap<string, string>): void {
  const exists = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  const types = new Set([...files.keys()].map((name) => extname(name)));
  try {
    const earlier = (exists(folder) ? readdirSync(folder) : []).filter(
      (name) => types.has(extname(name)) && hasStamp(command, folder, name),
    );
    const taken = [...files.keys()].find((name) => !earlier.includes(name) && exists(join(folder, name)));
    if (taken !== undefined) {
      const problem = `${join(folder, taken)} was not written by \`sorrel ${command}\``;
      throw new UsageError(`${problem}; move it, or choose another folder with -o`);
    }
    writeOutputs(folder, Object.fromEntries(files));
    for (const name of earlier) if (!files.has(name)) rmSync(join(folder, name), { force: true });
  } catch (error) {
    throw error instanceof UsageError
      ? error
      : new UsageError(`cannot write to ${folder}: ${describeSystemError(error)}`);
  }
}
