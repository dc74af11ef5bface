/** What a build holds, and how it serves a host that has no bindings. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { buildLibrary, WASM_FILE } from "./support.ts";

const ADD = "export fn add(a: i32, b: i32) -> i32 { a + b }";
const exportsOf = (wasm) => new WebAssembly.Instance(new WebAssembly.Module(wasm)).exports;

test("bindings hold only the helpers that they use", async () => {
  const { js } = await buildLibrary(ADD);
  expect(js).toContain("function checkI32");
  expect(js).not.toMatch(/bigint|checkBool|textSink|hostDepth|wasi|class Message|newArray|cells/);
  const rich = await buildLibrary("export fn first(words: [str]) -> Option<str> { words.first() }");
  expect(rich.js).toContain("class Message");
  expect(rich.js).not.toMatch(/\beval\b|new Function|writeNodes|hostValues|FinalizationRegistry/);
});

test("the module may lie inside the bindings, and has a memory to show even if it needs none", async () => {
  const { folder } = await buildLibrary(ADD, { inline: true, mode: "release" });
  const { load, loadSync } = await import(join(folder, "lib.mjs"));
  expect([loadSync().add(1, 2), (await load()).$memory.buffer.byteLength]).toEqual([3, 0]);
});

test("a function over numbers is a plain export, and the only one", async () => {
  const { add, ...others } = exportsOf((await buildLibrary(ADD, { mode: "release" })).wasm);
  expect([add(2, 3), others]).toEqual([5, {}]);
});

test("a command runs under Node's own WASI", async () => {
  const { folder } = await buildLibrary('fn main() { println("Hello, world!") }');
  const host = `const wasi = new (require("node:wasi").WASI)({ version: "preview1" });
    const module = new WebAssembly.Module(require("node:fs").readFileSync(process.argv[1]));
    wasi.start(new WebAssembly.Instance(module, wasi.getImportObject()));`;
  const args = ["--no-warnings", "-e", host, join(folder, WASM_FILE)];
  expect(execFileSync(process.execPath, args, { encoding: "utf8", timeout: 60_000 })).toBe("Hello, world!\n");
});

test("each run of a program without exports starts afresh", async () => {
  const source = `extern fn note(text: str)
    const RUNS = Ref(0)
    fn main() { RUNS.update(_ + 1); note(f"run {RUNS.get()}") }`;
  const { folder } = await buildLibrary(source, { inline: true });
  const notes = [];
  const m = (await import(join(folder, "lib.mjs"))).loadSync({ imports: { note: (text) => notes.push(text) } });
  expect([m.main(), m.main(), notes]).toEqual([0, 0, ["run 1", "run 1"]]);
});

test("the documented calling convention is enough to call a module", async () => {
  const { wasm } = await buildLibrary(`pub enum Tree { Leaf, Node(Tree, i64, Tree) }
    export fn planted(seed: (str, Option<u8>)) -> Tree { Node(Leaf, (seed.0.len() as i64 << 32) + seed.1.unwrap() as i64, Leaf) }`);
  const { memory, planted, "sorrel:new_array": newArray } = exportsOf(wasm);
  function give(Type, items) {
    const address = newArray(items.length, Type.BYTES_PER_ELEMENT);
    new Type(memory.buffer, address + 12).set(items);
    return address;
  }
  const result = planted(give(Float64Array, [give(Uint8Array, Buffer.from("abc")), 1, 7]));
  const length = new DataView(memory.buffer).getUint32(result + 4, true);
  const nodes = [
    [0, 1, 1, 7, 3, 2, 2],
    [0, 0, 9],
    [0, 0, 12],
  ];
  expect([...new Float64Array(memory.buffer, result + 12, length)]).toEqual([3, 15, ...nodes.flat()]);
});
