/** Times each workload's release build beside the same algorithm in JavaScript. Arguments choose workloads by name. */
import { fileURLToPath } from "node:url";
import { buildRelease, printTable, race } from "./measure.ts";

interface Workload {
  readonly run: (size: number) => number;
}

const SIZES = { "n-body": 2_000_000, "spectral-norm": 1500, "binary-trees": 16 };

const wanted = process.argv.slice(2);
const rows = [["workload", "Sorrel ms", "JavaScript ms", "Sorrel / JS", "bytes"]];
for (const [name, size] of Object.entries(SIZES)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const folder = new URL(`workloads/${name}/`, import.meta.url);
  const wasm = await buildRelease(fileURLToPath(new URL("main.sor", folder)));
  const sorrel = (await WebAssembly.instantiate(wasm)).instance.exports as unknown as Workload;
  const javascript = (await import(new URL("main.js", folder).href)) as Workload;
  const [own, peer] = race([() => sorrel.run(size), () => javascript.run(size)]);
  rows.push([name, own.toFixed(1), peer.toFixed(1), (own / peer).toFixed(2), String(wasm.length)]);
}
printTable(rows);
