/** Checks that ten times the data costs the library at most about twelve times the time. */
import { fileURLToPath } from "node:url";
import { buildRelease, printTable, race } from "./measure.ts";

type Work = (size: number, call: number) => unknown;

const FACTOR = 10;
const LIMIT = 12;
/** Small sizes are repeated until a timing covers this many items. */
const LEAST_ITEMS = 30_000;
/** Buffers grow by doubling, so one size may just miss a growth and another just cause it. These sizes even that out. */
const SPREAD = [0.7, 0.9, 1.1, 1.3];

/** The smaller size of each function in scaling.sor. */
const SIZES = {
  append: 1_000_000,
  concatenate: 100_000,
  map_insert_remove: 2000,
  build_string: 20_000,
  split: 50_000,
  parse_json: 3000,
};

/** Ten times this many keys outgrow the processor's caches, which slows any hash table. */
const LARGE_MAP = 100_000;

function javascriptMap(size: number): void {
  const map = new Map<number, number>();
  for (let i = 0; i < size; i++) map.set(i * 1024, i);
  for (let i = 0; i < size; i++) map.delete(i * 1024);
}

const rows = [["work", "n", "ms for n", `ms for ${FACTOR} n`, "ratio"]];

/** Adds a row, and gives its ratio. Both contenders handle as many items, so a busy machine disturbs them alike. */
function measure(name: string, work: Work, size: number, spread = SPREAD): number {
  const calls = Math.ceil(LEAST_ITEMS / FACTOR / size);
  let callsSoFar = 0;
  const repeated = (count: number, each: number) => (): void => {
    for (let call = 0; call < count; call++) for (const part of spread) work(each * part, callsSoFar++);
  };
  const times = race([repeated(calls * FACTOR, size), repeated(calls, size * FACTOR)], false);
  const [small, large] = [times[0] / FACTOR, times[1]].map((time) => time / calls / spread.length);
  rows.push([name, String(size), small.toFixed(2), large.toFixed(2), (large / small).toFixed(1)]);
  return large / small;
}

const wasm = await buildRelease(fileURLToPath(new URL("scaling.sor", import.meta.url)));
const sorrel = (await WebAssembly.instantiate(wasm)).instance.exports as Record<string, Work>;
const over = Object.entries(SIZES).filter(([name, size]) => measure(name, sorrel[name], size) > LIMIT);
measure("map beyond the caches (no limit)", sorrel.map_insert_remove, LARGE_MAP, [1]);
measure("the same in JavaScript", javascriptMap, LARGE_MAP, [1]);
printTable(rows);
if (over.length > 0) {
  console.error(`over the limit of ${LIMIT}: ${over.map(([name]) => name).join(", ")}`);
  process.exitCode = 1;
}
