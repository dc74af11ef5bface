import { expect, test } from "@jest/globals";
import { parseProgram } from "../../ir/parse.ts";
import { verifyProgram } from "../../ir/verify.ts";

const TYPES = "type List boxed = Nil | Cons(i32, List)\ntype Wide boxed = Wide(i64, List)\n";

/** In these cases `;` separates lines. */
function verify(text) {
  verifyProgram(parseProgram(TYPES + text.replaceAll(";", "\n").replace("{", "{\n").replace(/}$/, "\n}")));
}

test.each([
  ["fn f(a: i32, b: i64) { c: i32 = add a, b; return }", "the operands are (i32, i64), but must be (i32, i32)"],
  ["fn f(a: f64) { c: f64 = rem a, a; return }", "f64 lacks this operator"],
  ["fn f() { c: u8 = const 256; return }", "256 is no u8"],
  ["fn f() -> i32 { return }", "must be (i32)"],
  ["fn f(a: List) { b: i32 = field 0.0 a; return }", "there is no such field"],
  ["fn f() { call g(); return }", "there is no such function"],
  ["fn f(a: List) { drop a; return }", "not counted yet"],
  ["fn f(&a: List) { c: fn() -> () = closure f(a); return }", "cannot borrow"],
  ["fn f(c: bool) -> bool { branch c, a, b; a:; x: bool = not c; jump b; b:; return x }", "not defined on every path"],
  ["fn f(c: bool) { c: bool = not c; return }", "defined twice"],
  ["fn f(c: bool) { branch c, a, b; a:; jump b; b:; jump a }", "second entry"],
  ["fn f(c: bool) { branch c, a, a; a(x: i32):; return }", "has parameters"],
  ["fn f(a: [i32], i: i32) -> [i32] { h: [i32], x: i32 = array_take a, i; return h }", "has a hole"],
  ["counted; fn f(a: List) { return }", "v0 is never released"],
  ["counted; fn f(a: List) -> List, List { return a, a }", "consumed without a reference"],
  ["counted; fn f(&a: List) -> List { return a }", "consumed without a reference"],
  ["counted; fn f(a: List) { t: List = field 1.1 a; drop a; x: i32 = tag t; return }", "used after its release"],
  ["counted; fn f(a: [u8], i: i32) -> [u8] { b: [u8] = array_append a, a, i, i; return b }", "used after its release"],
  ["counted; fn f(a: List, c: bool) { branch c, x, y; x:; drop a; jump y; y:; return }", "on another way"],
  ["counted; fn f(&a: List) { jump x; x:; dup a; jump x }", "on another way"],
  ["counted; fn f(&a: List) { n: List = make 0(); tail_call f(n) }", "never released"],
  ["counted; fn f(a: List) { t: List = field 1.1 a; open 1 [1, 1] a, t, t; return }", "kept twice"],
  ["counted; fn f(a: List, b: List) { open 1 [1] a, b; return }", "not that field"],
  [
    "counted; fn f(a: List, n: i64, b: List) -> Wide { t: token = open 1 [] a; w: Wide = remake 0(t, n, b); return w }",
    "another shape",
  ],
])("rejects %s", (text, message) => {
  expect(() => verify(text)).toThrow(message);
});

test.each([
  "fn f() { return; nowhere:; x: i32 = add x, missing; return x }",
  "counted; fn f(a: List) -> List { t: List = field 1.1 a; dup t; drop a; return t }",
  "counted; fn f(a: List, &m: [u8], at: i32) { panic m, at }",
  "counted; fn f(&a: List) { jump walk(a); walk(b: List):; t: List = field 1.1 b; jump walk(t) }",
])("accepts %s", (text) => {
  expect(() => verify(text)).not.toThrow();
});

test("an error names the function, block and instruction", () => {
  expect(() => verify("fn f(v0: f32) { v1: f32 = not v0; return }")).toThrow("in f, block0, at `v1: f32 = not v0`");
});
