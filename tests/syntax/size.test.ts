import { expect, test } from "@jest/globals";
import { inFunction, parseText } from "./support.ts";

const codesIn = (body) => parseText(inFunction(body)).diagnostics.map(({ code }) => code);

const NESTINGS = [
  ["(", ")"],
  ["g(", ")"],
  ["[", "]"],
  ["{", "}"],
  ["(x) => ", ""],
  ["g(x => {", "})"],
  ["if a {", "}"],
  ["match a { _ => ", "}"],
  ["(a\n- (", "))"],
  ['f"{', '}"'],
  ["@m(", ")"],
];

// Any backtracking that doubled at each level would never end.
test.each(NESTINGS)("%j nests 200 deep, with or without an error inside", (open, close) => {
  expect(codesIn(`${open.repeat(200)}1${close.repeat(200)}`)).toEqual([]);
  expect(codesIn(`${open.repeat(200)}"${close.repeat(200)}`)).toEqual(["syntax"]);
});

test.each([...NESTINGS, ["!", ""]])("%j past the limit is refused", (open, close) => {
  expect(codesIn(`${open.repeat(5000)}1${close.repeat(5000)}`)).toEqual(["limit"]);
});

test("a stack overflow is a limit too", () => {
  expect(codesIn("/*".repeat(100_000) + "*/".repeat(100_000))).toEqual(["limit"]);
});

test.each([
  ["elements", `[${"1, ".repeat(50_000)}]`],
  ["statements", "g(x)\n".repeat(5000)],
  ["operators", `${"x + ".repeat(20_000)}x`],
  ["operators that group to the right", `${"x :: ".repeat(20_000)}Nil`],
  ["method calls", `x${".g()".repeat(20_000)}`],
  ["branches", `${"if a { 1 } else ".repeat(5000)}{ 2 }`],
  ["arms", `match x {\n${"1 => 2\n".repeat(5000)}}`],
])("thousands of %s do not count as nesting", (_, body) => {
  expect(codesIn(body)).toEqual([]);
});

test("thousands of unclosed functions are each reported", () => {
  expect(parseText("fn a() {\n".repeat(3000)).diagnostics.map(({ code }) => code)).toEqual(Array(3000).fill("syntax"));
});
