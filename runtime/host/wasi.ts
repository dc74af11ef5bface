/** The part of WASI preview 1 that Sorrel's library uses, over a `System`. */
import { ERRNO, SystemError, type Folder, type OpenFile, type System } from "./system.ts";

/** Thrown through the program by `proc_exit`. */
export class ExitSignal extends Error {
  override readonly name = "ExitSignal";

  constructor(readonly code: number) {
    super(`the program exited with code ${code}`);
  }
}

/** Takes a `bigint` for each 64-bit parameter, and gives an error number: 0 for success. */
type WasiFunction = (...args: (number | bigint)[]) => number;

type Descriptor = Partial<OpenFile> & { readonly folder?: Folder };

const RIGHTS = { read: 1n << 1n, write: 1n << 6n };
const OPEN_FLAGS = { create: 1, directory: 2, exclusive: 4, truncate: 8 };
const APPEND_FLAG = 1;
const FOLLOW_LINK_FLAG = 1;
const CLOCKS = { realtime: 0, monotonic: 1 };
/** The most that `getRandomValues` fills at once. */
const RANDOM_CHUNK = 65536;

/** The functions of `wasi_snapshot_preview1`. `memory` is asked on every use, because growth replaces the buffer. */
export function createWasi(system: System, memory: () => ArrayBuffer): Record<string, WasiFunction> {
  const encoder = new TextEncoder();
  const descriptors: (Descriptor | undefined)[] = [
    { read: (buffer) => system.stdin(buffer) },
    { write: (data) => system.stdout(data) },
    { write: (data) => system.stderr(data) },
    ...system.folders.map((folder) => ({ folder })),
  ];

  function bytes(address: number, length: number): Uint8Array<ArrayBuffer> {
    if (address + length > memory().byteLength) fail("EFAULT");
    return new Uint8Array(memory(), address, length);
  }

  function view(address: number, length: number): DataView {
    return new DataView(bytes(address, length).buffer, address, length);
  }

  function setWord(address: number, value: number): void {
    view(address, 4).setUint32(0, value, true);
  }

  function vectors(address: number, count: number): Uint8Array[] {
    const list = view(address, count * 8);
    return Array.from({ length: count }, (_, i) => bytes(list.getUint32(i * 8, true), list.getUint32(i * 8 + 4, true)));
  }

  function text(address: number, length: number): string {
    const encoded = bytes(address, length);
    try {
      return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(encoded);
    } catch (error) {
      if (error instanceof TypeError) fail("EILSEQ");
      throw error;
    }
  }

  function descriptor(fd: number): Descriptor {
    return descriptors[fd] ?? fail("EBADF");
  }

  function folderName(fd: number): Uint8Array {
    return encoder.encode((descriptor(fd).folder ?? fail("EBADF")).name);
  }

  function measureStrings(strings: readonly string[], countOut: number, sizeOut: number): void {
    const size = strings.reduce((sum, string) => sum + encoder.encode(string).length + 1, 0);
    setWord(countOut, strings.length);
    setWord(sizeOut, size);
  }

  function copyStrings(strings: readonly string[], pointers: number, buffer: number): void {
    strings.forEach((string, i) => {
      const encoded = encoder.encode(`${string}\0`);
      setWord(pointers + i * 4, buffer);
      bytes(buffer, encoded.length).set(encoded);
      buffer += encoded.length;
    });
  }

  const environment = Object.entries(system.env).map(([name, value]) => `${name}=${value}`);

  const calls: Record<string, (...args: never[]) => void> = {
    args_sizes_get: (countOut: number, sizeOut: number) => measureStrings(system.args, countOut, sizeOut),
    args_get: (pointers: number, buffer: number) => copyStrings(system.args, pointers, buffer),
    environ_sizes_get: (countOut: number, sizeOut: number) => measureStrings(environment, countOut, sizeOut),
    environ_get: (pointers: number, buffer: number) => copyStrings(environment, pointers, buffer),

    fd_write(fd: number, list: number, count: number, writtenOut: number): void {
      const target = descriptor(fd);
      if (target.write === undefined) fail("EBADF");
      let written = 0;
      for (const data of vectors(list, count)) {
        if (data.length > 0) target.write(data);
        written += data.length;
      }
      setWord(writtenOut, written);
    },

    fd_read(fd: number, list: number, count: number, readOut: number): void {
      const source = descriptor(fd);
      if (source.read === undefined) fail("EBADF");
      // A short read is allowed, and filling a second buffer could block.
      const buffer = vectors(list, count).find((candidate) => candidate.length > 0);
      setWord(readOut, buffer === undefined ? 0 : source.read(buffer));
    },

    fd_close(fd: number): void {
      const closing = descriptor(fd);
      descriptors[fd] = undefined;
      closing.close?.();
    },

    fd_prestat_get(fd: number, out: number): void {
      const { length } = folderName(fd);
      setWord(out, 0); // The only kind: a directory.
      setWord(out + 4, length);
    },

    fd_prestat_dir_name(fd: number, buffer: number, length: number): void {
      const name = folderName(fd);
      if (length < name.length) fail("ENAMETOOLONG");
      bytes(buffer, name.length).set(name);
    },

    path_open(
      fd: number,
      lookupFlags: number,
      path: number,
      pathLength: number,
      openFlags: number,
      rights: bigint,
      _inheritedRights: bigint,
      fdFlags: number,
      fdOut: number,
    ): void {
      const folder = descriptor(fd).folder ?? fail("ENOTDIR");
      if (openFlags & OPEN_FLAGS.directory) fail("ENOTSUP");
      const out = view(fdOut, 4);
      const file = folder.open(text(path, pathLength), {
        read: (rights & RIGHTS.read) !== 0n,
        write: (rights & RIGHTS.write) !== 0n,
        create: (openFlags & OPEN_FLAGS.create) !== 0,
        exclusive: (openFlags & OPEN_FLAGS.exclusive) !== 0,
        truncate: (openFlags & OPEN_FLAGS.truncate) !== 0,
        append: (fdFlags & APPEND_FLAG) !== 0,
        followLink: (lookupFlags & FOLLOW_LINK_FLAG) !== 0,
      });
      const vacant = descriptors.indexOf(undefined, 3);
      const opened = vacant < 0 ? descriptors.length : vacant;
      descriptors[opened] = file;
      out.setUint32(0, opened, true);
    },

    clock_time_get(clock: number, _precision: bigint, out: number): void {
      if (clock !== CLOCKS.realtime && clock !== CLOCKS.monotonic) fail("EINVAL");
      const nanoseconds =
        clock === CLOCKS.realtime ? BigInt(Date.now()) * 1_000_000n : BigInt(Math.round(performance.now() * 1e6));
      view(out, 8).setBigUint64(0, nanoseconds, true);
    },

    random_get(buffer: number, length: number): void {
      const target = bytes(buffer, length);
      if (system.random) return system.random(target);
      for (let at = 0; at < length; at += RANDOM_CHUNK) crypto.getRandomValues(target.subarray(at, at + RANDOM_CHUNK));
    },

    proc_exit(code: number): never {
      throw new ExitSignal(code | 0);
    },
  };
  return Object.fromEntries(Object.entries(calls).map(([name, call]) => [name, withErrorNumber(call)]));
}

/** Also makes 32-bit arguments unsigned: Wasm passes an address above 2 GiB as a negative number. */
function withErrorNumber(call: (...args: never[]) => void): WasiFunction {
  return (...args) => {
    try {
      call(...(args.map((arg) => (typeof arg === "number" ? arg >>> 0 : arg)) as never[]));
      return 0;
    } catch (error) {
      if (error instanceof SystemError) return ERRNO[error.code];
      throw error;
    }
  };
}

function fail(code: SystemError["code"]): never {
  throw new SystemError(code);
}
