/** Remembers what a build read, including what it looked for in vain, to tell later whether it would read the same. */
import { createHash } from "node:crypto";
import { diskFiles } from "../driver/node.ts";
import type { FileSystem } from "../driver/sources.ts";

/** A fingerprint for each path. */
export type Reads = Record<string, string>;

export function digest(...parts: readonly (string | Uint8Array)[]): string {
  return parts.reduce((hash, part) => hash.update(`${part.length}:`).update(part), createHash("sha256")).digest("hex");
}

function fingerprint(found: ReturnType<FileSystem["read"]>): string {
  return typeof found === "object" ? digest(found.realPath, found.contents) : (found ?? "");
}

export function recordingFiles(): { files: FileSystem; reads: Reads } {
  const reads: Reads = Object.create(null) as Reads;
  const read: FileSystem["read"] = (path) => {
    const found = diskFiles.read(path);
    reads[path] = fingerprint(found);
    return found;
  };
  return { files: { ...diskFiles, read }, reads };
}

export function isCurrent(reads: Reads): boolean {
  return Object.entries(reads).every(([path, seen]) => fingerprint(diskFiles.read(path)) === seen);
}
