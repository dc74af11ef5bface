import { describe, expect, test } from "@jest/globals";
import { documentOf, edit } from "../editor.ts";

const SHAPES = `
/// A place.
record Point(
  /// Across.
  x: f64, y: f64 = 0.0)
enum Tree<T> {
  /// Nothing.
  Leaf
  Node(value: T)
}
/// Has an area.
trait Shape {
  /// In square metres.
  fn area(self) -> f64
}
impl Shape for Point { fn area(self) -> f64 { 0.0 } }
/// Twice \`n\`.
fn double(n: i32) -> i32 { n * 2 }
const LIMIT = 10 * 10
`;

describe("hover", () => {
  test.each([
    ["let mut x¦s = []; xs.push(1u8)", "let mut xs: [u8]"],
    ["let n = 1; n¦ + 2i64", "let n: i64"],
    ["lazy let d = 1.5; ¦d", "lazy let d: f64"],
    ['["a"].map(¦s => s.len())', "s: str"],
    ['for (i, ¦c) in "ab".chars().enumerate() {}', "let c: char"],
    ["dou¦ble(1)", "fn double(n: i32) -> i32", "Twice `n`."],
    ["double(¦n = 1)", "n: i32"],
    ["Point(1.0).¦x", "Point\nx: f64", "Across."],
    ["Point(¦x = 1.0)", "Point\nx: f64", "Across."],
    ["let t: Tree<str> = Le¦af", "enum Tree<T>\nLeaf", "Nothing."],
    ['let Node(val¦ue = v) = Node("a") else { return }', "Node\nvalue: str"],
    ["let p: Poi¦nt", "record Point(x: f64, y: f64 = 0.0)", "A place."],
    ["let s: dyn Sha¦pe", "trait Shape", "Has an area."],
    ["Point(1.0).ar¦ea()", "impl Shape for Point\nfn area(self) -> f64", "In square metres."],
    ["LIM¦IT", "const LIMIT: i32 = 10 * 10"],
    ["(a = 1, b = true).¦b", "b: bool"],
    ['let 𝓍é = "😀"; f"😀{𝓍¦é}"', "let 𝓍é: str"],
    // Half-typed code.
    ["let p = Point(1.0)\n  p.\n  let ¦q = p.x", "let q: f64"],
    ["let p = Point(1.0)\n  double(p.¦x\n  let q = 1", "Point\nx: f64", "Across."],
    ["let a = ) 1 $\n  let ¦b = true", "let b: bool"],
    ["if true {\n    let ¦b = true\n  let c = 1", "let b: bool"],
    ['let s = "abc\n  let ¦b = s', "let b: str"],
    ["let a =\n  let ¦b = 'c'", "let b: char"],
    ["match 1 {\n    0\n    ¦n => n\n  }", "let n: i32"],
    ["for\n  while\n  let\n  let ¦b = true", "let b: bool"],
  ])("%j", (...[body, code, doc]) => {
    const { contents } = edit(`${SHAPES}fn main() {\n  ${body}\n}\n`).ask("hover");
    expect(contents.value).toBe(`\`\`\`sorrel\n${code}\n\`\`\`${doc ? `\n\n${doc}` : ""}`);
  });

  test("shows the library's documentation", () => {
    expect(edit("fn main() { [1].pu¦sh(2) }").ask("hover").contents.value).toMatch(/impl \[T\]\nfn push\(mut self/);
    expect(edit("fn main() { prin¦tln(2) }").ask("hover").contents.value).toMatch(/fn println.*\n```\n\n\w/);
  });

  test.each(["fn main() { // ma¦in\n}", 'fn main() { "ma¦in" }', "fn main() { unkn¦own }", "¦"])(
    "says nothing in %j",
    (text) => expect(edit(text).ask("hover")).toBeNull(),
  );
});

describe("definition", () => {
  test.each([
    "fn main() { let a = 1; let «a» = a + 1; ¦a }",
    "fn main() { let «a» = 1; let a = ¦a + 1; a }",
    "fn main() { fn «f»() {}; ¦f() }",
    "record P(«x»: i32)\nrecord E(inline p: P)\nfn f(e: E) -> i32 { e.¦x }",
    "record M(«f64»)\nfn f(m: M) -> f64 { m.¦0 }",
    "record «P»\nimpl P { fn new() -> Se¦lf { P } }",
    "trait T { fn f(self) }\nimpl T for i32 { fn «f»(self) {} }\nfn main() { 1.¦f() }",
    "trait T { fn «f»(self) }\nimpl<A> T for A { fn f(self) {} }\nfn g<B: T>(b: B) { b.¦f() }",
    "trait T { fn «f»(self) }\nimpl T for i32 { fn ¦f(self) {} }",
    "record V\nimpl V { infix «+»(self, other: V) -> V { V } }\nfn main() { V ¦+ V }",
    "\ufeffconst «A» = 1\r\nfn main() {\r\n  ¦A\r\n}",
    "\ufefffn f(«é»: str) -> str { /* 😀 */ ¦é }",
    { "main.sor": 'import { a as b } from "./ö ü"\nfn main() { ¦b() }', "ö ü.sor": "\r\n/* 😀 */ pub fn «a»() {}" },
    {
      "main.sor": 'import { same } from "./m"\n#same fn f(«n»: i32) -> i32 { ¦n }',
      "m.sor":
        'import * from "std/syntax"\npub macro fn same(item: Item) -> Tokens { quote { mod m { $(item.tokens) } } }',
    },
    { "main.sor": 'import * from "./l¦ib"', "lib.sor": "«»pub fn a() {}" },
    {
      "main.sor": 'import * as geo from "geo"\nfn main() { geo.¦dist() }',
      "node_modules/geo/package.json": '{ "sorrel": "index.sor" }',
      "node_modules/geo/index.sor": "pub fn «dist»() {}",
    },
  ])("%j", (files) => {
    const { ask, mark, expected } = edit(files);
    expect(mark([ask("definition")])).toEqual(expected);
  });

  test("leads into a copy of the library, which can be explored in turn", () => {
    const { ask, textOf, buffers } = edit("fn main() { Some(1).unw¦rap() }");
    const { uri, range } = ask("definition");
    const text = textOf(uri);
    expect(documentOf(text).getText(range)).toBe("unwrap");
    buffers.set(uri, text);
    expect(ask("diagnostics", { uri })).toEqual([]);
    const position = documentOf(text).positionAt(text.indexOf("panic(", documentOf(text).offsetAt(range.end)));
    const next = ask("definition", { textDocument: { uri }, position });
    expect(documentOf(textOf(next.uri)).getText(next.range)).toBe("panic");
    expect(() => ask("prepareRename", { textDocument: { uri }, position: range.start })).toThrow("standard library");
  });
});

describe("references", () => {
  test("include aliases, and closed files that import through others", () => {
    const { ask, mark, expected } = edit({
      "lib.sor": "pub fn «¦a»() {}",
      "mid.sor": 'pub import { «a» as «b» } from "./lib"',
      "deep/top.sor": 'import * from "../mid"\nfn main() { «b»() }',
      "other.sor": "fn a() { a() }",
    });
    expect(mark(ask("references", { context: { includeDeclaration: true } }))).toEqual(expected);
  });

  test("can leave out the declaration", () => {
    const { ask, mark, expected } = edit("fn f(¦n: i32) -> i32 { «n» + f(«n» = 1) }");
    expect(mark(ask("references", { context: { includeDeclaration: false } }))).toEqual(expected);
  });

  test("find a library item in the workspace", () => {
    const { ask, mark, expected } = edit({
      "main.sor": "fn f() { «¦println»(1) }",
      "b.sor": "fn f() { «println»(2) }",
    });
    expect(mark(ask("references"))).toEqual(expected);
  });

  test("are highlighted within the file", () => {
    const { ask, mark, expected, uriOf } = edit("fn f(«n»: i32) -> i32 { «¦n» + { let n = 1; n } }");
    expect(mark(ask("highlights").map(({ range }) => ({ uri: uriOf("main.sor"), range })))).toEqual(expected);
  });
});
