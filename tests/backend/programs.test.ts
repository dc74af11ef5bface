/** Wasm must do what the interpreter does. */
import { describe, expect, test } from "@jest/globals";
import { readdirSync, readFileSync } from "node:fs";
import { randomProgram } from "./random-program.ts";
import { expectAgreement } from "./support.ts";

describe.each(["../ir/programs/", "programs/"])("%s", (path) => {
  const folder = new URL(path, import.meta.url);
  test.each(readdirSync(folder))("%s", (file) => {
    const text = readFileSync(new URL(file, folder), "utf8");
    const { code } = expectAgreement(text, { system: { input: "some input", args: ["program", "é"] } });
    expect(code).toBe(Number(/^\/\/ exit: (.*)$/m.exec(text)?.[1] ?? 101));
  });
});

const seeds = Array.from({ length: Number(process.env.SORREL_RANDOM_PROGRAMS ?? 12) }, (_, seed) => seed);

test.each(seeds)("random program %i", (seed) => {
  const passes = seed % 2 === 0 ? "dev" : "release";
  expect(expectAgreement(randomProgram(seed), { passes }).log.length).toBeGreaterThan(0);
});
