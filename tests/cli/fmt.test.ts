import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { project, sorrel } from "../support/cli.ts";

const MESSY = 'fn main(){\nprintln( "é" )}';
const TIDY = 'fn main() {\n  println("é")\n}\n';
const BROKEN = "fn main( {\n";

const read = (folder, name) => readFileSync(join(folder, name), "utf8");

test("formats a folder, and leaves alone what is broken, hidden or installed", () => {
  const untouched = { "broken.sor": BROKEN, ".hidden/a.sor": MESSY, "node_modules/p/a.sor": MESSY, "a.txt": MESSY };
  const folder = project({ ...untouched, "src/z z.sor": MESSY, "tidy.sor": TIDY });
  const { code, stdout, stderr } = sorrel(folder, ["fmt"]);
  expect([code, stdout]).toEqual([1, "formatted src/z z.sor\n"]);
  expect(stderr).toMatch(/error\[syntax\].*broken\.sor:1/s);
  expect(read(folder, "src/z z.sor")).toBe(TIDY);
  for (const [name, text] of Object.entries(untouched)) expect(read(folder, name)).toBe(text);
});

test("--check names the files, and changes none", () => {
  const folder = project({ "a.sor": MESSY, "b.sor": TIDY });
  expect(sorrel(folder, ["fmt", "--check"])).toEqual({ code: 1, stdout: "a.sor is not formatted\n", stderr: "" });
  expect(read(folder, "a.sor")).toBe(MESSY);
  expect(sorrel(folder, ["fmt", "--check", "b.sor"])).toEqual({ code: 0, stdout: "", stderr: "" });
});

test("a file keeps its encoding, line ends, permissions and links", () => {
  const forms = {
    "crlf.sor": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    "little.sor": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    "big.sor": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    target: (text) => Buffer.from(text),
  };
  const folder = project(Object.fromEntries(Object.entries(forms).map(([name, encode]) => [name, encode(MESSY)])));
  chmodSync(join(folder, "target"), 0o775);
  symlinkSync("target", join(folder, "link.sor"));
  expect(sorrel(folder, ["fmt"]).code).toBe(0);
  for (const [name, encode] of Object.entries(forms)) expect(readFileSync(join(folder, name))).toEqual(encode(TIDY));
  expect(statSync(join(folder, "target")).mode & 0o777).toBe(0o775);
  expect(lstatSync(join(folder, "link.sor")).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder)).toHaveLength(5);
});

test("a legacy encoding is refused, and a missing file is one line", () => {
  const folder = project({ "a.sor": Buffer.from(MESSY, "latin1") });
  expect(sorrel(folder, ["fmt"])).toMatchObject({ code: 1, stderr: expect.stringContaining("error[encoding]") });
  expect(readFileSync(join(folder, "a.sor"), "latin1")).toBe(MESSY);
  const stderr = "error: cannot read b.sor: there is no such file or folder\n";
  expect(sorrel(folder, ["fmt", "b.sor"])).toEqual({ code: 2, stdout: "", stderr });
});

test("- formats stdin, however long its chains and lists", () => {
  const long = `const A = [${"1, ".repeat(30_000)}]\nconst B = 1${" + 1".repeat(30_000)}\n`;
  const { code, stdout } = sorrel(project(), ["fmt", "-"], { input: long + MESSY });
  expect([code, stdout.match(/1/g).length, stdout.endsWith(TIDY)]).toEqual([0, 60_001, true]);
});
