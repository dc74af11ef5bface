import { expect, test } from "@jest/globals";
import { parseProgram } from "../../ir/parse.ts";
import { printProgram } from "../../ir/print.ts";

const EVERYTHING = String.raw`counted
type "List<i32>" recursive boxed = Nil | "::"(i32, "List<i32>")
type never
type "i32" = "NaN"(fn(i32, [u8]) -> (), ref weak "i32", token)
global "a \"b\"\n": "List<i32>"
import read = wasi.fd_read(value i32, mut_vector [u8], out_u32 u32) -> i32
export add = "f }"
main main

fn "f }"(v0: i32, &v1: "List<i32>") -> i32, [u8] inline {
  v2: f64 = const -0
  v3: u64 = const 18446744073709551615
  v4: [f64] = const_array [NaN, -Infinity, 1e+21, 0.5]
  v5: i32 = site "a b.sor":3:14
  v6: i32 = field 1.10 v1
  v7: token = open 1 [0, 1] v1, v6, v6
  v8: "List<i32>" = remake 1(v7, v6, v1)
  v9: i32 = add v0, v0
  v10: i32, v11: [u8] = call "f }"(v0, v1)
  write stderr v11
  global_set "a \"b\"\n" v8
  switch v9, [-1: block1, 2: block2], block3
block1:
  jump block4(v0)
block2:
  branch v0, block1, block3
block3:
  tail_call main()
block4(v20: i32):
  return v20, v11
}
`;

test("printing what was parsed gives the same text", () => {
  expect(printProgram(parseProgram(EVERYTHING))).toBe(EVERYTHING);
});

test("values and blocks may have names, and bytes may be a string", () => {
  const text = `fn f(v0: i32) -> [u8] { // a comment
      jump done
    done:
      text: [u8] = const_array "é"
      return text
    }`;
  expect(printProgram(parseProgram(text))).toBe(
    "fn f(v0: i32) -> [u8] {\n  jump block1\nblock1:\n  v1: [u8] = const_array [195, 169]\n  return v1\n}\n",
  );
});

test.each([
  ["fn f(x: Point) {\n return\n}", "line 1: there is no type Point"],
  ["fn f() {\n frob\n}", "line 2: there is no operation frob"],
  ["fn f() {\n jump away\n}", "f has no away"],
  ["fn f() {\n return", "found the end"],
  ["type A\ntype A", "A is defined twice"],
])("bad text names its fault: %j", (text, message) => {
  expect(() => parseProgram(text)).toThrow(message);
});
