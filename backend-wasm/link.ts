/** Joins a program to the runtime: lays out memory, and gives the runtime the addresses that it asks for. */
import {
  BOUNDARY_SECTION,
  LINKED_CONSTANTS,
  RUNTIME_EXPORTS,
  SIZES,
  TEXTS,
  TYPE_NAMES_SECTION,
  WASI_MODULE,
} from "../runtime/abi.ts";
import type { LinkedConstant, RuntimeBinary } from "../runtime/abi.ts";
import { BINARIES } from "../runtime/generated/binaries.ts";
import type { WasmModule } from "./code/binaryen.ts";
import { i32 } from "./code/tree.ts";
import { typeName, type Unit } from "./unit.ts";

export function runtimeFor(unit: Unit): RuntimeBinary {
  return BINARIES[unit.program.main === undefined ? "library" : "command"][unit.isWatched ? "watched" : "plain"];
}

/** Comes after all functions have been added, since only then is it known what they use. */
export function link(unit: Unit, module: WasmModule): void {
  const { statics, options } = unit;
  const { reaches } = runtimeFor(unit);
  const called = [...module.called].filter((name) => Object.hasOwn(reaches, name));
  const needed = new Set(called.flatMap((name) => reaches[name]));
  if (options.checkLeaks) needed.add("live_counts");
  if (needed.has("top")) needed.add("heap_start");

  const suppliers = constantSuppliers(unit, needed);
  for (const [name, text] of Object.entries(TEXTS)) {
    const global = `text_${name}`;
    if (needed.has(global)) module.setGlobal(global, i32(statics.raw(new TextEncoder().encode(text))), false);
  }
  if (needed.has("locate")) module.replaceFunction(unit.sites.locator(statics));
  for (const name of LINKED_CONSTANTS) {
    if (!needed.has(name)) continue;
    const value = i32(suppliers[name]());
    module.setGlobal(name, value, false);
    if (name === "heap_start") module.setGlobal("top", value, true);
  }
  // WASI demands a memory of every command, and of any module that calls it.
  const isCommand = unit.program.main !== undefined;
  const callsWasi = [...unit.usage.imports].some((each) => each.module === WASI_MODULE);
  if (module.usesMemory || called.length > 0 || statics.end > statics.start || isCommand || callsWasi) {
    module.setMemory(statics.end, statics.start, statics.image());
  }

  const { boundary } = unit.program;
  if (isCommand && boundary?.imports.some(({ link }) => link !== undefined)) {
    const json = JSON.stringify(boundary, (key, value: unknown) => (key === "doc" ? undefined : value));
    module.addSection(BOUNDARY_SECTION, new TextEncoder().encode(json));
  }
  if (options.stats) {
    module.exportGlobal("allocations", RUNTIME_EXPORTS.allocations);
    module.exportGlobal("frees", RUNTIME_EXPORTS.frees);
    module.exportGlobal("copies", RUNTIME_EXPORTS.copies);
    module.exportGlobal("peak_bytes", RUNTIME_EXPORTS.peakBytes);
  }
  if (options.checkLeaks) {
    module.exportGlobal("fault", RUNTIME_EXPORTS.fault);
    module.exportGlobal("finished", RUNTIME_EXPORTS.finished);
    module.exportGlobal("live_counts", RUNTIME_EXPORTS.liveCounts);
    const names = [...unit.typeNumbers.keys()].map(typeName);
    module.addSection(TYPE_NAMES_SECTION, new TextEncoder().encode(JSON.stringify(names)));
  }
}

/** Those that take space do so when called, which is in the order of `LINKED_CONSTANTS`. */
function constantSuppliers(unit: Unit, needed: ReadonlySet<string>): Record<LinkedConstant, () => number> {
  const { statics, options, typeNumbers } = unit;
  const endOfObjects = statics.end;
  return {
    checks_heap: () => Number(options.checkLeaks ?? false),
    has_large_objects: () => Number(needed.has("heap_allocate")),
    statics_start: () => statics.start,
    statics_end: () => endOfObjects,
    output_buffer: () => statics.reserve(2 ** SIZES.OUTPUT_BUFFER_BITS, 1),
    live_counts: () => statics.reserve(4 * (typeNumbers.size + 1), 4),
    heap_start: () => statics.reserve(0, 16),
  };
}
