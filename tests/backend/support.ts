import { expect } from "@jest/globals";
import loadWabt from "wabt";
import { emitModule } from "../../backend-wasm/index.ts";
import { interpret } from "../../ir/interpreter/interpret.ts";
import { parseProgram } from "../../ir/parse.ts";
import { runPasses } from "../../ir/pipeline.ts";
import { runCommand } from "../../runtime/host/run-command.ts";
import { createWasi } from "../../runtime/host/wasi.ts";
import { memorySystem } from "../runtime/support.ts";

const wabt = await loadWabt();

const BUILDS = [
  { mode: "dev", checkLeaks: true },
  { mode: "release" },
  { mode: "release", stats: true },
  { mode: "size" },
] as const;

/** By default the IR is not optimised, so the back end sees what the test wrote. `counted` text is taken as it is. */
export function counted(text, passes = "dev") {
  const program = parseProgram(text);
  if (!program.counted) runPasses(program, { mode: passes, verify: true });
  return program;
}

/** Emits a module, and has wabt confirm that it is Wasm 2.0 with tail calls. */
export function build(program, options) {
  const { wasm } = emitModule(typeof program === "string" ? counted(program) : program, options);
  const features = { tail_call: true };
  const module = wabt.readWasm(wasm, { readDebugNames: false, ...features });
  module.validate(features);
  module.destroy();
  return wasm;
}

export function run(wasm, overrides = {}, imports = {}) {
  const system = memorySystem(overrides);
  const code = runCommand(wasm, system, { imports });
  return { code, stdout: system.text("stdout"), stderr: system.text("stderr") };
}

export function instantiate(wasm, imports = {}) {
  return new WebAssembly.Instance(new WebAssembly.Module(wasm), imports).exports;
}

/** Takes the line of `stats` off a result. */
export function splitStats(result) {
  const start = result.stderr.lastIndexOf('{"allocations"');
  return {
    result: { ...result, stderr: result.stderr.slice(0, start) },
    stats: JSON.parse(result.stderr.slice(start)),
  };
}

/** An `env.log` import that notes its arguments. */
function logger() {
  const log = [];
  return { log, env: { log: (...args) => void log.push(args.join()) } };
}

function reference(program, overrides) {
  const system = memorySystem(overrides);
  const { log, env } = logger();
  const { exitCode, panic, leaks, stats } = interpret(program, {
    write: (stream, bytes) => system[stream](bytes),
    imports: (memory) => ({ env, wasi_snapshot_preview1: createWasi(system, memory) }),
  });
  expect(leaks).toEqual([]);
  const at = panic?.site ? `  at ${panic.site.file}:${panic.site.line}:${panic.site.column}\n` : "";
  const stderr = system.text("stderr") + (panic ? `panic: ${panic.message}\n${at}` : "");
  return { expected: { code: exitCode, stdout: system.text("stdout"), stderr, log }, stats, panic };
}

/** Expects every build to do what the interpreter does, and gives that. */
export function expectAgreement(text, { builds = BUILDS, system = {}, passes = "dev" } = {}) {
  const program = counted(text, passes);
  const { expected, stats, panic } = reference(program, system);
  for (const options of builds) {
    const { log, env } = logger();
    let result = run(build(program, options), system, { env });
    if (options.stats) {
      const split = splitStats(result);
      result = split.result;
      expect(split.stats.copies).toBeLessThanOrEqual(stats.copies);
      if (!panic && program.globals.size === 0) expect(split.stats.frees).toBe(split.stats.allocations);
    }
    expect({ options, ...result, log }).toEqual({ options, ...expected });
  }
  return expected;
}

export function lines(count, line, separator = "\n") {
  return Array.from({ length: count }, (_, i) => line(i)).join(separator);
}
