/** What a module shows to its host. */
import { describe, expect, test } from "@jest/globals";
import { spawnSync } from "node:child_process";
import { emitModule, LimitError } from "../../backend-wasm/index.ts";
import { LoadError } from "../../runtime/host/run-command.ts";
import { SystemError } from "../../runtime/host/system.ts";
import { randomProgram } from "./random-program.ts";
import { build, counted, instantiate, lines, run } from "./support.ts";

const ADD = "export add = add\n fn add(a: i32, b: i32) -> i32 {\n c: i32 = add a, b\n return c\n}";
const command = (body, header = "") => `${header}\nmain main\n fn main() -> i32 {\n zero: i32 = const 0\n${body}\n}`;
const print = (text, name = "text") => `${name}: [u8] = const_array ${JSON.stringify(text)}\n write stdout ${name}`;
const HELLO = command(`${print("Hello, world!")}\n${print("\n", "end")}\n return zero`);
const PANICKING = command(`${print("out")}\n at: i32 = site "é.sor":12:5\n panic text, at`);

function surface(wasm) {
  const module = new WebAssembly.Module(wasm);
  const names = (list) => list.map(({ name }) => name).sort();
  return { imports: names(WebAssembly.Module.imports(module)), exports: names(WebAssembly.Module.exports(module)) };
}

test.each(["dev", "release", "size"])("a function over numbers needs nothing else in %s mode", (mode) => {
  const wasm = build(ADD, { mode });
  expect(surface(wasm)).toEqual({ imports: [], exports: ["add"] });
  expect(instantiate(wasm).add(2, 3)).toBe(5);
});

test("small programs make small modules", () => {
  expect(build(ADD, { mode: "size" }).length).toBeLessThan(100);
  expect(build(counted(HELLO, "size"), { mode: "size" }).length).toBeLessThanOrEqual(400);
});

test("builds are reproducible, whatever was built in between", () => {
  const builds = () => ["release", "dev", "size"].map((mode) => build(randomProgram(1), { mode }));
  expect(builds()).toEqual(builds());
});

test("only the sites and literals that are used take space", () => {
  const unused = `at: i32 = site "a-file-with-a-name.sor":1:1\n text: [u8] = const_array "some text"\n return zero`;
  expect(build(command(unused), { mode: "dev" })).toEqual(build(command("return zero"), { mode: "dev" }));
});

describe("a command", () => {
  const HOST = `const wasi = new (require("node:wasi").WASI)({ version: "preview1", returnOnExit: true });
    const module = new WebAssembly.Module(require("node:fs").readFileSync(0));
    process.exitCode = wasi.start(new WebAssembly.Instance(module, wasi.getImportObject()));`;

  test.each([
    [HELLO, { status: 0, stdout: "Hello, world!\n", stderr: "" }],
    [PANICKING, { status: 101, stdout: "out", stderr: "panic: out\n  at é.sor:12:5\n" }],
    [command("code: i32 = const 9\n return code"), { status: 9, stdout: "", stderr: "" }],
  ])("runs under Node's own WASI (%#)", (text, expected) => {
    const options = { input: build(text, { mode: "size" }), encoding: "utf8", timeout: 30_000 };
    expect(spawnSync(process.execPath, ["--no-warnings", "-e", HOST], options)).toMatchObject(expected);
  });

  test("goes on after short writes and busy descriptors", () => {
    const text = "0123456789".repeat(4000);
    let [calls, output] = [0, ""];
    function fd_write(fd, vector, count, written) {
      if (calls++ % 3 === 0) return 6;
      const view = new DataView(exports.memory.buffer);
      const length = Math.min(view.getUint32(vector + 4, true), 777);
      output += Buffer.from(view.buffer, view.getUint32(vector, true), length).toString();
      view.setUint32(written, length, true);
      return 0;
    }
    const wasm = build(command(`${print(text)}\n return zero`), { mode: "release" });
    const exports = instantiate(wasm, { wasi_snapshot_preview1: { fd_write, proc_exit() {} } });
    exports._start();
    expect(output).toBe(text);
  });

  test.each([
    [false, ["a\nb\nc"]],
    [true, ["a\n", "b\n", "c"]],
  ])("flushes by line only for a terminal (%s)", (interactive, expected) => {
    const chunks = [];
    const stdout = (bytes) => chunks.push(Buffer.from(bytes).toString());
    run(build(command(`${print("a\nb\nc")}\n return zero`), { mode: "release" }), { interactive, stdout });
    expect(chunks).toEqual(expected);
  });

  const failing = (code) => ({
    stdout() {
      throw new SystemError(code);
    },
  });

  test("ends quietly when its reader has gone, but not when output is lost", () => {
    const endless = build(command(`jump again\n again:\n${print("y\n")}\n jump again`), { mode: "release" });
    expect(run(endless, failing("EPIPE"))).toMatchObject({ code: 0, stderr: "" });
    expect(run(endless, failing("ENOSPC"))).toMatchObject({
      code: 1,
      stderr: "error: cannot write to standard output (ENOSPC)\n",
    });
    expect(run(build(PANICKING, { mode: "dev" }), failing("EPIPE")).code).toBe(101);
  });

  test("that cannot start says why", () => {
    const needy = build(command("call_import ask()\n return zero", "import ask = env.ask()"), { mode: "dev" });
    expect(() => run(needy)).toThrow(new LoadError("the program imports `ask`, which the host does not supply"));
    expect(() => run(build(ADD, { mode: "dev" }))).toThrow(/no `main`/);
    expect(() => run(Uint8Array.of(1, 2, 3))).toThrow(LoadError);
  });
});

describe("a library", () => {
  const SITES = [
    ["lib.sor", 3, 9],
    ["lib.sor", 255, 256],
    [`${"long/".repeat(60)}é.sor`, 65_536, 65_535],
    ["other.sor", 1, 1],
  ];

  test.each([1, 2, 3, 4])("with %i sites records each panic and traps, without imports", (count) => {
    const sites = SITES.slice(0, count);
    const functions = sites.map(
      ([file, line, column], i) => `export f${i} = f${i}\n fn f${i}(index: i32, length: i32) {
        at: i32 = site "${file}":${line}:${column}\n check_index index, length, at\n return\n}`,
    );
    const { memory, ...exports } = instantiate(build(functions.join("\n"), { mode: "release" }));
    const read = (address, length) => Buffer.from(memory.buffer, address, length).toString();
    sites.forEach((site, i) => {
      const [index, length] = [
        [4, 4],
        [-1, 0],
        [-(2 ** 31), 2 ** 31 - 1],
        [0, 0],
      ][i];
      expect(() => exports[`f${i}`](index, length)).toThrow(/unreachable/);
      const [message, messageLength, file, fileLength, line, column] = new Uint32Array(memory.buffer, 408, 6);
      expect(read(message, messageLength)).toBe(`index ${index} is out of range for length ${length}`);
      expect([read(file, fileLength), line, column]).toEqual(site);
    });
  });

  test("that prints imports only fd_write", () => {
    const wasm = build(`export f = f\n fn f() {\n${print("hi")}\n return\n}`, { mode: "dev" });
    expect(surface(wasm)).toEqual({ imports: ["fd_write"], exports: ["f", "memory", "sorrel:flush"] });
  });

  test.each([
    ["i8", 200, -56],
    ["u16", -1, 65535],
    ["bool", 256, 1],
  ])("brings a %s into range, from callers and from imports", (type, given, expected) => {
    const text = `import get = env.get() -> ${type}\n export f = f\n export g = g
      fn f(a: ${type}) -> ${type} {\n return a\n}
      fn g() -> ${type} {\n a: ${type} = call_import get()\n return a\n}`;
    const { f, g } = instantiate(build(text, { mode: "release" }), { env: { get: () => given } });
    expect([f(given), g()]).toEqual([expected, expected]);
  });
});

describe("limits", () => {
  const emit = (text) => () => emitModule(counted(text), { mode: "dev" });
  const list = (item) => lines(1001, item, ", ");

  test.each(["memory", "_start", "sorrel:flush"])("no export may be named %s", (name) => {
    expect(emit(ADD.replace("export add", `export "${name}"`))).toThrow(LimitError);
  });

  test("parameters", () => {
    const text = command(
      `call wide(${list(() => "zero")})\n return zero`,
      `fn wide(${list((i) => `p${i}: i32`)}) {\n return\n}`,
    );
    expect(emit(text)).toThrow(new LimitError("`wide` needs 1001 parameters in WebAssembly, which allows 1000"));
  });

  test("results", () => {
    const wide = `fn wide(n: i32) -> ${list(() => "i32")} {\n return ${list(() => "n")}\n}`;
    expect(emit(command(`${list((i) => `r${i}: i32`)} = call wide(zero)\n return r7`, wide))).toThrow(LimitError);
  });
});
