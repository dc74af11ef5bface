/** The WebAssembly back end. Importing this file loads Binaryen, which takes about a second. */
import { BINDINGS_MODULE, LINKS } from "../ir/boundary.ts";
import type { Program } from "../ir/program.ts";
import { WasmModule, type Emitted } from "./code/binaryen.ts";
import { tidyDebugSections } from "./debug-info.ts";
import { defineEntryPoints } from "./entry-points.ts";
import { checkFunctionSizes } from "./function-sizes.ts";
import { defineFunction } from "./function.ts";
import { link, runtimeFor } from "./link.ts";
import { FORGET_IMPORT } from "./memory/counts.ts";
import { defineEntry } from "./operations/closures.ts";
import { globalName, initialSlots } from "./operations/globals.ts";
import { importName, importSignature } from "./operations/imports.ts";
import { shownName, Unit, type EmitOptions } from "./unit.ts";

export { LimitError } from "./limit-error.ts";
/** Compiles a program whose references are counted. Throws `LimitError` if WebAssembly cannot express it. */
export function emitModule(program: Program, options: EmitOptions): Emitted {
  const unit = new Unit(program, options);
  const runtime = Uint8Array.from(atob(runtimeFor(unit).base64), (byte) => byte.charCodeAt(0));
  const module = new WasmModule(runtime, options.mode);
  try {
    addProgram(unit, module);
    link(unit, module);
    const names = options.names || options.mode === "dev";
    const emitted = module.finish({ ...options, names });
    checkFunctionSizes(emitted.wasm);
    return names || options.sourceMap ? { ...emitted, wasm: tidyDebugSections(emitted.wasm, shownName) } : emitted;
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
  if (module.called.has(FORGET_IMPORT)) module.addImport(FORGET_IMPORT, BINDINGS_MODULE, LINKS.forget, ["i32"], []);
  if (module.usesTable) module.setTable(table);
}
