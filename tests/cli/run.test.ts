import { readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { CACHE, project, sorrel, startSorrel } from "../support/cli.ts";

const printing = (text) => `fn main() { println("${text}") }`;

test.each([
  [["run", "absent.sor"], "error: cannot read absent.sor: there is no such file"],
  [["build", "."], "error: cannot read .: it is a folder"],
  [["check", "a.sor", "absent.sor"], "error: cannot read absent.sor: there is no such file or folder"],
  [["check", "empty"], "error: there are no .sor files in empty"],
  [["run", "a.sor", "--dir", "absent"], "error: cannot grant absent: there is no such folder"],
  [["run", "a.sor", "--dir", "a.sor/inner"], "error: cannot grant a.sor/inner: there is no such folder"],
  [["run", "a.sor", "--imports", "absent.mjs"], "error: cannot read absent.mjs: there is no such file"],
  [["build", "a.sor", "-o", "a.sor"], "error: cannot write to a.sor: a file is in the way"],
  [["build", "a.sor", "--size", "--dev"], "error: option '--size' cannot be used with option '--dev'"],
  [["run"], "error: missing required argument 'file'"],
])("%j is one line and exit code 2", (args, line) => {
  expect(sorrel(project({ "a.sor": printing("a"), "empty/notes.txt": "" }), args)).toEqual({
    code: 2,
    stdout: "",
    stderr: `${line}\n`,
  });
});

test("a wrong program gets a located diagnostic and exit code 1", () => {
  const folder = project({ "a.sor": "fn main() {\n  prinln(1)\n}\n", "library.sor": "pub fn f() {}" });
  const { code, stdout, stderr } = sorrel(folder, ["run", "a.sor"]);
  expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
  expect(stderr).toMatch(/^error\[unknown-name\].*a\.sor:2:3.*did you mean `println`/s);
  expect(sorrel(folder, ["run", "library.sor"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no `main`"),
  });
});

test("check --json gives positions from 1, in characters, and only errors fail it", () => {
  const folder = project({ "a.sor": 'fn f() -> i32 { "😀" + nope }', "b.sor": "fn f() -> i32 { ??? }" });
  const { code, stdout } = sorrel(folder, ["check", "--json", ".", "a.sor"]);
  expect(code).toBe(1);
  const named = JSON.parse(stdout).filter(({ code }) => code === "unknown-name" || code === "hole");
  expect(named.map(({ file }) => file)).toEqual(["a.sor", "b.sor"]);
  expect(JSON.parse(stdout)).toContainEqual({
    severity: "error",
    code: "unknown-name",
    message: expect.stringContaining("nope"),
    file: "a.sor",
    line: 1,
    column: 23,
    endLine: 1,
    endColumn: 27,
  });
  expect(sorrel(folder, ["check", "b.sor"])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("warning[hole]"),
  });
});

test("the cache notices a changed import, and survives damage", () => {
  const folder = project({ "a.sor": 'import { N } from "./b"\nfn main() { println(N) }', "b.sor": "pub const N = 1" });
  const output = () => sorrel(folder, ["run", "a.sor"]).stdout;
  expect([output(), output()]).toEqual(["1\n", "1\n"]);
  writeFileSync(join(folder, "b.sor"), "pub const N = 2");
  expect(output()).toBe("2\n");
  for (const name of readdirSync(join(CACHE, "sorrel"))) writeFileSync(join(CACHE, "sorrel", name), "damaged");
  expect(output()).toBe("2\n");
});

test("a file reached by two paths is one module", () => {
  const folder = project({
    "my app é/a.sor":
      'import { make } from "./b"\nimport { Thing } from "./link"\nfn main() { let thing: Thing = make(); println(thing) }',
    "my app é/b.sor": "pub record Thing\npub fn make() -> Thing { Thing }",
  });
  symlinkSync("b.sor", join(folder, "my app é/link.sor"));
  expect(sorrel(folder, ["run", "my app é/a.sor"])).toEqual({ code: 0, stdout: "Thing\n", stderr: "" });
});

test("--imports supplies extern functions, and what goes wrong there is named", () => {
  const folder = project({
    "a.sor": "extern fn twice(n: f64) -> f64\nfn main() { println(twice(2)) }",
    "good.mjs": "export const twice = (n) => n * 2;",
    "bad.mjs": 'export function twice() { throw new Error("no"); }',
  });
  expect(sorrel(folder, ["run", "a.sor", "--imports", "good.mjs"]).stdout).toBe("4.0\n");
  expect(sorrel(folder, ["run", "a.sor", "--imports", "bad.mjs"])).toMatchObject({
    code: 1,
    stderr: "error: `twice` of bad.mjs threw Error: no\n",
  });
  expect(sorrel(folder, ["run", "a.sor"])).toMatchObject({ code: 2, stderr: expect.stringContaining("`twice`") });
});

test("--check-leaks names what leaked, and --stats comes last", () => {
  const source =
    "record Ring(next: Option<Ref<Ring>>)\nfn main() { let ring = Ref(Ring(None)); ring.set(Ring(Some(ring))) }";
  const { code, stderr } = sorrel(project({ "a.sor": source }), ["run", "--check-leaks", "--stats", "a.sor"]);
  expect(code).toBe(102);
  expect(stderr).toMatch(/warning\[ref-cycle\].*leak.*Ref<Ring>/s);
  expect(JSON.parse(stderr.trim().split("\n").at(-1))).toMatchObject({ allocations: 1, frees: 0, copies: 0 });
});

test("--watch stops an endless program, outlives an error, and runs the next version", async () => {
  const folder = project({ "a.sor": 'fn main() { eprintln("first"); loop {} }' });
  const { until, stop } = startSorrel(folder, ["run", "--watch", "a.sor"]);
  try {
    await until("first");
    writeFileSync(join(folder, "a.sor"), "fn main() { nope }");
    await until("unknown-name");
    writeFileSync(join(folder, "a.sor"), printing("third"));
    await until("third");
  } finally {
    stop();
  }
});
