/** Reads what a module built with `checkLeaks` or `stats` has recorded. */
import { HEAP_FAULTS, RUNTIME_EXPORTS, TYPE_NAMES_SECTION } from "../abi.ts";

function exported(instance: WebAssembly.Instance, name: string): number | undefined {
  const global = instance.exports[name];
  return global instanceof WebAssembly.Global ? Number(global.value) : undefined;
}

/** The line that describes the fault at which the heap checker trapped, if it did. */
export function faultReport(instance: WebAssembly.Instance): string | undefined {
  const fault = exported(instance, RUNTIME_EXPORTS.fault);
  return fault ? `heap fault: ${HEAP_FAULTS[fault - 1]}\n` : undefined;
}

/** Whether a program that checks for leaks has run to its end. */
export function hasFinished(instance: WebAssembly.Instance): boolean {
  return Boolean(exported(instance, RUNTIME_EXPORTS.finished));
}

/** The objects that outlived the program, by type. One that stopped early still had values in use, and has no report. */
export function leakReport(module: WebAssembly.Module, instance: WebAssembly.Instance): string | undefined {
  const table = exported(instance, RUNTIME_EXPORTS.liveCounts);
  if (table === undefined || !hasFinished(instance)) return undefined;
  const [section] = WebAssembly.Module.customSections(module, TYPE_NAMES_SECTION);
  const names = JSON.parse(new TextDecoder().decode(section)) as string[];
  const memory = new DataView((instance.exports.memory as WebAssembly.Memory).buffer);
  const leaks = names
    .map((name, i) => ({ name, count: memory.getUint32(table + 4 * (i + 1), true) }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count);
  if (leaks.length === 0) return undefined;
  const total = leaks.reduce((sum, { count }) => sum + count, 0);
  const lines = leaks.map(({ name, count }) => `  ${count} of ${name}\n`);
  return `leak: ${total} ${total === 1 ? "object was" : "objects were"} never freed\n${lines.join("")}`;
}

export function statsReport(instance: WebAssembly.Instance): string | undefined {
  if (exported(instance, RUNTIME_EXPORTS.allocations) === undefined) return undefined;
  const counters = ["allocations", "frees", "copies", "peakBytes"] as const;
  const entries = counters.map((counter) => [counter, exported(instance, RUNTIME_EXPORTS[counter])]);
  return `${JSON.stringify(Object.fromEntries(entries))}\n`;
}
