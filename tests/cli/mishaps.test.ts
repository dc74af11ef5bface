/** What goes wrong around a build must leave no wrong output behind. */
import { execFile } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "@jest/globals";
import { writeOutputs } from "../../tools/outputs.ts";
import { isCurrent, recordingFiles } from "../../tools/reads.ts";
import { COMMAND, project, sorrel } from "../support/cli.ts";

const HELLO = 'fn main() { println("hi") }';
const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "latin1")]));

test("if one output cannot be written, none is replaced and no draft stays", () => {
  const folder = project({ "a.wasm": "old", "a.mjs/inner": "" });
  expect(() => writeOutputs(folder, { "a.wasm": "new", "a.mjs": "new" })).toThrow("a.mjs is a folder");
  expect(readdirSync(folder)).toEqual(["a.mjs", "a.wasm"]);
  expect(readFileSync(join(folder, "a.wasm"), "utf8")).toBe("old");
});

test("two builds at once into one folder leave one whole set of files", async () => {
  const cwd = project({ "a.sor": HELLO });
  const build = () =>
    promisify(execFile)(process.execPath, [COMMAND, "build", "--dev", "a.sor"], { cwd, timeout: 110_000 });
  await Promise.all([build(), build()]);
  expect(readdirSync(join(cwd, "dist"))).toEqual(["a.d.mts", "a.mjs", "a.wasm"]);
  expect(sorrel(cwd, ["run", "dist/a.wasm"]).stdout).toBe("hi\n");
});

test("a cached build is stale after a change that keeps size and time, a moved link, or a file that appears", () => {
  const folder = project({ "a.sor": "1", "b.sor": "2" });
  const at = (name) => join(folder, name);
  symlinkSync("a.sor", at("link.sor"));
  const staleAfter = (name, change) => {
    const { files, reads } = recordingFiles();
    files.read(at(name));
    return [isCurrent(reads), (change(), isCurrent(reads))];
  };
  const rewrite = () => {
    const { atime, mtime } = statSync(at("a.sor"));
    writeFileSync(at("a.sor"), "2");
    utimesSync(at("a.sor"), atime, mtime);
  };
  expect(staleAfter("a.sor", rewrite)).toEqual([true, false]);
  expect(staleAfter("link.sor", () => (rmSync(at("link.sor")), symlinkSync("b.sor", at("link.sor"))))).toEqual([
    true,
    false,
  ]);
  expect(staleAfter("c.sor", () => writeFileSync(at("c.sor"), ""))).toEqual([true, false]);
});

test("a cache entry with one wrong character is not run, and a cache that cannot be written is done without", () => {
  const folder = project({ "a.sor": HELLO });
  const run = (cache) => sorrel(folder, ["run", "a.sor"], { env: { XDG_CACHE_HOME: join(folder, cache) } });
  const expected = { code: 0, stdout: "hi\n", stderr: "" };
  expect(run("cache")).toEqual(expected);
  const [[name, entry]] = Object.entries(contentsOf(join(folder, "cache/sorrel")));
  writeFileSync(join(folder, "cache/sorrel", name), entry.replace('"wasm":"A', '"wasm":"B'));
  expect(run("cache")).toEqual(expected);
  expect(contentsOf(join(folder, "cache/sorrel"))).toEqual({ [name]: entry });
  expect(run("a.sor")).toEqual(expected);
});

test("a bug in the compiler is a report of two lines and exit code 70, and earlier output stays", () => {
  // The front end needs this method, and Node does not.
  const fault = 'Array.prototype.findLast = () => { throw new TypeError("sabotaged"); };';
  const folder = project({ "a.sor": "fn main() { let n = 1; println(n) }", "fault.cjs": fault, "dist/a.wasm": "old" });
  const { code, stdout, stderr } = sorrel(folder, ["build", "a.sor"], {
    env: { NODE_OPTIONS: "--require ./fault.cjs" },
  });
  expect({ code, stdout }).toEqual({ code: 70, stdout: "" });
  expect(stderr).toMatch(/^error: this is a bug in Sorrel, not in your program: sabotaged.*\nPlease report it.*\n$/);
  expect(contentsOf(join(folder, "dist"))).toEqual({ "a.wasm": "old" });
});
