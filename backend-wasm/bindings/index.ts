/** The JavaScript and TypeScript through which an application calls a module. Nothing here loads Binaryen. */
import type { Boundary } from "../../ir/boundary.ts";
import type { Program } from "../../ir/program.ts";
import { WASI_MODULE } from "../../runtime/abi.ts";
import { findUsage } from "../usage.ts";
import { writeDeclarations } from "./declarations.ts";
import { writePrepare, type Embedding } from "./instance.ts";
import { writeJavaScript, type BindingOptions } from "./javascript.ts";
import { Script } from "./script.ts";

/** Takes the program that `emitModule` was given. */
export function generateBindings(program: Program, options: BindingOptions): { js: string; dts: string } {
  const boundary = program.boundary!;
  const embedding = embeddingOf(program);
  return { js: writeJavaScript(boundary, embedding, options), dts: writeDeclarations(boundary, embedding, options) };
}

function embeddingOf(program: Program): Embedding {
  const usage = findUsage(program);
  const hasMain = program.main !== undefined;
  const wasi = new Set(hasMain ? ["fd_write", "proc_exit"] : usage.streams.size > 0 ? ["fd_write"] : []);
  for (const { module, field } of usage.imports) if (module === WASI_MODULE) wasi.add(field);
  return { wasi: [...wasi], hasMain };
}

/** A JavaScript module whose `prepare({ imports })` gives the `Externs` with which `runCommand` runs a program. */
export function generateCommandBindings(boundary: Boundary): string {
  const script = new Script(boundary);
  const prepare = writePrepare(script);
  return [`export ${prepare}`, ...script.helpers.definitions("shared")].join("\n\n");
}
