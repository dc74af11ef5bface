/** The functions that a host calls. */
import { ENTRY } from "../ir/cfg.ts";
import type { Export } from "../ir/program.ts";
import type { ScalarType } from "../ir/types.ts";
import { RUNTIME_EXPORT_PREFIX, RUNTIME_EXPORTS } from "../runtime/abi.ts";
import { i32 } from "./code/tree.ts";
import { LimitError } from "./limit-error.ts";
import { initialSlots, overwriteGlobal, replaceGlobal } from "./operations/globals.ts";
import { normalise } from "./operations/scalars.ts";
import { functionName, words, type Unit } from "./unit.ts";

/** Gives the function to export under each name. */
export function defineEntryPoints(unit: Unit): Map<string, string> {
  const { program, usage } = unit;
  const entries = new Map<string, string>();
  for (const exported of program.exports) {
    const { name } = exported;
    if (name === "memory" || name === "_start" || name.startsWith(RUNTIME_EXPORT_PREFIX)) {
      throw new LimitError(`a function cannot be exported as \`${name}\`: the runtime needs that name`);
    }
    if (entries.has(name)) throw new LimitError(`two functions are exported as \`${name}\``);
    entries.set(name, defineExport(unit, exported));
  }
  if (program.main !== undefined) entries.set("_start", defineStart(unit, program.main));
  if (usage.streams.has("stdout")) entries.set(RUNTIME_EXPORTS.flush, "drain");
  if (unit.options.checkLeaks) entries.set(RUNTIME_EXPORTS.finish, defineFinish(unit));
  const hasSomethingToReset = usage.allocated.size + usage.globals.size > 0;
  const hasState = unit.graph.reachesRef([...usage.globals].map((global) => global.type));
  if (program.exports.length > 0 && hasSomethingToReset && !hasState) {
    entries.set(RUNTIME_EXPORTS.reset, defineReset(unit));
  }
  return entries;
}

function defineExport(unit: Unit, { name, func: target }: Export): string {
  const func = unit.program.functions.get(target)!;
  const types = func.blocks[ENTRY].params.map((param) => func.valueTypes[param] as ScalarType);
  const writes = unit.usage.streams.has("stdout");
  if (!writes && types.every((type) => type.bits >= 32)) return functionName(target);
  const signature = { params: unit.layouts.wasmTypes(types), results: unit.layouts.wasmTypes(func.results) };
  return unit.define(`export:${name}`, signature, (code, params) => {
    const args = params.map((param, i) => normalise(types[i], param));
    const values = code.call(functionName(target), args, signature.results);
    if (writes) code.call("flush", []);
    code.add({ op: "return", values });
  });
}

function defineStart(unit: Unit, main: string): string {
  return unit.define("host:start", words(0), (code) => {
    const [exitCode] = code.call(functionName(main), [], ["i32"]);
    if (unit.usage.streams.has("stdout")) code.call("flush", []);
    if (unit.options.checkLeaks) code.call(defineFinish(unit), []);
    code.when(exitCode, () => code.call("proc_exit", [exitCode]));
  });
}

/** Releases what globals hold, after which any object is a leak. */
function defineFinish(unit: Unit): string {
  return unit.define("host:finish", words(0), (code) => {
    for (const global of unit.usage.globals) replaceGlobal(unit, code, global, initialSlots(unit, global));
    code.add({ op: "set_global", name: "finished", value: i32(1) });
  });
}

/** Returns to the state in which the instance began, whatever an abandoned call held. */
function defineReset(unit: Unit): string {
  return unit.define("host:reset", words(0), (code) => {
    for (const global of unit.usage.globals) overwriteGlobal(code, global, initialSlots(unit, global));
    if (unit.usage.allocated.size > 0) code.call("reset_heap", []);
  });
}
