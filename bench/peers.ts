/** How each language's version of a workload is built and started. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildRelease } from "./measure.ts";

export type Run = (...sizes: number[]) => number;

export interface Started {
  readonly run: Run;
  readonly memory?: WebAssembly.Memory;
}

export interface Built {
  readonly bytes?: number;
  readonly start: () => Promise<Started>;
}

export interface Peer {
  readonly name: string;
  /** What chooses it on the command line. */
  readonly key: string;
  /** What to install, if its compiler is not there. */
  readonly missing?: () => string | undefined;
  /** Builds the workload in `folder`. Only Sorrel is built afresh each time. */
  readonly build: (folder: string) => Promise<Built>;
  /** The commands that a user would run to build it into the folder `out`. */
  readonly commands?: (folder: string, out: string) => Command[];
}

export type Command = readonly [program: string, ...args: string[]];

const inPackage = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const SCRATCH = inPackage("bench/generated");
export const SORREL: Command = [process.execPath, inPackage("bin/sorrel.js")];
export const ASC: Command = [process.execPath, inPackage("node_modules/assemblyscript/bin/asc.js")];
const CLANG: Command = ["clang-19", "--target=wasm32-wasi"];

function execute([program, ...args]: Command): void {
  const { status, error, stdout, stderr } = spawnSync(program, args, { encoding: "utf8", maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(`${[program, ...args].join(" ")} failed:\n${error?.message ?? stdout + stderr}`);
}

/** The wall-clock milliseconds that they take, one after another. */
export function timeCommands(commands: readonly Command[]): number {
  const start = performance.now();
  commands.forEach(execute);
  return performance.now() - start;
}

function fromWasm(wasm: Uint8Array<ArrayBuffer>): Built {
  const abort = (): never => {
    throw new Error("the workload aborted");
  };
  return {
    bytes: wasm.length,
    async start() {
      const { exports } = (await WebAssembly.instantiate(wasm, { env: { abort } })).instance;
      (exports._initialize as (() => void) | undefined)?.();
      return exports as unknown as Started;
    },
  };
}

/** A peer whose commands turn `source` into `main.wasm`, which is kept until either changes. */
function compiled(source: string, commands: (source: string, out: string) => Command[]): Omit<Peer, "name" | "key"> {
  return {
    commands: (folder, out) => commands(join(folder, source), out),
    async build(folder) {
      const path = join(folder, source);
      const recipe = JSON.stringify([commands(path, ""), readFileSync(path, "utf8")]);
      const out = join(SCRATCH, createHash("sha256").update(recipe).digest("hex").slice(0, 16));
      if (!existsSync(join(out, "main.wasm"))) {
        mkdirSync(out, { recursive: true });
        commands(path, out).forEach(execute);
      }
      return fromWasm(new Uint8Array(readFileSync(join(out, "main.wasm"))));
    },
  };
}

// Linking is a step of its own, since clang would run any `wasm-opt` on the path if it linked with `-O3`.
function clangCommands(source: string, out: string): Command[] {
  const object = join(out, "main.o");
  return [
    [...CLANG, "-O3", "-msimd128", "-mbulk-memory", "-mnontrapping-fptoint", "-c", source, "-o", object],
    [...CLANG, "-mexec-model=reactor", "-Wl,--export=run,--strip-all", object, "-o", join(out, "main.wasm")],
  ];
}

function missingClang(): string | undefined {
  const out = join(SCRATCH, `probe-${process.pid}`);
  mkdirSync(out, { recursive: true });
  try {
    writeFileSync(join(out, "main.c"), "#include <stdlib.h>\nvoid *run(void) { return malloc(1); }\n");
    clangCommands(join(out, "main.c"), out).forEach(execute);
    return undefined;
  } catch {
    return "apt-get install clang-19 lld-19 wasi-libc libclang-rt-19-dev-wasm32";
  } finally {
    rmSync(out, { recursive: true });
  }
}

export const missingAsc = (): string | undefined => (existsSync(ASC[1]) ? undefined : "npm ci");

export const PEERS: readonly Peer[] = [
  {
    name: "Sorrel",
    key: "sorrel",
    build: async (folder) => fromWasm(await buildRelease(join(folder, "main.sor"))),
    commands: (folder, out) => [[...SORREL, "build", join(folder, "main.sor"), "-o", out]],
  },
  { name: "C", key: "c", missing: missingClang, ...compiled("main.c", clangCommands) },
  {
    name: "AssemblyScript",
    key: "as",
    missing: missingAsc,
    ...compiled("assembly.ts", (source, out) => [
      [...ASC, source, "-O3", "--noAssert", "--enable", "simd", "-o", join(out, "main.wasm")],
    ]),
  },
  {
    name: "JavaScript",
    key: "js",
    build: async (folder) => ({ start: () => import(pathToFileURL(join(folder, "main.js")).href) }),
  },
];
