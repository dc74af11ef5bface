/** What the fuzzers ask of each program. Each check throws if it finds a fault. */
import { deepStrictEqual } from "node:assert";
import { build, lowerToIr } from "../../driver/pipeline.ts";
import { buildSource, interpretSource, open, runWasm } from "../support/run.ts";

const MOST_STEPS = 3_000_000;
const MOST_OUTPUT = 1_000_000;

/** Gives what the program did, or nothing if it is too costly to run. `builds` are options for `buildSource`. */
export async function expectAgreement(
  source,
  builds = [
    { mode: "dev", checkLeaks: true },
    { mode: "release", checkLeaks: source.length % 2 === 0 },
  ],
) {
  const expected = interpretSource(source, { maxSteps: MOST_STEPS });
  if (/stopped after|out of memory/.test(expected.stderr) || expected.stdout.length > MOST_OUTPUT) return undefined;
  if (expected.code === 102) throw new Error(expected.stderr);
  for (const options of builds) {
    const { wasm } = await buildSource(source, { purpose: "run", ...options });
    deepStrictEqual({ mode: options.mode, ...runWasm(wasm) }, { mode: options.mode, ...expected });
  }
  return expected;
}

/** Any text must give diagnostics or verified IR; with `emit`, also a valid module. Says whether it compiled. */
export async function expectDiagnosticOrModule(program, emit) {
  const options = { mode: "dev", verify: true } as const;
  const {
    diagnostics,
    program: ir,
    wasm,
  } = emit ? await build(...open(program), options) : { ...lowerToIr(...open(program), options), wasm: undefined };
  if (!ir && diagnostics.length === 0) throw new Error("neither a module nor a diagnostic");
  if (diagnostics.some(({ code, message }) => code === "limit" && message.includes("stack")))
    throw new Error("endless recursion");
  if (wasm && !WebAssembly.validate(wasm)) throw new Error("an invalid module");
  return ir !== undefined;
}
