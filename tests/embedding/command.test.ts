/** Embedding through the `sorrel` command. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { ROOT } from "../support/cases.ts";
import { project, sorrel } from "../support/cli.ts";

test("the example builds and runs", () => {
  const names = ["search.sor", "main.mjs"];
  const folder = project(
    Object.fromEntries(names.map((name) => [name, readFileSync(join(ROOT, "examples/embedding", name))])),
  );
  expect(sorrel(folder, ["build", "search.sor"])).toMatchObject({ code: 0, stderr: "" });
  const output = execFileSync(process.execPath, ["main.mjs"], { cwd: folder, encoding: "utf8", timeout: 60_000 });
  expect(output.split("\n").slice(2)).toEqual([
    'indexed 3 words of "Mash"',
    "Salad: 4",
    "Soup: 3",
    "TypeError: Index.search: query.parts[0].word must be a string, but is a number",
    "",
  ]);
});

const PROGRAM = `extern type Table
pub record Row(name: str, size: u32)
extern fn open(rows: [Row]) -> Table
extern fn pick(table: Table, wanted: (Row) -> bool) -> [str: u64]
fn main() {
  let limits = [u32.MAX]
  println(pick(open([Row("a", 1), Row("é", u32.MAX)]), row => row.size == limits[row.size as i32 / 9]))
}`;

const host = (pick) => `export const open = (rows) => ({ rows });\nexport const pick = ({ rows }, wanted) => ${pick};`;

test("`run --imports` passes every type, and says what went wrong on which side", () => {
  const folder = project({
    "a.sor": PROGRAM,
    "good.mjs": host("new Map(rows.filter(wanted).map(({ name, size }) => [name, BigInt(size)]))"),
    "wrong.mjs": host('new Map([["a", 1]])'),
    "panics.mjs": host('wanted({ name: "", size: 9 })'),
    "partial.mjs": "export function open() {}",
  });
  const run = (...args) => sorrel(folder, ["run", "--check-leaks", "a.sor", ...args]);
  const printed = { code: 0, stdout: '["é": 4294967295]\n', stderr: "" };
  expect(run("--imports", "good.mjs")).toEqual(printed);
  expect(run("--imports", "wrong.mjs")).toMatchObject({
    code: 1,
    stderr: "error: in wrong.mjs: TypeError: the result of pick.values()[0] must be a bigint, but is a number\n",
  });
  expect(run("--imports", "panics.mjs")).toMatchObject({
    code: 101,
    stderr: expect.stringMatching(/^panic: index 1 .*a\.sor:7:\d+\n$/s),
  });
  expect(run("--imports", "partial.mjs").stderr).toBe(
    "error: cannot run a.sor: the program imports `pick`, which the host does not supply\n",
  );
  expect(run().stderr).toBe(
    "error: cannot run a.sor: the program imports `open`, `pick`, which the host does not supply\n",
  );
  expect(sorrel(folder, ["build", "--dev", "a.sor"]).code).toBe(0);
  expect(sorrel(folder, ["run", "dist/a.wasm", "--imports", "good.mjs"])).toEqual(printed);
});
