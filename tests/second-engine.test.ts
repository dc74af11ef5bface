/** Release builds must print the same on wabt's interpreter, so that none of them works only thanks to V8. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { test } from "@jest/globals";
import loadWabt from "wabt";
import { expectMarks, readMarks, ROOT } from "./support/cases.ts";
import { project } from "./support/cli.ts";
import { buildSource } from "./support/run.ts";

const wabt = await loadWabt();
const TIME_OUT = 60_000;
const EXIT = 3;

/** The interpreter has no WASI, only `host.print`. These pass it a stream's number, or `EXIT`, with each byte. */
const STAND_INS = {
  fd_write: `(param $fd i32) (param $vector i32) (param i32) (param $written i32) (result i32) (local $at i32)
    (loop $next (if (i32.lt_u (local.get $at) (i32.load offset=4 (local.get $vector))) (then
      (call $host_print (local.get $fd) (i32.load8_u (i32.add (i32.load (local.get $vector)) (local.get $at))))
      (local.set $at (i32.add (local.get $at) (i32.const 1)))
      (br $next))))
    (i32.store (local.get $written) (local.get $at))
    (i32.const 0)`,
  proc_exit: `(param i32) (call $host_print (i32.const ${EXIT}) (local.get 0)) (unreachable)`,
};

function withoutWasi(wasm) {
  const module = wabt.readWasm(wasm, { tail_call: true });
  module.generateNames();
  module.applyNames();
  const text = module
    .toText({})
    .replace(
      /\(import "wasi_snapshot_preview1" "(\w+)" \(func (\S+) .*/g,
      (_, field, name) => `(func ${name} ${STAND_INS[field]})`,
    )
    .replace("(module", '(module (import "host" "print" (func $host_print (param i32 i32)))');
  return wabt.parseWat("main.wat", text, { tail_call: true }).toBinary({}).buffer;
}

function interpret(wasm) {
  const folder = project({
    "main.wasm": runInNewContext("run()", { run: () => withoutWasi(wasm) }, { timeout: TIME_OUT }),
  });
  const command = [
    join(ROOT, "node_modules/wabt/bin/wasm-interp"),
    "--enable-tail-call",
    "--host-print",
    "--run-export=_start",
    "main.wasm",
  ];
  const { error, stdout, stderr } = spawnSync(process.execPath, command, {
    cwd: folder,
    encoding: "utf8",
    timeout: TIME_OUT,
  });
  if (error || stderr) throw error ?? new Error(stderr);
  const streams = [[], [], [], []];
  for (const [, stream, byte] of stdout.matchAll(/host\.print\(i32:(\d), i32:(\d+)\)/g))
    streams[stream].push(Number(byte));
  const code = streams[EXIT][0] ?? /error: .*/.exec(stdout)?.[0] ?? 0;
  return { code, stdout: Buffer.from(streams[1]).toString(), stderr: Buffer.from(streams[2]).toString() };
}

test.each(["core/patterns", "abstractions/dyn_and_unions", "memory/early_exits", "panics/panic_index"])(
  "%s",
  async (name) => {
    const path = join(ROOT, `tests/programs/${name}.sor`);
    const { wasm } = await buildSource({ path }, { mode: "release", purpose: "run", verify: false });
    expectMarks(interpret(wasm), readMarks(readFileSync(path, "utf8")));
  },
);
