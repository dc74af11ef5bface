import { expect, test } from "@jest/globals";
import { inFunction, mutator, parseText, problemsIn, samples } from "./support.ts";

test.each([
  ["1 + * 2", "2:5 syntax: expected an expression, found `*`"],
  ["let x = 1 +", "2:12 syntax: expected an expression after `+`"],
  ["let = 3", "2:5 syntax: expected a pattern, found `=`"],
  ["let x: = 1", "2:8 syntax: expected a type, found `=`"],
  ["let match = 1", "2:5 syntax: expected a pattern, found the keyword `match`"],
  ["g(a b)", "2:5 syntax: expected `,` or `)`, found `b`"],
  ["g(a, b\nlet x = 1", "2:2 syntax: this `(` is never closed"],
  ["g(a, [b)", "2:6 syntax: this `[` is never closed"],
  ["  if a {\n    g()", "2:8 syntax: this `{` is never closed"],
  ['g("open)', "2:3 syntax: this string is never closed"],
  ['g("""open)', "2:3 syntax: this string is never closed"],
  ["/* a /* b */", "2:1 syntax: this comment is never closed"],
  ["g(“hi”)", "2:3 syntax: expected an expression or `)`, found a curly quotation mark (U+201C)"],
  ["let\u00a0x", "2:4 syntax: expected a pattern, found a no-break space (U+00A0)"],
  ["a≤b", "2:2 syntax: `≤` cannot be part of a name"],
  ["a < b <= c", "2:7 syntax: comparisons do not chain"],
  ["1u7", "2:2 syntax: `u7` is not a suffix for a number"],
  ["1.5u8", "2:4 syntax: `u8` is not a suffix for a float"],
  ["0b12", "2:1 syntax: `2` is not a digit in binary"],
  ["0x", "2:1 syntax: this hexadecimal number has no digits"],
  ['"\\q"', "2:2 syntax: unknown escape `\\q`"],
  ['"\\u12"', "2:2 syntax: this Unicode escape is incomplete"],
  ['"\\ud800"', "2:2 syntax: `\\ud800` is not a Unicode scalar"],
  ['"\\u{110000}"', "2:2 syntax: `\\u{110000}` is not a Unicode scalar"],
  ["'ab'", "2:1 syntax: single quotes hold exactly one character"],
  ["b'é'", "2:1 syntax: a byte literal must be an ASCII character"],
  ['"""\n a\n  """', '3:1 syntax: this line does not start with the indentation of the closing `"""`'],
  ['f"{x:z}"', "2:5 syntax: `:z` is not a format"],
  ['f"{x:.101}"', "2:5 syntax: a precision can be at most 100"],
  ['f"{x"', '2:5 syntax: expected `}`, found `"`'],
  ['f"}"', "2:3 syntax: this `}` closes no `{`"],
  ["[1: 2, 3]", "2:8 syntax: every entry of a map must be `key: value`"],
  ["let [..., ...] = x", "2:11 syntax: an array pattern can have only one `...`"],
  ["let P(..., a) = x", "2:7 syntax: `...` stands for the remaining fields, so it must come last"],
  ["let x: (mut A)", "2:9 syntax: only the parameters of a function type can be `mut`"],
  ["do { x <- xs }", "2:6 syntax: a `do` block must end in its result"],
  ["do { yield 1; 2 }", "2:6 syntax: `yield` must be the last line of its `do` block"],
  ["infix +=(self) {}", "2:7 syntax: `+=` cannot be an operator"],
  ["let g = _ + 1", "2:9 misplaced: `_` makes a lambda only inside an argument of a call"],
  ["g({ fn h() { _ } })", "2:14 misplaced: `_` makes a lambda only inside an argument of a call"],
])("%j", (body, problem) => {
  expect(problemsIn(inFunction(body))).toEqual([problem]);
});

test.each([
  ["function g() {}", "`fn name("],
  ["struct P { x: i32 }", "`record Point("],
  ["record P { x: i32 }", "parentheses"],
  ["let x = 1", "`const`"],
  ["println(1)", "inside a function"],
  ["fn g(): i32 {}", "`->`"],
  ["fn g(n i32) {}", "needs a type"],
  ['import m from "m"', "import * as"],
  [inFunction("var x = 1"), "`let mut x"],
  [inFunction("a === b"), "`==`"],
  [inFunction("g(&mut x)"), "no references"],
  [inFunction("Point { x: 1 }"), "`Point(x = 1"],
  [inFunction("Color::Red"), "`Color.Red`"],
  [inFunction("match c { Color::Red => 1 }"), "`Color.Red`"],
  [inFunction("i++"), "`i += 1`"],
  [inFunction("println!(1)"), "without `!`"],
  [inFunction("a ? b : c"), "`if condition"],
  [inFunction("g(|x| x)"), "`x => x + 1`"],
  [inFunction("g(name: 1)"), "`name = value`"],
  [inFunction("if a = 1 {}"), "`==`"],
])("the hint for %j", (text, hint) => {
  expect(parseText(text).diagnostics.map((diagnostic) => diagnostic.hint)).toEqual([expect.stringContaining(hint)]);
});

/** `!a` is an invalid item named `a`, and `a{!}` a function with an invalid body. */
function outline(item) {
  const contents = item.members ?? item.items;
  const name = item.kind === "invalid-item" ? `!${item.name?.text ?? ""}` : (item.name?.text ?? item.kind);
  return name + (item.body?.kind === "invalid" ? "{!}" : "") + (contents ? `[${contents.map(outline).join(" ")}]` : "");
}

test.each([
  ["fn a() { 1 + * 2 }\nfn b() {}\nfn c(n i32) {}", "a{!} b !c", 2],
  ["fn a() { + } fn b() {}", "a{!} b", 1],
  ["fn a() {\n  if x {\n}\nfn b() {}", "a{!} b", 1],
  ['fn a() {\n  g("open)\n}', "a{!}", 1],
  ["fn a()\n{ + }", "a{!}", 1],
  ["#inline\nfn a() { + }", "a{!}", 1],
  ["fn a() {}\n}", "a !", 1],
  ["const A = xs\n  .g(+)", "!A", 1],
  ["pub opaque record R(x: )", "!R", 1],
  ["function a() {}\nfunction b() {}", "!a !b", 2],
  ['import { a, b as c from "m"', "!a !c", 1],
  ['test "t" { + }', "test{!}", 1],
  ["impl A {\n  fn a() { + }\n  fn b() {}\n  const C\n}", "impl[a{!} b !C]", 2],
  ["impl A {\n  fn a() {\n    if x {\n  }\n  fn b() {}\n}", "impl[a{!} b]", 1],
  ["impl A {\nfn a() { + }\nfn b() {}\n}", "impl[a{!} b]", 1],
  ["trait T { fn a() { + }; fn b() }", "T[a{!} b]", 1],
  ["impl A {\n  fn a() {}\n", "impl[a]", 1],
  ["impl A {", "impl[]", 1],
  ["mod m {\n  impl A {\n    fn a( {}\n    fn b() {}\n  }\n  fn c() {}\n}", "m[impl[!a b] c]", 1],
])("recovery from %j", (text, items, errors) => {
  const { module, diagnostics } = parseText(`${text}\n/// Kept.\nfn after() {}`);
  expect(module.items.map(outline).join(" ")).toBe(`${items} after`);
  expect(module.items.at(-1).doc).toBe("Kept.");
  expect(diagnostics).toHaveLength(errors);
});

test.each(samples)("damage to %s gives located diagnostics, and leaves nothing invalid unreported", (_, sample) => {
  const mutate = mutator(2);
  for (let round = 0; round < 100; round++) {
    const text = mutate(mutate(sample));
    const { module, diagnostics } = parseText(text);
    const stray = diagnostics.filter(
      ({ span }) => !(0 <= span.start && span.start <= span.end && span.end <= text.length),
    );
    expect(stray).toEqual([]);
    if (diagnostics.length === 0) expect(JSON.stringify(module)).not.toContain('"kind":"invalid');
  }
});
