/** Timing that holds up on a noisy machine: contenders take turns, and each is judged by its median. */
import { diskFiles } from "../driver/node.ts";
import { build } from "../driver/pipeline.ts";
import { openSource, sourceHost } from "../driver/sources.ts";
import { renderDiagnostic } from "../frontend/render.ts";

const WARM_UP_ROUNDS = 2;
const ROUNDS = 7;

/**
 * Gives the lesser of wall-clock and processor milliseconds. The first also counts waiting for a busy machine, and the
 * second also counts V8's helper threads.
 */
function stopwatch(): () => number {
  const [wall, processor] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(processor);
    return Math.min(performance.now() - wall, (user + system) / 1000);
  };
}

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** The median milliseconds of each contender. Throws unless all give the same checksum every time. */
export function race(contenders: readonly (() => unknown)[], sameChecksum = true): number[] {
  const times = contenders.map((): number[] => []);
  const checksums = new Set<unknown>();
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const [index, run] of contenders.entries()) {
      const elapsed = stopwatch();
      checksums.add(run());
      if (round >= 0) times[index].push(elapsed());
    }
  }
  if (sameChecksum && checksums.size > 1) throw new Error(`the checksums differ: ${[...checksums].join(", ")}`);
  return times.map(median);
}

export async function buildRelease(path: string): Promise<Uint8Array<ArrayBuffer>> {
  const entry = openSource(diskFiles, path);
  if (!("id" in entry)) throw new Error(`${path}: ${entry.problem}`);
  const { wasm, diagnostics } = await build(entry, sourceHost(diskFiles), { mode: "release" });
  if (!wasm) throw new Error(diagnostics.map((each) => renderDiagnostic(each, { color: false })).join("\n"));
  return wasm as Uint8Array<ArrayBuffer>;
}

export function printTable(rows: readonly (readonly string[])[]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows)
    console.log(
      row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join("  "),
    );
}

/** The first row is the heading. Padded, so that it reads as text too. */
export function printMarkdown(rows: readonly (readonly string[])[]): void {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const rule = widths.map((width, column) => (column === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  for (const row of [rows[0], rule, ...rows.slice(1)]) {
    const cells = row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column])));
    console.log(`| ${cells.join(" | ")} |`);
  }
  console.log();
}
