import { beforeAll, expect, test } from "@jest/globals";
import { buildSource, runWasm } from "../support/run.ts";

const NEGATIVE_COUNT = "cannot take or drop a negative number of items";
const BAD_STEP = "the step of a range must be positive; to count down, use reversed()";

const PANICS = [
  ["Array.filled(-1, 0)", "an array cannot have a negative length"],
  ["Array.from_fn(i32.MIN, i => i)", "an array cannot have a negative length"],
  ["xs.slice(2, 1)", "slice 2..1 ends before it starts"],
  ["xs.slice(-1, 1)", "slice -1..1 is out of range for length 3"],
  ["xs.slice(0, 4)", "slice 0..4 is out of range for length 3"],
  ["xs.insert(4, 0)", "cannot insert at index 4 of an array of length 3"],
  ["xs.insert(-1, 0)", "cannot insert at index -1 of an array of length 3"],
  ["xs.remove(3)", "index 3 is out of range for length 3"],
  ["xs.swap(0, -1)", "index -1 is out of range for length 3"],
  ["xs.updated(3, 0)", "index 3 is out of range for length 3"],
  ["xs.take(-1)", NEGATIVE_COUNT],
  ["xs.split_at(-1)", NEGATIVE_COUNT],
  ["xs.iter().drop(-1)", NEGATIVE_COUNT],
  ["List.of(1).drop(-1)", NEGATIVE_COUNT],
  ["LazyList.of(1).drop(-1)", NEGATIVE_COUNT],
  ["(0..5).step(0)", BAD_STEP],
  ["(5..0).step(-1)", BAD_STEP],
  ['map["b\\n"]', 'the map has no key "b\\n"'],
  ['map["b"] += 1', 'the map has no key "b"'],
  ["[1: 1][-2]", "the map has no key -2"],
  ["[(1, 2): 1][(2, 1)]", "the map has no such key"],
  ["TreeMap.of((1, 1))[2]", "the map has no key 2"],
  ["deque[1]", "index 1 is out of range for length 1"],
  ["deque[-1] = 0", "index -1 is out of range for length 1"],
  ["Vector.of(1).updated(1, 0)", "index 1 is out of range for length 1"],
  ["IndexMut.take(mut deque, 0); deque.first()", "this item was moved out by IndexMut.take, and was not set again"],
];

const HEADER = `import { Deque, LazyList, TreeMap, Vector } from "std/collections"
import { args } from "std/io"
fn main() {
  let mut xs = [1, 2, 3]
  let mut map = ["a": 1]
  let mut deque = Deque.of(1)
  match args()[0] {`;

let wasm;

beforeAll(async () => {
  const arms = PANICS.map(([code], index) => `"${index}" => { ${code} }`);
  const source = [HEADER, ...arms, "_ => {} } }"].join("\n");
  ({ wasm } = await buildSource(source, { mode: "release", purpose: "run" }));
});

test.each(PANICS.map((each, index) => [...each, index]))("%s panics at its own line", (_, message, index) => {
  const { code, stderr } = runWasm(wasm, { args: [`${index}`] });
  expect(code).toBe(101);
  expect(stderr).toContain(`${message}\n  at main.sor:${HEADER.split("\n").length + index + 1}:`);
});
