/** The bindings run in Node itself, as their users would run them, rather than in Jest's sandbox. */
import { afterAll, expect, test } from "@jest/globals";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import ts from "typescript";
import { generateBindings } from "../../backend-wasm/bindings/index.ts";
import { LimitError } from "../../backend-wasm/limit-error.ts";
import { build, counted } from "./support.ts";

const root = fs.mkdtempSync(path.join(os.tmpdir(), "sorrel-bindings-"));
afterAll(() => fs.rmSync(root, { recursive: true }));

function write(text, { inline = false } = {}) {
  const folder = fs.mkdtempSync(path.join(root, "case"));
  const program = counted(text);
  const wasm = build(program, { mode: "release" });
  const { js, dts } = generateBindings(program, { wasmFile: "a #1.wasm", inline: inline ? wasm : undefined });
  if (!inline) fs.writeFileSync(path.join(folder, "a #1.wasm"), wasm);
  fs.writeFileSync(path.join(folder, "lib.mjs"), js);
  fs.writeFileSync(path.join(folder, "lib.d.mts"), dts);
  return folder;
}

function expectToPass(text, script, options = {}) {
  const file = path.join(write(text, options), "use.mjs");
  const header = `import assert from "node:assert/strict"; import { load, loadSync, SorrelPanic } from "./lib.mjs";`;
  fs.writeFileSync(file, `${header}\n${script}`);
  const { status, stdout, stderr } = spawnSync(process.execPath, [file], { encoding: "utf8", timeout: 60_000 });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

const identity = (type) =>
  `export same_${type} = same_${type}(x)\n fn same_${type}(x: ${type}) -> ${type} {\n return x\n}`;
const NUMBERS = ["i8", "u32", "i64", "u64", "f32", "bool"].map(identity).join("\n");

test("numbers keep their values, and wrong ones are named", () => {
  expectToPass(
    NUMBERS,
    `const m = await load();
    assert.deepEqual(
      [m.same_i8(-128), m.same_u32(2 ** 32 - 1), m.same_i64(-1n), m.same_u64(2n ** 64n - 1n), m.same_f32(0.5), m.same_bool(true)],
      [-128, 2 ** 32 - 1, -1n, 2n ** 64n - 1n, 0.5, true],
    );
    assert.throws(() => m.same_i8(128), new RangeError("same_i8: x must be an integer from -128 to 127, but is 128"));
    assert.throws(() => m.same_u32(1.5), RangeError);
    assert.throws(() => m.same_u64(-1n), RangeError);
    assert.throws(() => m.same_i64(1), new TypeError("same_i64: x must be a bigint, but is number"));
    assert.throws(() => m.same_f32(), TypeError);
    assert.throws(() => m.same_bool(null), /must be a boolean, but is null/);`,
  );
});

test("the module may come as bytes, a URL, a response or a compiled module, or lie inside", () => {
  expectToPass(
    NUMBERS,
    `import fs from "node:fs";
    const url = new URL("a%20%231.wasm", import.meta.url);
    const bytes = fs.readFileSync(url);
    const typed = new Response(bytes, { headers: { "content-type": "application/wasm" } });
    for (const wasm of [bytes, url, new Response(bytes), typed, new WebAssembly.Module(bytes)]) {
      assert.equal((await load({ wasm })).same_i8(1), 1);
    }
    assert.equal(loadSync({ wasm: bytes }).same_i8(2), 2);
    assert.throws(() => loadSync(), /needs options.wasm/);
    await assert.rejects(load({ wasm: new Response("", { status: 404 }) }), /404/);`,
  );
  expectToPass(NUMBERS, "assert.equal(loadSync().same_i8(3) + (await load()).same_i8(4), 7);", { inline: true });
});

const HOSTED = `import ask = env.toString(value u32, value bool) -> u8
  export class = at(new, "a b") "Ends a comment */ early.\\nTwo lines."
  export __proto__ = greet(n)
  export new = down()
  fn at(index: i32, extra: u32) -> i32 {
    room: i32 = const 100000
    one: [i32] = array_new room
    items: [i32] = array_reserve one, room
    yes: bool = const 1
    answer: u8 = call_import ask(extra, yes)
    length: i32 = array_len items
    where: i32 = site "lib.sor":20:7
    check_index index, length, where
    item: i32 = array_get items, index
    return item
  }
  fn greet(n: i32) {
    text: [u8] = const_array "é\\n"
    write stdout text
    where: i32 = site "lib.sor":1:1
    check_divisor n, where
    return
  }
  fn down() {
    call down()
    call down()
    return
  }`;

test("an instance works after panics and exceptions, and its memory stays flat", () => {
  expectToPass(
    HOSTED,
    `await assert.rejects(load({ imports: {} }), /import toString is missing/);
    let [printed, host] = ["", () => 0];
    let stdout = (text) => (printed += text);
    const m = await load({ imports: { toString: (...args) => host(...args) }, stdout: (text) => stdout(text) });
    const panic = { name: "SorrelPanic", message: "index 1 is out of range for length 1", file: "lib.sor", line: 20, column: 7 };
    assert.throws(() => m.class(1, 0), panic);
    const size = m.$memory.buffer.byteLength;
    for (let i = 0; i < 2000; i++) assert.throws(() => m.class(1, 0), SorrelPanic);
    assert.equal(m.$memory.buffer.byteLength, size);
    assert.throws(() => m.new(), { message: "stack overflow", line: undefined });

    m.__proto__(1);
    assert.throws(() => m.__proto__(0), /division by zero/);
    assert.equal(printed, "é\\né\\n");
    const mine = new RangeError("Maximum call stack size exceeded");
    const [working, failing] = [stdout, () => { throw mine; }];
    stdout = host = failing;
    assert.throws(() => m.class(0, 0), (error) => error === mine);
    assert.throws(() => m.__proto__(1), (error) => error === mine);
    stdout = working;
    m.__proto__(1);
    assert.equal(printed, "é\\né\\né\\n");

    host = () => 256;
    assert.throws(() => m.class(0, 0), /the result of toString must be an integer from 0 to 255/);
    // A panic in an inner call must leave the outer call's array alone.
    host = (n, flag) => {
      assert.deepEqual([n, flag], [2 ** 31, true]);
      host = () => 0;
      assert.throws(() => m.class(1, 0), SorrelPanic);
      m.class(0, 0);
      return 0;
    };
    assert.equal(m.class(0, 2 ** 31), 100000);`,
  );
});

test("main takes arguments, gives its exit code, and can run again", () => {
  const text = `import sizes = wasi_snapshot_preview1.args_sizes_get(out_u32 u32, out_u32 u32) -> u16
    main main
    fn main() -> i32 {
      text: [u8] = const_array "run\\n"
      write stdout text
      error: u16, count: u32, size: u32 = call_import sizes()
      all: i32 = convert count
      three: i32 = const 3
      where: i32 = site "main.sor":2:3
      check_index all, three, where
      one: i32 = const 1
      code: i32 = sub all, one
      return code
    }`;
  const script = `const m = await load();
    assert.equal(m.main(), 0);
    assert.throws(() => m.main(["a", "b"]), { name: "SorrelPanic", line: 2 });
    assert.equal(m.main(["a"]), 1);
    assert.throws(() => m.main([1]), TypeError);`;
  expect(expectToPass(text, script)).toBe("run\nrun\nrun\n");
});

test("the declarations accept right uses and reject wrong ones", () => {
  const file = path.join(write(HOSTED), "use.mts");
  fs.writeFileSync(
    file,
    `import { load, loadSync } from "./lib.mjs";
    const imports = { toString: (n: number, flag: boolean) => (flag ? n : 0) };
    const m = await load({ imports });
    const n: number = m.class(1, 2);
    m.new();
    // @ts-expect-error
    m.__proto__(1n);
    // @ts-expect-error
    await load();
    // @ts-expect-error
    loadSync({ imports });`,
  );
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: [],
    skipDefaultLibCheck: true,
  };
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([file], options));
  expect(errors.map((error) => ts.flattenDiagnosticMessageText(error.messageText, "\n"))).toEqual([]);
});

test("bindings hold only the helpers that they use", () => {
  const { js } = generateBindings(counted(identity("i32")), { wasmFile: "a.wasm" });
  expect(js).toContain("function integer");
  expect(js).not.toMatch(/bigint|boolean|textSink|hostFunction|wasi|depth/);
});

test("an export named `then` is refused", () => {
  const program = counted(identity("i32").replace("export same_i32", "export then"));
  expect(() => generateBindings(program, { wasmFile: "a.wasm" })).toThrow(LimitError);
});
