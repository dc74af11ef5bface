/** All that a program can reach outside its own memory. Operations are synchronous, and fail with `SystemError`. */
export interface System {
  /** The program's name comes first. */
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly stdin: Read;
  readonly stdout: Write;
  readonly stderr: Write;
  /** Whether someone is watching `stdout`, which is then flushed after every newline. */
  readonly interactive?: boolean;
  readonly folders: readonly Folder[];
  /** Fills a buffer, in place of the platform's secure generator. */
  readonly random?: (buffer: Uint8Array) => void;
}

/** Waits for input, fills the start of `buffer`, and gives the number of bytes: 0 at the end. */
export type Read = (buffer: Uint8Array) => number;

/** Writes all of `bytes`, which is a view of the program's memory: copy it to keep it. */
export type Write = (bytes: Uint8Array) => void;

export interface Folder {
  /** The path by which the program knows it. */
  readonly name: string;
  /** Opens a file by its relative path, and refuses one that lies outside the folder. */
  open(path: string, options: OpenOptions): OpenFile;
}

export interface OpenOptions {
  readonly read: boolean;
  readonly write: boolean;
  readonly create: boolean;
  readonly exclusive: boolean;
  readonly truncate: boolean;
  readonly append: boolean;
  /** Whether the last part of the path may be a symbolic link. */
  readonly followLink: boolean;
}

export interface OpenFile {
  readonly read: Read;
  readonly write: Write;
  close(): void;
}

/** WASI's error numbers, by their POSIX names. */
export const ERRNO = {
  EACCES: 2,
  EBADF: 8,
  EBUSY: 10,
  EDQUOT: 19,
  EEXIST: 20,
  EFAULT: 21,
  EFBIG: 22,
  EILSEQ: 25,
  EINVAL: 28,
  EIO: 29,
  EISDIR: 31,
  ELOOP: 32,
  EMFILE: 33,
  ENAMETOOLONG: 37,
  ENFILE: 41,
  ENOENT: 44,
  ENOSPC: 51,
  ENOTDIR: 54,
  ENOTSUP: 58,
  EPERM: 63,
  EPIPE: 64,
  EROFS: 69,
  ENOTCAPABLE: 76,
} as const;

export class SystemError extends Error {
  override readonly name = "SystemError";

  constructor(readonly code: keyof typeof ERRNO) {
    super(code);
  }
}
