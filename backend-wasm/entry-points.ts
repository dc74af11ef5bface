/** The functions that a host calls. */
import { isBookkeeping, isHostValue } from "../ir/boundary.ts";
import { ENTRY } from "../ir/cfg.ts";
import type { Export, Global } from "../ir/program.ts";
import type { DataType, ScalarType } from "../ir/types.ts";
import { RUNTIME_EXPORTS, STATIC_COUNT } from "../runtime/abi.ts";
import { apply, i32, type Expr } from "./code/tree.ts";
import { LimitError } from "./limit-error.ts";
import { COUNT } from "./memory/layout.ts";
import { addToCount, staticCell } from "./memory/objects.ts";
import { isStored } from "./memory/variants.ts";
import { initialSlots, overwriteGlobal, readGlobal, replaceGlobal } from "./operations/globals.ts";
import { normalise } from "./operations/scalars.ts";
import { functionName, words, type Unit } from "./unit.ts";

const RUNTIME_NAMES: readonly string[] = ["memory", "_start", ...Object.values(RUNTIME_EXPORTS)];

/** Gives the function to export under each name. */
export function defineEntryPoints(unit: Unit): Map<string, string> {
  const { program, usage } = unit;
  const entries = new Map<string, string>();
  for (const exported of program.exports) {
    const { name } = exported;
    if (RUNTIME_NAMES.includes(name)) {
      throw new LimitError(`a function cannot be exported as \`${name}\`: the runtime needs that name`);
    }
    if (entries.has(name)) throw new LimitError(`two functions are exported as \`${name}\``);
    entries.set(name, defineExport(unit, exported));
  }
  if (program.main !== undefined) entries.set("_start", defineStart(unit, program.main));
  if (usage.streams.has("stdout")) entries.set(RUNTIME_EXPORTS.flush, "drain");
  if (unit.options.checkLeaks) entries.set(RUNTIME_EXPORTS.finish, defineFinish(unit));
  const hasSomethingToReset = usage.allocated.size + usage.globals.size > 0;
  if (program.exports.length + usage.crossing.size > 0 && hasSomethingToReset)
    entries.set(RUNTIME_EXPORTS.reset, defineReset(unit));
  const crossing = [...usage.crossing].filter((type) => !isHostValue(type));
  if (crossing.some(({ kind }) => kind === "array")) {
    entries.set(RUNTIME_EXPORTS.newArray, "array_create").set(RUNTIME_EXPORTS.dropArray, "array_drop");
  }
  if (crossing.some(({ kind }) => kind !== "array")) {
    entries.set(
      RUNTIME_EXPORTS.retain,
      unit.define("host:retain", words(1), (code, [object]) => addToCount(code, object, 1)),
    );
  }
  return entries;
}

function defineExport(unit: Unit, { name, func: target }: Export): string {
  const func = unit.program.functions.get(target)!;
  const types = func.blocks[ENTRY].params.map((param) => func.valueTypes[param] as ScalarType);
  const writes = unit.usage.streams.has("stdout") && !isBookkeeping(name);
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

/**
 * After a call was abandoned. Unless the host or a constant has state, it returns to how the instance began, whatever
 * that call held, and gives 1. Otherwise it only lets the constants that were being evaluated start again.
 */
function defineReset(unit: Unit): string {
  return unit.define("host:reset", words(1, 1), (code, [hostHasState]) => {
    const globals = [...unit.usage.globals];
    const isReady = (global: Global): Expr =>
      isStored(unit.layouts.data(global.type as DataType), readGlobal(unit, code, global));
    const clears = code.variable(apply("eqz", hostHasState));
    for (const global of globals) {
      if (unit.graph.reachesRef([global.type])) code.when(isReady(global), () => code.set(clears, i32(0)));
    }
    for (const global of globals) {
      const forgets = apply("or", clears, apply("eqz", isReady(global)));
      code.when(forgets, () => overwriteGlobal(code, global, initialSlots(unit, global)));
    }
    code.when(clears, () => {
      if (unit.usage.allocated.size > 0) code.call("reset_heap", []);
      for (const cell of unit.usage.cells.values()) code.store(staticCell(unit, cell), COUNT, i32(STATIC_COUNT));
    });
    code.add({ op: "return", values: [clears] });
  });
}
