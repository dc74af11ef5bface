/** What the loop passes make of ordinary source: each function must have a loop that is free of tests. */
import { expect, test } from "@jest/globals";
import { lowerToIr } from "../../driver/pipeline.ts";
import { findLoops, reversePostorder } from "../../ir/cfg.ts";
import { testsUniqueness } from "../../ir/operations.ts";
import { open, render } from "../support/run.ts";

const SLOW = ["check_index", "array_len", "array_push", "dup", "drop"];

/** The innermost loops that touch an array, in a function with that body. */
function loopsOf(body) {
  const source = `record Point(x: f64, y: f64)
    extern fn size() -> i32
    fn work(mut a: [i32], b: [i32], bytes: [u8], mut grid: [[f64]], mut points: [Point], n: i32) -> i32 { ${body} }
    fn main() -> i32 {
      let mut a = Array.filled(size(), 1)
      let mut grid = Array.filled(size(), Array.filled(size(), 1.0))
      let mut points = Array.filled(size(), Point(1.0, 2.0))
      let (b, bytes) = (a, Array.filled(size(), 1u8))
      work(mut a, b, bytes, mut grid, mut points, size()) + a.len() + grid.len() + points.len()
    }`;
  const { program, diagnostics } = lowerToIr(...open(source), { mode: "release", purpose: "run", verify: true });
  if (!program) throw new Error(render(diagnostics));
  const func = program.functions.get("work");
  const { innermost, enclosing } = findLoops(func, reversePostorder(func));
  const headers = [...new Set(innermost)].filter((header) => header !== undefined);
  return headers
    .filter((header) => !headers.some((inner) => enclosing[inner] === header))
    .map((header) => func.blocks.flatMap((block, id) => (innermost[id] === header ? block.instructions : [])))
    .filter((instructions) => instructions.some(({ op }) => op.startsWith("array_")));
}

const isFree = (loop) => loop.every((each) => !SLOW.includes(each.op) && (!testsUniqueness(each) || each.unique));
const hasVectors = (loop) => loop.some(({ op }) => op === "array_load" || op === "array_store");

test.each([
  ["a field of each element", "for i in 0..n { points[i].x += points[i].y }; 0"],
  ["a stepped range", "for i in (n * n..1000).step(n) { a[i] = 0 }; 0"],
  ["a reversed range", "for i in (1..n).reversed() { a[i] = a[i - 1] }; 0"],
  ["two counters", "let (mut i, mut j) = (0, n); while i < j { a.swap(i, j); i += 1; j -= 1 }; 0"],
  ["a table", "for j in 1..n { grid[n][j] = grid[n - 1][j] + grid[n][j - 1] }; 0"],
  ["a column", "let mut sum = 0; for k in 0..n { sum += b[k * n + 3] }; sum"],
  ["an insertion", "let mut j = n; while j > 0 && a[j - 1] > n { a[j] = a[j - 1]; j -= 1 }; j"],
])("%s has a loop without tests", (_, body) => {
  expect(loopsOf(body).some(isFree)).toBe(true);
});

test.each([
  ["a stencil", "for i in 1..n { a[i] = (bytes[i - 1] as i32 + bytes[i + 1] as i32) / 3 }; 0"],
  ["a row", "for j in 0..n { grid[n][j] *= 2.0 }; 0"],
  ["pushes", "for x in b { a.push(x * 2) }; 0"],
  ["a maximum", "let mut most = 0; for i in 0..=n { most = max(most, b[i]) }; most"],
  ["a count", "let mut count = 0; for byte in bytes { if byte == 10 { count += 1 } }; count"],
])("%s becomes vectors", (_, body) => {
  expect(loopsOf(body).filter(hasVectors).some(isFree)).toBe(true);
});

test.each([
  ["a prefix sum", "for i in 1..n { a[i] += a[i - 1] }; 0"],
  ["a sum of floats", "let mut sum = 0.0; for x in grid[0] { sum += x }; sum as i32"],
])("%s keeps its order", (_, body) => {
  const loops = loopsOf(body);
  expect(loops.length > 0 && !loops.some(hasVectors)).toBe(true);
});
