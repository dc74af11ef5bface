/** Times calls through the generated bindings, each beside the least that JavaScript could do for the same effect. */
import { fileURLToPath } from "node:url";
import { compileFrom } from "../driver/compile.ts";
import { diskFiles } from "../driver/node.ts";
import { printTable, race } from "./measure.ts";

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Library {
  add(a: number, b: number): number;
  last(samples: Float64Array): number;
  same_text(text: string): string;
  same_points(points: readonly Point[]): Point[];
}

interface Contest {
  readonly name: string;
  readonly peer: string;
  readonly calls: number;
  /** The most that the ratio may be. */
  readonly target?: number;
  /** Each has a loop of its own, so that the engine specialises it. */
  readonly contenders: readonly [(calls: number) => number, (calls: number) => number];
}

const entry = fileURLToPath(new URL("boundary.sor", import.meta.url));
const built = await compileFrom(diskFiles, { entry });
if (!built.ok) throw new Error(built.diagnostics.map(({ message }) => message).join("\n"));
const bindings = (await import(`data:text/javascript,${encodeURIComponent(built.js)}`)) as {
  loadSync(options: { wasm: Uint8Array }): Library;
};
const library = bindings.loadSync({ wasm: built.wasm });
const { add } = new WebAssembly.Instance(new WebAssembly.Module(built.wasm)).exports as unknown as Library;

const samples = Float64Array.from({ length: 10_000_000 / 8 }, (_, i) => i);
const copy = new Float64Array(samples.length);
const points = Array.from({ length: 1000 }, (_, i) => ({ x: i, y: i / 3 }));
const text = "a short piece of text";
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

function total(calls: number, work: () => number): number {
  let sum = 0;
  for (let i = 0; i < calls; i++) sum += work();
  return sum;
}

function boundSum(calls: number): number {
  let sum = 0;
  for (let i = 0; i < calls; i++) sum = library.add(sum & 0xffff, i);
  return sum;
}

function rawSum(calls: number): number {
  let sum = 0;
  for (let i = 0; i < calls; i++) sum = add(sum & 0xffff, i);
  return sum;
}

function copyAndLast(): number {
  copy.set(samples);
  return copy[copy.length - 1];
}

const CONTESTS: readonly Contest[] = [
  { name: "two numbers", peer: "a raw Wasm call", calls: 20_000_000, target: 2, contenders: [boundSum, rawSum] },
  {
    name: "a 10 MB typed array",
    peer: "one `set`",
    calls: 50,
    target: 1.5,
    contenders: [(calls) => total(calls, () => library.last(samples)), (calls) => total(calls, copyAndLast)],
  },
  {
    name: "21 characters, and back",
    peer: "`encode`, `decode`",
    calls: 100_000,
    contenders: [
      (calls) => total(calls, () => library.same_text(text).length),
      (calls) => total(calls, () => decoder.decode(encoder.encode(text)).length),
    ],
  },
  {
    name: "1,000 records, and back",
    peer: "`structuredClone`",
    calls: 200,
    contenders: [
      (calls) => total(calls, () => library.same_points(points)[999].y),
      (calls) => total(calls, () => structuredClone(points)[999].y),
    ],
  },
];

const rows = [["passing", "ns a call", "beside", "ns a call", "ratio", "target"]];
for (const { name, peer, calls, target, contenders } of CONTESTS) {
  const [own, other] = race(contenders.map((run) => () => run(calls))).map((time) => (time * 1e6) / calls);
  rows.push([name, own.toFixed(1), peer, other.toFixed(1), (own / other).toFixed(2), target?.toFixed(2) ?? ""]);
}
printTable(rows);
