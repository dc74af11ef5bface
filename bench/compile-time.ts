/**
 * Times `sorrel build` and `sorrel check` as a user runs them, beside `asc` on the same program. Build the package first.
 * Arguments choose cases (`build`, `check`, `small`, `10000`, `100000`); `--once` takes one round, and `--alone` skips `asc`.
 * The programs stay in bench/generated/, for profiling.
 */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { largeProgram } from "./large-program.ts";
import { median, printMarkdown } from "./measure.ts";
import { ASC, missingAsc, SCRATCH, SORREL, timeCommands, type Command } from "./peers.ts";

const LINES = { small: 1, "10000": 10_000, "100000": 100_000 };
const CASES = [
  ["build", "small"],
  ["build", "10000"],
  ["check", "small"],
  ["check", "10000"],
  ["check", "100000"],
] as const;

const words = process.argv.slice(2);
const filters = words.filter((word) => word !== "--once" && word !== "--alone");
const cases = CASES.filter((each: readonly string[]) => filters.every((word) => each.includes(word)));
if (cases.length === 0) {
  console.error(`no case matches; they are ${CASES.map((each) => each.join(" ")).join(", ")}`);
  process.exit(2);
}
const remedy = missingAsc();
if (remedy) console.log(`AssemblyScript is missing, and left out. To add it: ${remedy}\n`);
const contenders = remedy || words.includes("--alone") ? 1 : 2;

function checksum(path: string): number {
  const imports = { env: { abort: () => console.error(`${path} aborted`) } };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path)), imports);
  return (exports.run as (days: number) => number)(100);
}

const rows = [
  ["Compile time, ms", "Lines", "Sorrel", ...(contenders > 1 ? ["AssemblyScript", "÷ AssemblyScript"] : [])],
];
for (const [job, size] of cases) {
  const folder = join(SCRATCH, `program-${size}`);
  const inFolder = (name: string): string => join(folder, name);
  const { sorrel, assembly } = largeProgram(LINES[size]);
  mkdirSync(folder, { recursive: true });
  writeFileSync(inFolder("main.sor"), sorrel);
  writeFileSync(inFolder("assembly.ts"), assembly);

  const commands: Command[] = [
    [...SORREL, job, inFolder("main.sor"), ...(job === "build" ? ["-o", folder] : [])],
    [...ASC, inFolder("assembly.ts"), ...(job === "build" ? ["-O3", "-o", inFolder("assembly.wasm")] : ["--noEmit"])],
  ];
  const rounds = Array.from({ length: words.includes("--once") ? 1 : 5 }, () =>
    commands.slice(0, contenders).map((command) => timeCommands([command])),
  );
  if (job === "build" && contenders > 1 && checksum(inFolder("main.wasm")) !== checksum(inFolder("assembly.wasm"))) {
    throw new Error(`the programs in ${folder} give different results`);
  }
  const times = rounds[0].map((_, index) => median(rounds.map((round) => round[index])));
  const counts = [sorrel.split("\n").length, ...times].map((each) => Math.round(each).toLocaleString("en"));
  rows.push([`\`${job}\``, ...counts, ...times.slice(1).map((peer) => (times[0] / peer).toFixed(2))]);
}
printMarkdown(rows);
