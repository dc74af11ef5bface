import { expect, test } from "@jest/globals";
import { stripVTControlCharacters } from "node:util";
import { renderDiagnostic } from "../../frontend/render.ts";

function locate(text, part, path = "a.sor") {
  const start = text.indexOf(part);
  return { file: { path, text }, span: { start, end: start + part.length } };
}

/** The source line and its underline, without the margin. */
function snippet(text, part) {
  const rendered = renderDiagnostic({ code: "syntax", message: "m", ...locate(text, part) }, { color: false });
  return rendered
    .split("\n")
    .slice(3)
    .map((line) => line.slice("1 | ".length));
}

test("shows the code, the place, labels and the hint, and the same in colour", () => {
  const text = `let x: i32 =${"\n".repeat(10)}  "two"`;
  const diagnostic = {
    code: "type-mismatch",
    message: "expected `i32`",
    ...locate(text, '"two"'),
    labels: [
      { ...locate(text, "i32"), message: "because of this" },
      { ...locate("fn g()", "g", "b.sor"), message: "and this" },
    ],
    hint: "write a number",
  };
  const plain = renderDiagnostic(diagnostic, { color: false });
  expect(plain.split("\n")).toEqual([
    "error[type-mismatch]: expected `i32`",
    "  --> a.sor:11:3",
    "   |",
    '11 |   "two"',
    "   |   ^^^^^",
    "   |",
    " 1 | let x: i32 =",
    "   |        --- because of this",
    "  --> b.sor:1:4",
    "   |",
    " 1 | fn g()",
    "   |    - and this",
    "   = hint: write a number",
  ]);
  const coloured = renderDiagnostic(diagnostic, { color: true });
  expect(coloured).not.toBe(plain);
  expect(stripVTControlCharacters(coloured)).toBe(plain);
});

test("a warning says so", () => {
  expect(renderDiagnostic({ code: "unused", message: "m", ...locate("x", "x") }, { color: false })).toMatch(
    /^warning\[/,
  );
});

test.each([
  ["tabs", "\tx", "x", ["    x", "    ^"]],
  ["wide characters", "日本😀 語", "語", ["日本😀 語", "       ^^"]],
  ["combining marks", "e\u0301 x", "x", ["e\u0301 x", "  ^"]],
  ["control characters", "\x1b[2J x", "x", ["\ufffd[2J x", "     ^"]],
  ["a span of several lines", "a {\n}", "{\n}", ["a {", "  ^"]],
  ["an empty file", "", "", ["", "^"]],
])("the underline lines up with %s", (_, text, part, lines) => {
  expect(snippet(text, part)).toEqual(lines);
});

test("a long line is clipped around the span", () => {
  const [line, underline] = snippet(`${"a".repeat(9000)}X${"b".repeat(9000)}`, "X");
  expect(line).toMatch(/^…a{1,100}Xb{1,100}…$/);
  expect(underline.indexOf("^")).toBe(line.indexOf("X"));
});
