/** The disk, as the compiler sees it. */
import { closeSync, openSync, readFileSync, readSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { LARGEST_FILE } from "../frontend/syntax/decode.ts";
import type { FileSystem } from "./sources.ts";

const PROBLEMS = new Map([
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["ELOOP", "its symbolic links go round in a circle"],
  ["ENAMETOOLONG", "its name is too long"],
  ["ENOENT", "there is no such file or folder"],
  ["ENOTDIR", "part of the path is a file, not a folder"],
  ["EEXIST", "a file is in the way"],
  ["ENOSPC", "the disk is full"],
  ["EROFS", "the disk is read-only"],
]);

/** Words for an error of the operating system. */
export function describeSystemError(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return PROBLEMS.get(code) ?? message;
}

function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

/** Just enough of an oversized source file for the front end to refuse it. */
function readStart(path: string): Uint8Array {
  const start = new Uint8Array(LARGEST_FILE + 1);
  const descriptor = openSync(path, "r");
  try {
    readSync(descriptor, start);
    return start;
  } finally {
    closeSync(descriptor);
  }
}

export const diskFiles: FileSystem = {
  read(path) {
    try {
      const realPath = realpathSync(resolve(path));
      const status = statSync(realPath);
      if (!status.isFile()) return status.isDirectory() ? "it is a folder" : "it is not a regular file";
      const isOversized = status.size > LARGEST_FILE && !path.endsWith(".wasm");
      return { realPath: withSlashes(realPath), contents: isOversized ? readStart(realPath) : readFileSync(realPath) };
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      return code === "ENOENT" || code === "ENOTDIR" ? undefined : describeSystemError(error);
    }
  },
  show(realPath) {
    const near = relative(process.cwd(), realPath);
    return withSlashes(near.startsWith(`..${sep}..${sep}`) || isAbsolute(near) ? realPath : near);
  },
};
