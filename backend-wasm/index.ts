/** The WebAssembly back end. Importing this file loads Binaryen, which takes about a second. */
import type { Program } from "../ir/program.ts";
import { WasmModule } from "./code/binaryen.ts";
import { defineEntryPoints } from "./entry-points.ts";
import { defineFunction } from "./function.ts";
import { link, runtimeFor } from "./link.ts";
import { defineEntry } from "./operations/closures.ts";
import { globalName, initialSlots } from "./operations/globals.ts";
import { importName, importSignature } from "./operations/imports.ts";
import { Unit, type EmitOptions } from "./unit.ts";

export { LimitError } from "./limit-error.ts";
export type { EmitOptions };

/** Compiles a program whose references are counted. Throws `LimitError` if WebAssembly cannot express it. */
export function emitModule(program: Program, options: EmitOptions): { wasm: Uint8Array; wat?: string } {
  const unit = new Unit(program, options);
  const runtime = Uint8Array.from(atob(runtimeFor(unit).base64), (byte) => byte.charCodeAt(0));
  const module = new WasmModule(runtime, options.mode);
  try {
    addProgram(unit, module);
    link(unit, module);
    return module.finish(options.text ?? false);
  } finally {
    module.dispose();
  }
}

function addProgram(unit: Unit, module: WasmModule): void {
  const { usage } = unit;
  for (const each of usage.imports) {
    const { params, results } = importSignature(each);
    module.addImport(importName(each), each.module, each.field, params, results);
  }
  for (const global of usage.globals) {
    initialSlots(unit, global).forEach((initial, slot) => module.setGlobal(globalName(global, slot), initial, true));
  }
  for (const func of usage.functions) defineFunction(unit, func);
  for (const [name, entry] of defineEntryPoints(unit)) module.exportFunction(entry, name);
  const table = Array.from(usage.closures.values(), (target) => defineEntry(unit, target));
  for (const build of unit.wanted.values()) module.addFunction(build());
  if (module.usesTable) module.setTable(table);
}
