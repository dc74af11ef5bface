/**
 * Each file in `passes/` is the input of the pass that its first line names, then a line of dashes, then the output.
 * Other optional passes are off, unless that line lists them after the first. `UPDATE=1` rewrites the outputs.
 */
import { expect, test } from "@jest/globals";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { printProgram } from "../../ir/print.ts";
import { compile, optionalPasses } from "./support.ts";

const folder = new URL("passes/", import.meta.url);
const DIVIDER = "// ----\n";

test.each(readdirSync(folder))("%s", (file) => {
  const path = new URL(file, folder);
  const [input, expected] = readFileSync(path, "utf8").split(DIVIDER);
  const passes = /^\/\/ pass: (.*)/.exec(input)![1].split(", ");
  let output = "";
  compile(input, {
    mode: "release",
    disabled: optionalPasses("release").filter((name) => !passes.includes(name)),
    afterPass: (name, program) => name === passes[0] && (output = printProgram(program)),
  });
  if (process.env.UPDATE) writeFileSync(path, input + DIVIDER + output);
  else expect(output).toBe(expected);
});

test("only an optional pass can be disabled", () => {
  expect(() => compile("", { disabled: ["count-references"] })).toThrow("no optional pass named count-references");
});
