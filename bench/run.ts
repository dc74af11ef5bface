/**
 * Runs each workload in Sorrel, C, AssemblyScript and JavaScript, and prints Markdown tables.
 * Arguments choose workloads by name and peers by key (`c`, `as`, `js`); `--no-compile-time` skips the slowest table.
 */
import { mkdirSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { geometricMean, printMarkdown, race } from "./measure.ts";
import { PEERS, SCRATCH, timeCommands, type Built, type Peer } from "./peers.ts";

/** The arguments of each workload's `run`, chosen so that C takes about a twentieth of a second. */
const WORKLOADS: Readonly<Record<string, readonly number[]>> = {
  "n-body": [600_000],
  "spectral-norm": [800],
  mandelbrot: [500, 200],
  fannkuch: [9, 2],
  sieve: [400_000, 40],
  "matrix-multiply": [200, 12],
  stencil: [512, 150],
  "binary-trees": [13],
  "red-black": [100_000, 2],
  derivative: [8, 3],
  sort: [500_000],
  "integer-map": [200_000, 5],
  "string-map": [400_000],
  pipeline: [100_000, 60],
};

/** One figure for each peer, for each workload. */
type Figures = Map<string, readonly number[]>;

const folderOf = (workload: string): string => fileURLToPath(new URL(`workloads/${workload}`, import.meta.url));

function choose(words: readonly string[]): { workloads: string[]; peers: Peer[] } {
  const known = [...Object.keys(WORKLOADS), ...PEERS.map(({ key }) => key), "--no-compile-time"];
  const unknown = words.find((word) => !known.includes(word));
  if (unknown !== undefined) {
    console.error(`unknown argument ${unknown}; choose from ${known.join(", ")}`);
    process.exit(2);
  }
  const workloads = Object.keys(WORKLOADS).filter((name) => words.includes(name));
  const isAnyNamed = PEERS.some(({ key }) => words.includes(key));
  const peers = PEERS.filter(({ key, name, missing }, index) => {
    if (index > 0 && isAnyNamed && !words.includes(key)) return false;
    const remedy = missing?.();
    if (remedy) console.log(`${name} is missing, and left out. To add it: ${remedy}\n`);
    return !remedy;
  });
  return { workloads: workloads.length > 0 ? workloads : Object.keys(WORKLOADS), peers };
}

/** Each peer's figures, then Sorrel's as ratios to the others', with the ratios' geometric means. */
function printComparison(title: string, peers: readonly Peer[], figures: Figures, digits: number): void {
  const [own, ...others] = peers.map(({ name }) => name);
  const ratios = [...figures.values()].map(([first, ...rest]) => rest.map((each) => first / each));
  const shown = (figure: number, places: number): string =>
    figure.toLocaleString("en", { minimumFractionDigits: places, maximumFractionDigits: places });
  const means = others.map((_, column) => `**${shown(geometricMean(ratios.map((row) => row[column])), 2)}**`);
  printMarkdown([
    [title, own, ...others, ...others.map((name) => `÷ ${name}`)],
    ...[...figures].map(([workload, row], index) => [
      workload,
      ...row.map((each) => shown(each, digits)),
      ...ratios[index].map((each) => shown(each, 2)),
    ]),
    ["**Geometric mean**", ...peers.map(() => ""), ...means],
  ]);
}

function compileTimes(workload: string, peers: readonly Peer[]): number[] {
  const out = join(SCRATCH, "timed");
  mkdirSync(out, { recursive: true });
  return peers.map(({ commands }) => timeCommands(commands?.(folderOf(workload), out) ?? []));
}

const words = process.argv.slice(2);
const { workloads, peers } = choose(words);
const wasmPeers = peers.filter(({ commands }) => commands);

const builds = new Map<string, Built[]>();
for (const workload of workloads) {
  const built: Built[] = [];
  for (const peer of peers) built.push(await peer.build(folderOf(workload)));
  builds.set(workload, built);
}

// From here on Wasm goes straight to V8's optimising tier. Earlier, that would only have slowed Binaryen's start.
for (const flag of ["--no-liftoff", "--no-wasm-tier-up", "--no-wasm-dynamic-tiering"]) setFlagsFromString(flag);

const [times, sizes, memories]: Figures[] = [new Map(), new Map(), new Map()];
for (const [workload, built] of builds) {
  const started = await Promise.all(built.map(({ start }) => start()));
  const runs = started.map(
    ({ run }) =>
      () =>
        run(...WORKLOADS[workload]),
  );
  // Memory never shrinks, so its size after one run is that run's peak.
  const peaks = started.slice(0, wasmPeers.length).map(({ memory }, index) => {
    runs[index]();
    return Math.max(64, (memory?.buffer.byteLength ?? 0) / 1024);
  });
  memories.set(workload, peaks);
  sizes.set(
    workload,
    built.flatMap(({ bytes }) => bytes ?? []),
  );
  times.set(workload, race(runs));
}

console.log(`${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}\n`);
printComparison("Run time, ms", peers, times, 1);
printComparison("Module size, bytes", wasmPeers, sizes, 0);
printComparison("Peak memory, KiB", wasmPeers, memories, 0);
if (!words.includes("--no-compile-time")) {
  const compiles = new Map(workloads.map((workload) => [workload, compileTimes(workload, wasmPeers)]));
  printComparison("Compile time, ms", wasmPeers, compiles, 0);
}
