import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { parse } from "../../frontend/syntax/parse.ts";
import { isSameProgram } from "../../tools/format/same-program.ts";
import { Choices, choiceLists } from "../fuzz/choices.ts";
import { randomProgram } from "../fuzz/program.ts";
import { allItems, expectFaithful, SOURCES, strewn } from "./support.ts";

const STYLE = readFileSync(new URL("style.txt", import.meta.url), "utf8")
  .split(/^=== /m)
  .slice(1)
  .map((each) => /^(.*?)\n(.*?)^---\n(.*)/ms.exec(each).slice(1));

test.each(STYLE)("style: %s", (_, before, after) => {
  expect(expectFaithful(before)).toBe(after);
});

test.each(["", "\n\n", " ;\n"])("%j is an empty file", (text) => {
  expect(expectFaithful(text)).toBe("");
});

test.each([120, 40])("every file here keeps its tree and comments, and settles at once, in %i columns", (width) => {
  const formatted = SOURCES.filter(({ text }) => expectFaithful(text, width) !== undefined);
  expect(formatted.length).toBeGreaterThan(200);
});

test("so do random programs", () => {
  for (const numbers of fc.sample(choiceLists, { seed: 1, numRuns: 30 })) {
    expect(expectFaithful(randomProgram(numbers))).toBeDefined();
  }
});

test("so does code with comments, line breaks and separators between any two tokens", () => {
  const items = allItems();
  const numbers = fc.noBias(fc.array(fc.nat(0xffff), { minLength: 60, maxLength: 60 }));
  for (const choices of fc.sample(numbers, { seed: 1, numRuns: 1500 }).map((each) => new Choices(each))) {
    expect(expectFaithful(strewn(choices.pick(items), choices), choices.pick([120, 60, 30]))).toBeDefined();
  }
});

test.each([
  ["const A = -1", "const A = - 1"],
  ["const A = (1,)", "const A = (1)"],
  ["const A = 1 // one", "const A = 1"],
  ["const A = @m(a b)", "const A = @m(a  b)"],
])("the formatter's own check tells `%s` from `%s`", (...texts) => {
  const [one, other] = texts.map((text) => ({ path: "case.sor", text })).map((file) => ({ file, ...parse(file) }));
  expect([isSameProgram(one, other), isSameProgram(one, one)]).toEqual([false, true]);
});
