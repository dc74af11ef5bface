import { expect, test } from "@jest/globals";
import { edit, locationsOf } from "../editor.ts";

const TWICE =
  'import { Tokens } from "std/syntax"\npub macro fn twice(input: Tokens) -> Tokens { quote { { let v = $input; v + v } } }';

test.each([
  'fn main() { let «¦a» = 1; println(f"a {«a»:4} {«a» + 1}"); let a = "a" /* a */; a }',
  "fn f(r: Result<i32, i32>) -> i32 { match r { Ok(«v») | Err(«v») => «¦v» } }",
  "fn f(xs: [i32]) -> [i32] { match xs { [_, ...«rest»] => «¦rest», rest => rest } }",
  "fn f(xs: [i32]) -> [i32] { do { «x» <- xs if «x» > 1; yield «¦x» } }",
  "fn f(«¦w»: i32, h: i32 = «w») -> i32 { «w» * f(«w» = h) }",
  "fn main() { «outer»: for _ in 0..2 { loop { continue «¦outer» } }; outer: loop { break outer } }",
  "fn f<«T»: Eq>(a: «¦T», b: [«T»]) -> «T» { let c: «T» = a; c }\nfn g<T>(a: T) {}",
  "record B<«¦T»>(a: «T»)\nimpl<T> B<T> {}",
  `record P(«¦x»: i32, y: i32 = «x»)\nrecord E(inline p: P)\nrecord Q(x: i32)
   fn f(p: P, e: E) -> i32 { let P(«x» = x, ...) = p.copy(«x» = 1); x + P(«x» = 2).«x» + e.«x» + Q(1).x }`,
  "record H<T>(«f»: (T) -> T)\nfn g(h: H<i32>) -> i32 { h.«¦f»(1) }",
  "enum E { «A»(n: i32), B }\nenum F { A }\nfn f(e: E) -> E { match e { «¦A»(_) => E.«A»(1), B => «A»(2) } }",
  "record «P»(x: i32)\nimpl «P» { fn new() -> Self { «¦P»(1) } }\ntype Ps = [«P»]\nfn f(p: «P») { let «P»(x) = p }",
  `trait T { fn «go»(self); fn two(self) { self.«go»() } }\ntrait U: T { fn «go»(self) {} }
   record A\nimpl T for A { fn «¦go»(self) {} }\nrecord B\nimpl B { fn go(self) {} }
   fn f(d: dyn T) { d.«go»(); A.«go»(); T.«go»(A); B.go() }`,
  "trait «T» {}\ntrait U: «T» {}\nimpl «T» for i32 {}\nfn f<A: «¦T»>(a: dyn «T») {}",
  "const «MAX» = 3\nfn f(n: i32) -> bool { match n { «MAX» => true, 0..«¦MAX» => true, _ => false } }",
  "fn «half»(n: i32) -> Option<i32> { None }\nfn f() { if let «¦half»(k) = 4 {} }",
  "mod «units» { pub const FOOT = 1; pub record R }\nfn f(r: «units».R) -> i32 { «¦units».FOOT }",
  "fn main() { let «caf\u00e9» = 1; «¦cafe\u0301» }",
  "\ufefffn «f»() { /* 😀 */ «¦f»() }\r\nfn g() {\r\n  «f»()\r\n}\r\n",
  "fn main() {\n  let «¦a» = [1]\n  «a».\n  println(«a»[0]\n  «a»\n}",
  'import { read_line as «ask» } from "std/io"\nfn main() { «¦ask»() }',
  {
    "lib.sor": "pub fn «¦dist»() {}",
    "a.sor": 'import { «dist» as d } from "./lib"\nfn f() { d() }',
    "é ü/b.sor": '\ufeff\r\nimport * as lib from "../lib"\r\nfn f() { lib.«dist»() }',
    "c.sor": 'pub import { «dist» } from "./lib"',
    "d.sor": 'import * from "./c"\ntest "t" { «dist»() }',
  },
  {
    "lib.sor": "pub fn dist() {}",
    "a.sor": 'import { dist as «d» } from "./lib"\nfn f() { «¦d»() }',
    "b.sor": 'import { dist as d } from "./lib"\nfn f() { d() }',
  },
  {
    "lib.sor": "pub fn dist() {}",
    "a.sor": 'pub import { dist as «d» } from "./lib"',
    "b.sor": 'import { «d» } from "./a"\nfn f() { «¦d»() }',
  },
  { "lib.sor": "pub record R", "main.sor": 'import * as «lib» from "./lib"\nfn f() -> «lib».R { «¦lib».R }' },
  {
    "lib.sor": "pub trait T { fn «go»(self) }",
    "a.sor": 'import { T } from "./lib"\nrecord A\nimpl T for A { fn «¦go»(self) {} }',
    "b.sor": 'import { T } from "./lib"\nrecord B\nimpl T for B { fn «go»(self) {} }',
  },
  { "m.sor": TWICE, "main.sor": 'import { twice } from "./m"\nfn f(«v»: i32) -> i32 { @twice(«¦v» + 1) }' },
  { "m.sor": TWICE.replace("twice", "«twice»"), "main.sor": 'import { «twice» } from "./m"\nconst A = @«¦twice»(1)' },
])("renames %j", (files) => {
  const { ask, mark, expected } = edit(files);
  const newName = /^\p{Lu}/u.test(ask("prepareRename").placeholder) ? "Größer" : "größer";
  expect(mark(locationsOf(ask("rename", { newName })))).toEqual(expected);
});

test.each([
  ["fn ¦f() {}", "2x", "is not a name"],
  ["fn ¦f() {}", "a b", "is not a name"],
  ["fn ¦f() {}", "", "is not a name"],
  ["fn ¦f() {}", "_", "is not a name"],
  ["fn ¦f() {}", "match", "reserved word"],
  ["record ¦R", "r", "must start in upper case"],
  ["fn f() { let ¦a = 1 }", "A", "must not start in upper case"],
  ["fn f() { ¦1 }", "a", "no name here"],
  ["fn f(a: ¦i32) {}", "a", "part of the language"],
  ["record R\nimpl R { fn f(¦self) {} }", "a", "part of the language"],
  ["fn f() { (a = 1, b = 2).¦a }", "c", "tuple's fields"],
  ["fn f() { ¦println(1) }", "say", "standard library"],
  ['record R\nimpl Show for R { fn ¦show(self) -> str { "" } }', "say", "standard library"],
  ["fn ¦f() {}\nfn g() {}", "g", "`g` is already defined"],
  ["record R(¦a: i32, b: i32)", "b", "already a field named `b`"],
  ["fn f(¦a: i32, b: i32) {}", "b", "already a parameter named `b`"],
  ["fn f() -> i32 {\n let a = 1\n let ¦b = 2\n a + b }", "a", "change what `a` refers to on line 4 of main.sor"],
  ["fn f() -> i32 { let ¦a = 1; let b = 2; a + b }", "b", "change what `a` refers to"],
  ["fn ¦f(n: i32) {}\nfn g() { println(1) }", "println", "change what `println` refers to"],
  ["fn f() { a: loop { ¦b: loop { break a } } }", "a", "change what `a` refers to"],
  ["record R\nfn f<¦T>(a: T, b: R) {}", "R", "change what `R` refers to"],
  ['impl str { fn ¦size(self) -> i32 { 0 } }\nconst N = "".len()', "len", "change what `len` refers to"],
  [
    "record R\nimpl R { fn ¦iter(self) -> Range<i32> { 0..1 } }\nfn f() { for _ in R {} }",
    "all",
    "would cause an error",
  ],
  ["fn ¦f() {}\nfn g(a: = f()) {}", "h", "syntax error hides what `f` means on line 2"],
  [
    { "lib.sor": "pub fn ¦a(n: i32) {}", "main.sor": 'import * from "./lib"\nfn main() { println(1) }' },
    "println",
    "line 2 of main.sor",
  ],
  [
    'import { Tokens } from "std/syntax"\npub fn ¦help() {}\npub macro fn m(input: Tokens) -> Tokens { quote { help() } }',
    "aid",
    "also in a `quote` on line 3",
  ],
  [
    {
      "main.sor": 'import { dist } from "geo"\nfn main() { ¦dist() }',
      "node_modules/geo/package.json": '{ "sorrel": "index.sor" }',
      "node_modules/geo/index.sor": "pub fn dist() {}",
    },
    "far",
    "installed package",
  ],
])("refuses %j as %j", (files, newName, message) => {
  expect(() => edit(files).ask("rename", { newName })).toThrow(message);
});

test("allows a name that is taken where nothing is captured, and errors that were already there", () => {
  const { ask, mark, expected } = edit("fn f() -> i32 { let a = 1; let «¦long» = a; let c: str = «long»; «long» }");
  expect(mark(locationsOf(ask("rename", { newName: "a" })))).toEqual(expected);
});
