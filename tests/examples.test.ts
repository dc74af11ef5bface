import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { runTests } from "../driver/run-tests.ts";
import { casesIn, expectCase, readMarks } from "./support/cases.ts";
import { buildSource, runSource } from "./support/run.ts";

// An example that does not say what it prints has its output in a snapshot.
test.each(casesIn("examples").filter(([, path]) => /^fn main\(/m.test(readFileSync(path, "utf8"))))(
  "%s",
  async (_, path) => {
    const marks = readMarks(readFileSync(path, "utf8"));
    if (marks.stdout) return expectCase(path, marks);
    const release = await runSource({ path }, marks.input);
    expect(await runSource({ path }, { mode: "dev", ...marks.input })).toEqual(release);
    expect(release).toMatchObject({ code: 0, stderr: "" });
    expect(release.stdout).toMatchSnapshot();
  },
);

test.each(casesIn("examples").filter(([, path]) => /^test "/m.test(readFileSync(path, "utf8"))))(
  "the test blocks of %s pass",
  async (_, path) => {
    const { wasm, tests } = await buildSource({ path }, { mode: "dev", purpose: "test", checkLeaks: true });
    expect([...runTests(wasm, tests, 1n)].filter(({ passed }) => !passed)).toEqual([]);
  },
);
