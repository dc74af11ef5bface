/** Programs that need the command's deep stack, or more steps than the interpreter has time for. */
import { readFileSync } from "node:fs";
import { test } from "@jest/globals";
import { casesIn, expectMarks, expectWithinBounds, readMarks, ROOT } from "./support/cases.ts";
import { sorrel } from "./support/cli.ts";

test.each(casesIn("tests/deep"))("%s", (_, path) => {
  const marks = readMarks(readFileSync(path, "utf8"));
  expectMarks(sorrel(ROOT, ["run", "--check-leaks", path]), marks);
  const counted = marks.bounds.length > 0;
  const release = sorrel(ROOT, ["run", "--release", ...(counted ? ["--stats"] : []), path]);
  expectMarks(counted ? { ...release, stderr: "" } : release, marks);
  if (counted) expectWithinBounds(release.stderr, marks.bounds);
});
