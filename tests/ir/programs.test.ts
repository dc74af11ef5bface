/**
 * Runs each file in `programs/` in every mode, and with each optional pass off. Its first comments say what must happen:
 * `exit: N` or `panic: TEXT`, and bounds such as `max copies: N` or `release max allocations: N`.
 */
import { describe, expect, test } from "@jest/globals";
import { readdirSync, readFileSync } from "node:fs";
import { parseProgram } from "../../ir/parse.ts";
import { printProgram } from "../../ir/print.ts";
import { compile, optionalPasses, run } from "./support.ts";

const folder = new URL("programs/", import.meta.url);

describe.each(readdirSync(folder))("%s", (file) => {
  const text = readFileSync(new URL(file, folder), "utf8");
  const stated = (key) => new RegExp(`^// ${key}: (.*)$`, "m").exec(text)?.[1];

  function check(options) {
    const program = compile(text, options);
    const { exitCode, panic, leaks, stats } = run(program);
    expect(printProgram(parseProgram(printProgram(program)))).toBe(printProgram(program));
    expect({ exitCode, panic: panic?.message, leaks }).toEqual({
      exitCode: Number(stated("exit") ?? 101),
      panic: stated("panic"),
      leaks: [],
    });
    return stats;
  }

  test.each(["dev", "release", "size"])("in %s mode", (mode) => {
    const stats = check({ mode });
    for (const measure of ["allocations", "copies"]) {
      const bound = stated(`${mode} max ${measure}`) ?? stated(`max ${measure}`) ?? Infinity;
      expect(stats[measure]).toBeLessThanOrEqual(Number(bound));
    }
  });

  test("with optional passes off", () => {
    const names = optionalPasses("release");
    check({ mode: "release", disabled: names });
    for (const name of names) check({ mode: "release", disabled: [name] });
  });
});
