import { ADDRESSES, EXIT_CODES, HOST_MODULE, RUNTIME_EXPORTS, WASI_MODULE } from "../abi.ts";
import { faultReport, hasFinished, leakReport, statsReport } from "./reports.ts";
import { SystemError, type System } from "./system.ts";
import { createWasi, ExitSignal } from "./wasi.ts";

/** The module cannot be started: it is not Wasm, has no `main`, or lacks an import. The message is for users. */
export class LoadError extends Error {
  override readonly name = "LoadError";
}

/** What a program imports besides WASI, and what that needs to know of the run. */
export interface Externs {
  readonly imports: WebAssembly.Imports;
  connect?(instance: WebAssembly.Instance): void;
  /** Lets go of whatever the host holds in the module, so that it does not count as a leak. */
  disconnect?(): void;
}

/** Runs a program's `main`, and gives its exit code. An exception from one of `externs` passes through. */
export function runCommand(
  wasm: Uint8Array | WebAssembly.Module,
  system: System,
  externs: Externs = { imports: {} },
): number {
  const module = compileCommand(wasm);
  const streams = watchStreams(system);
  const wasi = createWasi(streams.system, () => memory.buffer);
  const imports = { ...externs.imports, [WASI_MODULE]: { ...wasi, ...externs.imports[WASI_MODULE] } };
  checkImports(module, imports);
  const instance = new WebAssembly.Instance(module, imports);
  const { _start: start, memory: exportedMemory } = instance.exports;
  if (typeof start !== "function" || !(exportedMemory instanceof WebAssembly.Memory)) {
    throw new LoadError("the module has no `main` to run");
  }
  const memory: WebAssembly.Memory = exportedMemory;
  const flush = instance.exports[RUNTIME_EXPORTS.flush] as (() => void) | undefined;
  if (flush && system.interactive) new Uint8Array(memory.buffer)[ADDRESSES.FLUSH_LINES] = 1;

  externs.connect?.(instance);
  let code = 0;
  try {
    start();
  } catch (error) {
    flush?.();
    const fault = faultReport(instance);
    if (error instanceof ExitSignal) code = error.code;
    else if (fault !== undefined) code = streams.report(fault, EXIT_CODES.heapFault);
    else if (isStackOverflow(error)) code = streams.report("panic: stack overflow\n", EXIT_CODES.panic);
    else throw error;
  }
  if (hasFinished(instance)) externs.disconnect?.();
  code = streams.report(streams.outputFailure(), code || EXIT_CODES.failure) || code;
  code = streams.report(leakReport(module, instance), EXIT_CODES.heapFault) || code;
  streams.report(statsReport(instance), 0);
  return code;
}

export function compileCommand(wasm: Uint8Array | WebAssembly.Module): WebAssembly.Module {
  if (!ArrayBuffer.isView(wasm)) return wasm;
  try {
    return new WebAssembly.Module(wasm as Uint8Array<ArrayBuffer>);
  } catch (error) {
    if (error instanceof WebAssembly.CompileError) throw new LoadError(`not valid WebAssembly: ${error.message}`);
    throw error;
  }
}

function checkImports(module: WebAssembly.Module, imports: WebAssembly.Imports): void {
  const missing = WebAssembly.Module.imports(module)
    .filter((wanted) => typeof imports[wanted.module]?.[wanted.name] !== "function")
    .map((wanted) => (wanted.module === HOST_MODULE ? wanted.name : `${wanted.module}.${wanted.name}`));
  // Bindings bring their own imports along with the user's, so only the user's are worth naming.
  const usersOwn = missing.filter((name) => !name.startsWith("sorrel:"));
  if (missing.length > 0) throw missingImports(usersOwn.length > 0 ? usersOwn : missing);
}

export function missingImports(names: readonly string[]): LoadError {
  const list = [...new Set(names)].map((name) => `\`${name}\``).join(", ");
  return new LoadError(`the program imports ${list}, which the host does not supply`);
}

/** V8 and JavaScriptCore throw a `RangeError`, and SpiderMonkey an `InternalError`. */
export function isStackOverflow(error: unknown): boolean {
  const { name, message } = Object(error) as Partial<Error>;
  return (name === "RangeError" || name === "InternalError") && /call stack|too much recursion/i.test(message ?? "");
}

interface Streams {
  readonly system: System;
  /** Prints `text`, if any, on a line of its own, and then gives `code`; otherwise 0. */
  report(text: string | undefined, code: number): number;
  /** Why output was lost, unless its reader just went away. */
  outputFailure(): string | undefined;
}

function watchStreams(system: System): Streams {
  let midLine = false;
  let failure: string | undefined;

  function stdout(bytes: Uint8Array): void {
    try {
      system.stdout(bytes);
    } catch (error) {
      if (error instanceof SystemError && error.code !== "EPIPE") {
        failure = `error: cannot write to standard output (${error.code})\n`;
      }
      throw error;
    }
  }

  function stderr(bytes: Uint8Array): void {
    system.stderr(bytes);
    midLine = bytes.at(-1) !== "\n".charCodeAt(0);
  }

  function report(text: string | undefined, code: number): number {
    if (text === undefined) return 0;
    try {
      stderr(new TextEncoder().encode(midLine ? `\n${text}` : text));
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
    }
    return code;
  }

  return { system: { ...system, stdout, stderr }, report, outputFailure: () => failure };
}
