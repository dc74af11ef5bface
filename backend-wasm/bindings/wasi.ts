/** The WASI of an embedded module: output goes to callbacks, and there is no input, environment or folder. */
import { ERRNO } from "../../runtime/host/system.ts";
import type { Helpers } from "./helpers/index.ts";
import { PANIC_MESSAGE_ADDRESS } from "./helpers/loading.ts";
import { quote } from "./text.ts";

const NOT_IMPLEMENTED = 52;

const FUNCTIONS: Readonly<Record<string, string>> = {
  fd_write: `(fd, vectors, count, written) {
  const sink = sinks[fd];
  if (!sink) return ${ERRNO.EBADF};
  let total = 0;
  for (let at = vectors; count-- > 0; at += 8) {
    const length = word(at + 4);
    total += length;
    // The text of a panic becomes an exception instead.
    if (fd === 2 && word(${PANIC_MESSAGE_ADDRESS}) !== 0) continue;
    // The module offers its buffer again if the callback throws, or calls back in.
    const fresh = slice(word(at), length).subarray(fd === 1 ? delivered : 0);
    if (fd === 1) delivered = length;
    hostDepth++;
    try {
      sink(fresh);
    } catch (error) {
      throw (hostError = error);
    } finally {
      hostDepth--;
    }
    if (fd === 1) delivered = 0;
  }
  return setWord(written, total);
}`,
  fd_read: `(fd, vectors, count, read) {
  return fd === 0 ? setWord(read, 0) : ${ERRNO.EBADF};
}`,
  fd_prestat_get: `() {
  return ${ERRNO.EBADF};
}`,
  args_sizes_get: `(count, size) {
  setWord(count, argv.length);
  return setWord(size, argv.reduce((sum, arg) => sum + arg.length, 0));
}`,
  args_get: `(pointers, buffer) {
  argv.forEach((arg, i) => {
    setWord(pointers + 4 * i, buffer);
    slice(buffer, arg.length).set(arg);
    buffer += arg.length;
  });
  return 0;
}`,
  environ_sizes_get: `(count, size) {
  setWord(count, 0);
  return setWord(size, 0);
}`,
  environ_get: `() {
  return 0;
}`,
  clock_time_get: `(clock, precision, time) {
  const nanoseconds = clock === 0 ? BigInt(Date.now()) * 1000000n : BigInt(Math.round(performance.now() * 1e6));
  view().setBigUint64(time >>> 0, nanoseconds, true);
  return 0;
}`,
  random_get: `(buffer, length) {
  const all = slice(buffer, length >>> 0);
  for (let at = 0; at < all.length; at += 65536) crypto.getRandomValues(all.subarray(at, at + 65536));
  return 0;
}`,
  proc_exit: `(code) {
  throw new Exit(code);
}`,
};

export function takesArguments(wasi: readonly string[]): boolean {
  return wasi.some((name) => name.startsWith("args_"));
}

/** The declarations that `wasiMethods` rely on, within one instance. */
export function wasiState(wasi: readonly string[], helpers: Helpers): string[] {
  if (wasi.length === 0) return [];
  if (wasi.includes("proc_exit")) helpers.use("Exit");
  const sink = (stream: string, log: string): string =>
    `${helpers.use("textSink")}(options.${stream}, globalThis.process?.${stream}, console.${log})`;
  const output = (): string[] => [
    `const sinks = {\n  1: ${sink("stdout", "log")},\n  2: ${sink("stderr", "error")},\n};`,
    "let delivered = 0;",
  ];
  return [
    "const view = () => new DataView(wasm.memory.buffer);",
    "const word = (address) => view().getUint32(address >>> 0, true);",
    "const setWord = (address, value) => (view().setUint32(address >>> 0, value, true), 0);",
    "const slice = (address, length) => new Uint8Array(wasm.memory.buffer, address >>> 0, length);",
    ...(wasi.includes("fd_write") ? output() : []),
    ...(takesArguments(wasi) ? ['let argv = [new TextEncoder().encode("main\\0")];'] : []),
  ];
}

export function wasiMethods(wasi: readonly string[]): string[] {
  const refusal = `() {\n  return ${NOT_IMPLEMENTED};\n}`;
  return wasi.map((name) => (Object.hasOwn(FUNCTIONS, name) ? name + FUNCTIONS[name] : quote(name) + refusal));
}
