import { expect, test } from "@jest/globals";
import { library } from "../../driver/library.ts";
import { lowerToIr } from "../../driver/pipeline.ts";
import { buildSource, open } from "../support/run.ts";

const HELLO = 'fn main() { println("Hello") }';
const COUNT = "fn main() { for i in 0..3 { println(i * 1000) } }";
const ECHO = 'import { read_line } from "std/io"\nfn main() { while let Some(line) = read_line() { println(line) } }';
const EVERY_IMPORT = [...library.keys()]
  .filter((name) => name.split("/").length === 2)
  .map((name, i) => `import * as m${i} from "${name}"\n`)
  .join("");

const release = async (source) => (await buildSource(source, { mode: "release" })).wasm;

/** The library's files of which a build reads some function's body, which checking it would have to. */
function filesWithBodiesRead(source) {
  const read = new Set();
  const watched = [...library].map(([name, load]) => {
    const { file, syntax } = structuredClone(load());
    for (const { body } of syntax.items.flatMap((item) => item.members ?? [item])) {
      const statements = body?.statements;
      if (statements) Object.defineProperty(body, "statements", { get: () => (read.add(name), statements) });
    }
    return [name, () => ({ file, syntax })];
  });
  const [entry, host] = open(source);
  expect(lowerToIr(entry, { ...host, library: new Map(watched) }, { mode: "dev" }).program).toBeDefined();
  return [...read].sort();
}

test.each([
  [HELLO, ["fd_write", "proc_exit"], 600],
  [COUNT, ["fd_write", "proc_exit"], 3000],
  [ECHO, ["fd_read", "fd_write", "proc_exit"], 8000],
])("%s imports only %j, and has no float, Unicode or map code", async (source, imports, mostBytes) => {
  const wasm = await release(source);
  const names = WebAssembly.Module.imports(new WebAssembly.Module(wasm)).map(({ name }) => name);
  expect(names.sort()).toEqual(imports);
  expect(wasm.length).toBeLessThan(mostBytes);
  expect(filesWithBodiesRead(source).filter((name) => /float|unicode|map|hash/.test(name))).toEqual([]);
});

test("those parts are found where they are used", () => {
  expect(filesWithBodiesRead('fn main() { println(["é".to_upper(): 1.5]) }').join()).toMatch(/float.*map.*unicode/);
});

test("an unused import adds no bytes, and none of its bodies is checked", async () => {
  expect(await release(`${COUNT}\n${EVERY_IMPORT}`)).toEqual(await release(COUNT));
  expect(filesWithBodiesRead(`${COUNT}\n${EVERY_IMPORT}`)).toEqual(filesWithBodiesRead(COUNT));
});

test.each([
  ["export fn f(n: i32) -> f64 { Array.from_fn(n, _ as f64).map(_ * 2.0)[n / 2] }", "array_reserve"],
  ["export fn f(n: i32) -> i32 { (0..n).fold(Nil, (list, i) => i :: list).len() }", "allocate_large"],
])("%s has no code for %s", async (source, part) => {
  const text = async (source) => (await buildSource(source, { mode: "release", text: true })).wat;
  const growing = "export fn g(n: i32) -> [i32] { (0..n).filter(_ % 3 == 0).to_array() ++ [n] }";
  expect(await text(`${source}\n${growing}`)).toContain(`func $${part}`);
  expect(await text(source)).not.toContain(`func $${part}`);
});
