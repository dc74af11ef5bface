import { expect, test } from "@jest/globals";
import { edit } from "../editor.ts";

const LIB = `
pub opaque record Stack(items: [i32])
impl Stack { pub fn new() -> Stack { Stack([]) }; pub fn top(self) -> i32 { 0 }; fn secret(self) {} }
pub const FOOT = 0.3
fn hidden() {}
`;
const ITEMS = `import * as lib from "./lib"
record Point(x: f64, y: f64)
impl Point { const ZERO = 0; fn origin() -> Point { Point(0.0, 0.0) }; fn norm(self) -> f64 { 0.0 } }
record Entity(inline at: Point, name: str)
trait Shape { fn area(self) -> f64; fn big(self) -> bool { true } }
impl Shape for Point { fn area(self) -> f64 { 0.0 } }
enum Color { Red, Green }
impl Color { fn parse(s: str) -> Color { Red }; fn hex(self) -> str { "" } }
`;
const OF_POINT = "x y norm area big copy show -origin -name -println -ZERO -let";

/** `names` must be offered, and those with a `-` must not. */
function expectOffered(text, names) {
  const labels = edit({ "main.sor": text, "lib.sor": LIB })
    .ask("completion")
    .map(({ label }) => label);
  const offered = names.split(" ").map((name) => name.replace("-", ""));
  expect(offered.map((name) => (labels.includes(name) ? name : `-${name}`)).join(" ")).toBe(names);
  expect(labels).toEqual([...new Set(labels)]);
}

test.each([
  ["p.¦", OF_POINT],
  ["p.no¦", OF_POINT],
  ["p.¦norm()", OF_POINT],
  ["p.¦\n  let a = 1", OF_POINT],
  ["p.¦\n  println(1)", OF_POINT],
  ["p\n    .¦\n  p", OF_POINT],
  ["p.in¦", OF_POINT],
  ["println(p.¦", OF_POINT],
  ["println([1, (p.¦\n  let a = 1", OF_POINT],
  ["Point(p.¦, 1.0)", OF_POINT],
  ["if p.¦\n  let a = 1", OF_POINT],
  ["if p.¦ {", OF_POINT],
  ["for a in p.¦", OF_POINT],
  ["match p.¦", OF_POINT],
  ["while true {\n    if true {\n      p.¦", OF_POINT],
  ["match 1 {\n    0 => p.¦\n    _ => 1\n  }", OF_POINT],
  ['println(f"😀 {p.¦}")', OF_POINT],
  ['println(f"{p.¦")', OF_POINT],
  ['println(f"{p.¦', OF_POINT],
  ["let a = = 3 +\n  let b: = [\n  p.¦\n  else ) fn", OF_POINT],
  ["p.\n  p.¦\n  p.", OF_POINT],
  ["[p].map(q => q.¦", OF_POINT],
  ["[p].map(_.¦)", OF_POINT],
  ["[p].map(q => {\n    q.¦\n  })", OF_POINT],
  ["let mut ps = []\n  ps[0].¦\n  ps.push(p)", OF_POINT],
  ["unknown(1, p.¦", OF_POINT],
  ['Entity(p, "").¦', "at name x norm area -origin"],
  ["(1, true).¦", "0 1 -2 -copy"],
  ["(a = 1, b = 2).¦", "a b"],
  ["[1].¦", "len push map sum -x"],
  ['"".¦', "len chars -push_back -norm"],
  ["let n = 1\n  n.¦", "abs -len"],
  ["(0..3).¦", "map filter"],
  ["s.¦", "area big -x -norm"],
  ["lib.Stack.new().¦", "top -items -secret -new -copy"],
  ["lib.¦", "Stack FOOT -hidden -Point"],
  ["let a: lib.¦", "Stack -hidden"],
  ["lib.Stack.¦", "new -secret"],
  ["Point.¦", "origin ZERO -x"],
  ["Color.¦", "Red Green parse -hex"],
  ["Red.¦", "hex -parse"],
  ["match Red {\n    Color.¦\n  }", "Red Green"],
  ["Shape.¦", "area big"],
  [
    "let early = 1\n  { let inner = 1 }\n  ¦\n  let late = 1",
    "early p s Point Red Some println lib S let -inner -late -x",
  ],
  ["let total = 1\n  println(to¦", "total"],
  ["let a: ¦", "Point i32 S Option lib -println -p -Red -let"],
])("completes %j", (body, names) => {
  expectOffered(`${ITEMS}fn f<S: Shape>(p: Point, s: S) {\n  ${body}\n}\nfn after() {}\n`, names);
});

test.each([
  ["fn f(p: Point) {\n  p.¦", OF_POINT],
  ["fn f(p: Point) {\np.¦\nfn g() {}", OF_POINT],
  ["fn broken( {\nfn f(p: Point) { p.¦ }", OF_POINT],
  ["impl Point {\n  fn f(self) {\n    self.¦\n  fn g(self) {}\n}", OF_POINT],
  ["impl Point {\n  fn f(self) {\n    self.¦", OF_POINT],
  ['mod m {\n  test "t" {\n    Point.origin().¦\n  }\n}', OF_POINT],
  ["const A = Point.origin().¦\nfn g() {}", OF_POINT],
  ["fn f(p: Point) {\r\n  p.¦\r\n}\r\n", OF_POINT],
  ["fn f(p: Po¦) {}", "Point"],
  ['import { ¦ } from "./lib"', "Stack FOOT -hidden"],
  ["pub re¦", "record fn -let"],
])("completes among items %j", (text, names) => expectOffered(ITEMS + text, names));

test.each(["// p.¦", '"p.¦"', "1.¦", "nothing.¦", "let a¦"])("offers nothing in %j", (body) => {
  expect(edit(`fn f(p: str) {\n  ${body}\n}`).ask("completion")).toEqual([]);
});

test("an item has a kind, a signature and its documentation", () => {
  const items = edit("record R\nimpl R {\n/// Says.\nfn say(self) -> str { self.¦ } }").ask("completion");
  expect(items.find(({ label }) => label === "say")).toMatchObject({
    kind: 2,
    detail: "fn say(self) -> str",
    documentation: { value: "Says." },
  });
});
