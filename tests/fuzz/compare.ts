/** What the fuzzers ask of each program. Each check throws if it finds a fault. */
import { deepStrictEqual } from "node:assert";
import { build, lowerToIr } from "../../driver/pipeline.ts";
import { buildSource, interpretProgram, open, runWasm } from "../support/run.ts";
import { batchOf } from "./program.ts";

const MOST_STEPS = 3_000_000;
const MOST_OUTPUT = 1_000_000;

/**
 * Gives each program's exit code, or nothing for one that is too costly to run. `release` has further options for that
 * build; with `verify: false`, only the outcomes are compared.
 */
export async function expectAgreement(programs, { verify = true, release = {} } = {}) {
  const source = batchOf(programs);
  const options = { purpose: "run", checkLeaks: true, verify };
  const dev = await buildSource(source, { ...options, mode: "dev" });
  // Checking for leaks changes the allocator's code, so half the batches go without.
  const optimised = await buildSource(source, {
    ...options,
    mode: "release",
    checkLeaks: source.length % 2 === 0,
    ...release,
  });
  const modules = Object.entries({ dev, release: optimised }).map(([mode, { wasm }]) => [
    mode,
    new WebAssembly.Module(wasm),
  ]);
  return programs.map((_, index) => {
    const args = Array(index).fill("x");
    const expected = interpretProgram(dev.program, { args, maxSteps: MOST_STEPS });
    if (/stopped after|out of memory/.test(expected.stderr) || expected.stdout.length > MOST_OUTPUT) return undefined;
    if (expected.code === 102) throw new Error(expected.stderr);
    for (const [mode, module] of modules)
      deepStrictEqual({ mode, index, ...runWasm(module, { args }) }, { mode, index, ...expected });
    return expected.code;
  });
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
