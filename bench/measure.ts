/** Timing that holds up on a noisy machine: contenders take turns, and each is judged by its median. */
import { diskFiles } from "../driver/node.ts";
import { build } from "../driver/pipeline.ts";
import { openSource, sourceHost } from "../driver/sources.ts";
import { renderDiagnostic } from "../frontend/render.ts";

const WARM_UP_ROUNDS = 2;
const ROUNDS = 7;

/** The median milliseconds of each contender. Throws unless all give the same checksum every time. */
export function race(contenders: readonly (() => unknown)[], sameChecksum = true): number[] {
  const times = contenders.map((): number[] => []);
  const checksums = new Set<unknown>();
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const [index, run] of contenders.entries()) {
      const start = performance.now();
      checksums.add(run());
      if (round >= 0) times[index].push(performance.now() - start);
    }
  }
  if (sameChecksum && checksums.size > 1) throw new Error(`the checksums differ: ${[...checksums].join(", ")}`);
  return times.map((each) => each.sort((a, b) => a - b)[ROUNDS >> 1]);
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
