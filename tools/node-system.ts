/** The `System` of a Node process. It uses file descriptors directly, so it also works in a worker. */
import fs from "node:fs";
import path from "node:path";
import tty from "node:tty";
import { ERRNO, SystemError } from "../driver/host.ts";
import type { Folder, OpenFile, OpenOptions, System } from "../driver/host.ts";

export interface NodeSystemOptions {
  /** The program's name comes first. */
  readonly args: readonly string[];
  /** The only folders whose files the program may open. */
  readonly folders?: readonly string[];
}

/** Linux's limit on the symbolic links in one path. */
const MOST_LINKS = 40;
const LONGEST_PAUSE_MS = 16;
const SEPARATOR = path.sep === "/" ? "/" : /[\\/]/;

/** Throws Node's own error if one of the folders cannot be opened. */
export function nodeSystem({ args, folders = [] }: NodeSystemOptions): System {
  const variables = Object.entries(process.env).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return {
    args,
    env: Object.fromEntries(variables),
    stdin: (buffer) => read(0, buffer),
    stdout: (bytes) => write(1, bytes),
    stderr: (bytes) => write(2, bytes),
    interactive: tty.isatty(1),
    folders: folders.flatMap(grant),
  };
}

/**
 * A WASI program has no working folder, and matches a path with a grant by its text. So the folder goes by every name
 * that a path into it may start with: as given, absolute, and relative, which is `.` if the working folder is within it.
 */
function grant(given: string): Folder[] {
  fs.opendirSync(given).closeSync();
  const root = fs.realpathSync(given);
  const toWorking = path.relative(root, process.cwd());
  const holdsWorking = !path.isAbsolute(toWorking) && toWorking.split(path.sep)[0] !== "..";
  const starts = new Map([given, path.resolve(given), root].map((name) => [name, ""]));
  if (holdsWorking) starts.set(".", toWorking && toWorking + path.sep);
  else starts.set(path.relative(process.cwd(), root), "");
  return [...starts].map(([name, start]) => ({
    name: name.replaceAll(path.sep, "/"),
    open: (file, options) => attempt(() => open(resolveWithin(root, start + file, options.followLink), options)),
  }));
}

/** Follows `file` one part at a time, so that neither `..` nor a symbolic link, even a dangling one, leaves `root`. */
function resolveWithin(root: string, file: string, followLink: boolean): string {
  if (file === "") throw new SystemError("ENOENT");
  if (file.includes("\0")) throw new SystemError("EINVAL");
  if (path.isAbsolute(file)) throw new SystemError("ENOTCAPABLE");
  const remaining = file.split(SEPARATOR).reverse();
  let current = root;
  let links = 0;
  for (let part = remaining.pop(); part !== undefined; part = remaining.pop()) {
    if (part === ".." && current === root) throw new SystemError("ENOTCAPABLE");
    const next = path.join(current, part);
    const isLast = remaining.length === 0;
    const entry = fs.lstatSync(next, { throwIfNoEntry: !isLast });
    if (!entry?.isSymbolicLink()) {
      if (!isLast && !entry?.isDirectory()) throw new SystemError("ENOTDIR");
      current = next;
      continue;
    }
    if (++links > MOST_LINKS || (isLast && !followLink)) throw new SystemError("ELOOP");
    let target = fs.readlinkSync(next);
    if (path.isAbsolute(target)) {
      target = path.relative(root, target);
      if (path.isAbsolute(target)) throw new SystemError("ENOTCAPABLE");
      current = root;
    }
    remaining.push(...target.split(SEPARATOR).reverse());
  }
  return current;
}

function open(file: string, options: OpenOptions): OpenFile {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_APPEND, O_NOFOLLOW } = fs.constants;
  const flags =
    (options.write ? (options.read ? O_RDWR : O_WRONLY) : O_RDONLY) |
    (options.create ? O_CREAT : 0) |
    (options.exclusive ? O_EXCL : 0) |
    (options.truncate ? O_TRUNC : 0) |
    (options.append ? O_APPEND : 0);
  const fd = fs.openSync(file, flags | O_NOFOLLOW);
  return {
    read: (buffer) => read(fd, buffer),
    write: (bytes) => write(fd, bytes),
    close: () => attempt(() => fs.closeSync(fd)),
  };
}

/** Node moves less than 2 GiB in one call. */
function portion(bytes: Uint8Array, from: number): Uint8Array {
  return bytes.subarray(from, from + 2 ** 30);
}

function read(fd: number, buffer: Uint8Array): number {
  return attempt(() => {
    try {
      return fs.readSync(fd, portion(buffer, 0));
    } catch (error) {
      // This is how Windows ends a pipe.
      if (codeOf(error) === "EOF") return 0;
      throw error;
    }
  });
}

export function write(fd: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) written += attempt(() => fs.writeSync(fd, portion(bytes, written)));
}

/** Waits while a non-blocking descriptor is not ready, and turns other failures of the system into `SystemError`s. */
function attempt<T>(operation: () => T): T {
  for (let pause = 0.25; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    try {
      return operation();
    } catch (error) {
      const code = codeOf(error);
      if (code === undefined) throw error;
      if (code === "ECONNRESET") throw new SystemError("EPIPE");
      if (code !== "EAGAIN" && code !== "EINTR") {
        throw new SystemError(code in ERRNO ? (code as keyof typeof ERRNO) : "EIO");
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

function codeOf(error: unknown): string | undefined {
  const { syscall, code } = Object(error) as NodeJS.ErrnoException;
  return syscall === undefined ? undefined : code;
}
