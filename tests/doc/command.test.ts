import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { ROOT } from "../support/cases.ts";
import { project, sorrel } from "../support/cli.ts";

const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));

test("an error leaves earlier pages alone, and a later run removes only pages of its own", () => {
  const folder = project({ "geo.sor": "pub fn f() {}", "old.sor": "", "doc/notes.html": "mine" });
  const output = join(folder, "doc");
  expect(sorrel(folder, ["doc"])).toEqual({ code: 0, stdout: "described 2 modules: doc/index.html\n", stderr: "" });
  copyFileSync(join(output, "old.html"), join(output, "copy.html"));
  const before = contentsOf(output);

  rmSync(join(folder, "old.sor"));
  writeFileSync(join(folder, "geo.sor"), "pub fn f(x: Missing) {}");
  expect(sorrel(folder, ["doc"])).toEqual({ code: 1, stdout: "", stderr: expect.stringContaining("geo.sor:1:13") });
  expect(contentsOf(output)).toEqual(before);

  writeFileSync(join(folder, "geo.sor"), "pub fn g() {}");
  expect(sorrel(folder, ["doc"]).code).toBe(0);
  expect(readdirSync(output)).toEqual(["copy.html", "geo.html", "index.html", "notes.html"]);
  expect(contentsOf(output)["geo.html"]).toContain("fn g()");
});

test.each([
  [["--markdown"], "doc/index.md was not written by `sorrel doc`; move it, or choose another folder with -o"],
  [["doc"], "there are no .sor files in doc"],
  [["-o", "geo.sor"], "cannot write to geo.sor: part of the path is a file, not a folder"],
])("doc %j is refused", (args, message) => {
  const folder = project({ "geo.sor": "", "doc/index.md": "mine" });
  expect(sorrel(folder, ["doc", ...args])).toEqual({ code: 2, stdout: "", stderr: `error: ${message}\n` });
  expect(contentsOf(join(folder, "doc"))).toEqual({ "index.md": "mine" });
});

test("the library's reference is the command's output", () => {
  const folder = project({ "ignored.sor": "fn (" });
  expect(sorrel(folder, ["doc", "--library", "--markdown"]).code).toBe(0);
  expect(contentsOf(join(folder, "doc"))).toEqual(contentsOf(join(ROOT, "docs/library")));
});
