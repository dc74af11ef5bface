import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { project, sorrel } from "../support/cli.ts";

const ADD = "export fn add(a: i32, b: i32) -> i32 { a + b }\n";
const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));

test("a library is a plain module with bindings, and a failed build leaves them alone", () => {
  const folder = project({ "add.sor": ADD });
  expect(sorrel(folder, ["build", "add.sor"])).toEqual({ code: 0, stdout: "", stderr: "" });
  const built = contentsOf(join(folder, "dist"));
  expect(Object.keys(built)).toEqual(["add.d.mts", "add.mjs", "add.wasm"]);
  expect(new WebAssembly.Instance(new WebAssembly.Module(built["add.wasm"])).exports.add(2, 3)).toBe(5);
  const script = 'import { load } from "./dist/add.mjs"; console.log((await load()).add(4, 5));';
  expect(
    execFileSync(process.execPath, ["--input-type=module", "-e", script], {
      cwd: folder,
      encoding: "utf8",
      timeout: 60_000,
    }),
  ).toBe("9\n");

  writeFileSync(join(folder, "add.sor"), ADD.replace("a + b", "a + c"));
  expect(sorrel(folder, ["build", "add.sor"]).code).toBe(1);
  expect(contentsOf(join(folder, "dist"))).toEqual(built);
});

test("a program is a WASI command, the same wherever it is built", () => {
  const files = { "src/hi.sor": 'fn main() { println("hi"); let xs = [1]; println(xs[xs.len() - 1]) }' };
  const [first, second] = [project(files), project(files)];
  sorrel(first, ["build", "src/hi.sor", "-o", "out"]);
  sorrel(join(second, "src"), ["build", join(second, "src/hi.sor"), "-o", "../out"]);
  expect(contentsOf(join(second, "out"))).toEqual(contentsOf(join(first, "out")));
  expect(sorrel(first, ["run", "out/hi.wasm"])).toEqual({ code: 0, stdout: "hi\n1\n", stderr: "" });

  const host = `const wasi = new (require("node:wasi").WASI)({ version: "preview1" });
    wasi.start(new WebAssembly.Instance(new WebAssembly.Module(require("node:fs").readFileSync("out/hi.wasm")), wasi.getImportObject()));`;
  expect(
    execFileSync(process.execPath, ["--no-warnings", "-e", host], { cwd: first, encoding: "utf8", timeout: 60_000 }),
  ).toBe("hi\n1\n");
});

test("--emit prints a stage and writes nothing, and --timings names the stages", () => {
  const folder = project({ "add.sor": ADD });
  const emit = (form) => sorrel(folder, ["build", "add.sor", "--emit", form, "--timings"]);
  expect(JSON.parse(emit("ast").stdout).items[0].name.text).toBe("add");
  expect(emit("ir").stdout).toContain("add v0, v1");
  expect(emit("wat")).toMatchObject({
    stdout: expect.stringContaining("i32.add"),
    stderr: expect.stringMatching(/ms {2}check\n.*ms {2}emit\n/s),
  });
  expect(readdirSync(folder)).toEqual(["add.sor"]);
});

test("a module with nothing to call is built with a warning", () => {
  const folder = project({ "add.sor": ADD.replace("export", "pub") });
  expect(sorrel(folder, ["build", "add.sor", "--dev"])).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^warning: add.sor has no `main` and no `export fn`/),
  });
});
