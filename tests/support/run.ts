/** Compiles and runs Sorrel source in this process. */
import { runInNewContext } from "node:vm";
import loadWabt from "wabt";
import { diskFiles } from "../../driver/node.ts";
import { build, lowerToIr } from "../../driver/pipeline.ts";
import { memoryFiles, openSource, sourceHost } from "../../driver/sources.ts";
import { renderDiagnostic } from "../../frontend/render.ts";
import { interpret } from "../../ir/interpreter/interpret.ts";
import { runCommand } from "../../runtime/host/run-command.ts";
import { createWasi } from "../../runtime/host/wasi.ts";

const wabt = await loadWabt();

/** A program is source text, `{ files }` with a `main.sor`, or `{ path }` on disk. */
export function open(program) {
  const files = program.path ? diskFiles : memoryFiles(program.files ?? { "main.sor": program });
  const entry = openSource(files, program.path ?? "main.sor");
  if (!("id" in entry)) throw new Error(entry.problem);
  return [entry, sourceHost(files)] as const;
}

export function render(diagnostics) {
  return diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, { color: false })).join("\n\n");
}

/** wabt is a second opinion on the module. It can hang, hence the time-out. */
function validate(wasm) {
  const check = () => {
    const module = wabt.readWasm(wasm, { readDebugNames: false, tail_call: true });
    module.validate({ tail_call: true });
    module.destroy();
  };
  runInNewContext("check()", { check }, { timeout: 30_000 });
}

/** The IR is verified after every pass, and the module is validated. */
export async function buildSource(program, options) {
  const built = await build(...open(program), { verify: true, ...options });
  if (!built.wasm) throw new Error(render(built.diagnostics));
  validate(built.wasm);
  return built;
}

function capture({ stdin = "", args = [], ...overrides }) {
  const input = Buffer.from(typeof stdin === "function" ? "" : stdin);
  const chunks = { stdout: [], stderr: [] };
  let offset = 0;
  const system = {
    args: ["main", ...args],
    env: {},
    folders: [],
    stdin(buffer) {
      if (typeof stdin === "function") return stdin(buffer);
      const length = input.copy(buffer, 0, offset);
      offset += length;
      return length;
    },
    stdout: (bytes) => void chunks.stdout.push(Buffer.from(bytes)),
    stderr: (bytes) => void chunks.stderr.push(Buffer.from(bytes)),
    ...overrides,
  };
  const result = (code) => ({
    code,
    stdout: Buffer.concat(chunks.stdout).toString(),
    stderr: Buffer.concat(chunks.stderr).toString(),
  });
  return { system, result };
}

/** `input` has `stdin` (text, bytes or a `Read`), `args`, and any other parts of a `System`. */
export function runWasm(wasm, input = {}) {
  const { system, result } = capture(input);
  return result(runCommand(wasm, system));
}

/** Gives `{ code, stdout, stderr }`. Leaks are checked unless `checkLeaks` is false. */
export async function runSource(program, { mode = "release", checkLeaks = true, stats = false, ...input } = {}) {
  const { wasm } = await buildSource(program, { mode, checkLeaks, stats, purpose: "run" });
  return runWasm(wasm, input);
}

/** The same, on the IR interpreter, which is the reference meaning. */
export function interpretSource(source, { mode = "dev", ...input } = {}) {
  const { program, diagnostics } = lowerToIr(...open(source), { mode, verify: true, purpose: "run" });
  if (!program) throw new Error(render(diagnostics));
  return interpretProgram(program, input);
}

export function interpretProgram(program, { maxSteps = Infinity, ...input } = {}) {
  const { system, result } = capture(input);
  try {
    const { exitCode, panic, leaks } = interpret(program, {
      maxSteps,
      write: (stream, bytes) => system[stream](bytes),
      imports: (memory) => ({ wasi_snapshot_preview1: createWasi(system, memory) }),
    });
    const at = panic?.site ? `  at ${panic.site.file}:${panic.site.line}:${panic.site.column}\n` : "";
    if (panic) system.stderr(Buffer.from(`panic: ${panic.message}\n${at}`));
    if (leaks.length > 0) system.stderr(Buffer.from(`leaked: ${leaks.join(", ")}\n`));
    return result(leaks.length > 0 ? 102 : exitCode);
  } catch (error) {
    if (error.name !== "ExitSignal") throw error;
    return result(error.code);
  }
}
