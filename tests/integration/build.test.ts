import { readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { project, save, sorrel, startSorrel } from "../support/cli.ts";
import { printedBy } from "./node.ts";

test("an --inline build needs no other file, and holds its source map", () => {
  const folder = project({ "geo.sor": "export fn double(x: i32) -> i32 { x * 2 }" });
  expect(sorrel(folder, ["build", "geo.sor", "--inline", "--source-map"])).toEqual({ code: 0, stdout: "", stderr: "" });
  const map = readFileSync(join(folder, "dist/geo.wasm.map"), "base64");
  expect(readFileSync(join(folder, "dist/geo.wasm"), "latin1")).toContain(`data:application/json;base64,${map}`);
  renameSync(join(folder, "dist/geo.mjs"), join(folder, "alone.mjs"));
  rmSync(join(folder, "dist"), { recursive: true });
  const script =
    'import { load, loadSync } from "./alone.mjs"; console.log((await load()).double(2), loadSync().double(4));';
  expect(printedBy(folder, script)).toBe("4 8\n");
});

test("--source-map gives the same files wherever the project lies", () => {
  const files = {
    "src/a.sor": 'import { f } from "../b"\nfn main() { println(f([2, 1])) }',
    "b.sor": "pub fn f(xs: [i32]) -> [i32] { xs.sorted() }",
  };
  const [near, far] = [
    project(files),
    project(Object.fromEntries(Object.entries(files).map(([name, text]) => [`x/y/${name}`, text]))),
  ];
  sorrel(near, ["build", "--dev", "--source-map", "src/a.sor"]);
  sorrel(far, ["build", "--dev", "--source-map", join(far, "x/y/src/a.sor")]);
  const outputs = (folder) =>
    readdirSync(join(folder, "dist")).map((name) => [name, readFileSync(join(folder, "dist", name), "latin1")]);
  expect(outputs(near).map(([name]) => name)).toEqual(["a.d.mts", "a.mjs", "a.wasm", "a.wasm.map"]);
  expect(outputs(far)).toEqual(outputs(near));
});

test("--watch follows imports, keeps the last good output through an error, and sees a new file", async () => {
  const folder = project({
    "a.sor": 'import { N } from "./b"\nexport fn get() -> i32 { N }',
    "b.sor": "pub const N = 1",
  });
  const value = () =>
    new WebAssembly.Instance(new WebAssembly.Module(readFileSync(join(folder, "dist/a.wasm")))).exports.get();
  const { until, stop } = startSorrel(folder, ["build", "--watch", "--dev", "a.sor"]);
  try {
    await until("watching");
    expect(value()).toBe(1);
    save(folder, "b.sor", 'pub import { N } from "./c"');
    await until("import-not-found");
    await until("watching");
    expect(value()).toBe(1);
    save(folder, "c.sor", "pub const N = 3");
    await until("watching");
    expect(value()).toBe(3);
  } finally {
    stop();
  }
});
