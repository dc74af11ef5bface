import { expect, test } from "@jest/globals";
import { runTests } from "../../driver/run-tests.ts";
import { casesIn } from "../support/cases.ts";
import { buildSource } from "../support/run.ts";

const SEED = 20_240_229n;

const runs = casesIn("tests/library").flatMap(([name, path]) => ["dev", "release"].map((mode) => [name, mode, path]));

test.each(runs)("the test blocks of %s pass in %s", async (_, mode, path) => {
  const { wasm, tests } = await buildSource({ path }, { mode, purpose: "test", checkLeaks: true });
  expect(tests.length).toBeGreaterThan(0);
  expect([...runTests(wasm, tests, SEED)].filter(({ passed }) => !passed)).toEqual([]);
});
