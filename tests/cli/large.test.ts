/** Big but ordinary programs compile, on the command's deep stack. */
import { statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { project, sorrel } from "../support/cli.ts";

const times = (count, text, separator = "\n") => Array.from({ length: count }, (_, i) => text(i)).join(separator);
const elseIfs = (count) =>
  `fn choose(a: i32, b: str) -> i32 { ${times(count, (i) => `if a == ${i} && b == "k${i}" { ${i} }`, " else ")} else { -1 } }`;

test("long literals, sums, matches, chains and bodies", () => {
  const source = `
    fn arm(n: i32) -> i32 { match n {\n${times(2000, (i) => `${i * 3} => ${i}`)}\n_ => -1 } }
    ${elseIfs(500)}
    fn next(n: i32) -> i32 { n + 1 }
    fn body() -> i32 {\nlet mut xs = [0]\n${times(1000, (i) => `xs.push(xs[${i}] + 1)`)}\nxs[1000] }
    fn wide() -> i32 { match (${times(24, (i) => i > 21, ", ")}) {
      ${times(12, (i) => `(${times(24, (j) => (j >> 1 === i ? "true" : "_"), ", ")}) => ${i}`)}
      _ => -1
    } }
    fn main() {
      let x = 1
      println([${times(50_000, (i) => i % 7, ", ")}].sum())
      println(${times(5000, () => "x", " + ")})
      println((arm(5997), choose(499, "k499"), body(), wide(), ${"next(".repeat(200)}0${")".repeat(200)}))
    }`;
  expect(sorrel(project({ "a.sor": source }), ["run", "a.sor"])).toEqual({
    code: 0,
    stdout: "149997\n5000\n(1999, 499, 1000, 11, 200)\n",
    stderr: "",
  });
});

test("the code of an `else if a && b` chain is linear in its length", () => {
  const folder = project({ "a.sor": `export ${elseIfs(60)}` });
  expect(sorrel(folder, ["build", "a.sor"]).code).toBe(0);
  expect(statSync(join(folder, "dist/a.wasm")).size).toBeLessThan(60 * 150);
});

test("a count holds more references than 24 bits would, and memory that runs out is a panic", () => {
  const source = `fn main() {
    let shared = [f"{1}"]
    let mut all = Array.filled(17_000_000, shared)
    all[5].push("2")
    println((all[5], all[16_999_999], shared))
    println(Array.filled(600_000_000, 0i64)[all.len()])
  }`;
  expect(sorrel(project({ "a.sor": source }), ["run", "a.sor"])).toEqual({
    code: 101,
    stdout: '(["1", "2"], ["1"], ["1"])\n',
    stderr: "panic: out of memory\n",
  });
});

test("a file of gigabytes is a `limit` error", () => {
  const folder = project({ "a.sor": "" });
  truncateSync(join(folder, "a.sor"), 3 * 2 ** 30);
  const { code, stdout } = sorrel(folder, ["check", "--json", "a.sor"]);
  expect({ code, errors: JSON.parse(stdout) }).toMatchObject({ code: 1, errors: [{ code: "limit", file: "a.sor" }] });
});
