/** The JavaScript and TypeScript through which an application calls a module. Nothing here loads Binaryen. */
import type { Program } from "../../ir/program.ts";
import { writeDeclarations } from "./declarations.ts";
import { interfaceOf } from "./interface.ts";
import { writeJavaScript, type BindingOptions } from "./javascript.ts";

/** Takes the program that `emitModule` was given. Throws `LimitError` for an export that JavaScript cannot have. */
export function generateBindings(program: Program, options: BindingOptions): { js: string; dts: string } {
  const api = interfaceOf(program);
  return { js: writeJavaScript(api, options), dts: writeDeclarations(api, options) };
}
