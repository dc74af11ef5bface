import { expect, test } from "@jest/globals";
import { interpretSource, runSource } from "../support/run.ts";

const IMPORT = 'import * from "std/simd"\n';

test.each([
  ["f32x4.load([1, 2, 3, 4, 5], 2)", "4 lanes at index 2 are out of range for length 5"],
  ["f64x2.load([1, 2], -1)", "2 lanes at index -1 are out of range for length 2"],
  ["u8x16.load([1], i32.MAX)", "16 lanes at index 2147483647 are out of range for length 1"],
  [
    "{ let mut xs = [1, 2, 3]; i32x4.splat(1).store(mut xs, 0); xs }",
    "4 lanes at index 0 are out of range for length 3",
  ],
  ["i16x8.splat(1).lane(8)", "lane 8 is out of range for 8 lanes"],
  ["i32x4.splat(1).with_lane(-1, 0)", "lane -1 is out of range for 4 lanes"],
])("%s panics", async (expression, message) => {
  const source = `${IMPORT}fn main() { println(${expression}) }`;
  const result = await runSource(source);
  expect(result).toMatchObject({ code: 101, stderr: expect.stringContaining(`panic: ${message}\n  at main.sor:2:`) });
  expect(interpretSource(source)).toEqual(result);
});
