import { expect, test } from "@jest/globals";
import { project, sorrel } from "../support/cli.ts";

const FILES = {
  "src/a.sor": `const CALLS = Ref(0)
record Ring(next: Option<Ref<Ring>>)
test "first" { CALLS.update(_ + 1); println("quiet"); assert_eq(CALLS.get(), 1) }
test "second is isolated" { CALLS.update(_ + 1); assert_eq(CALLS.get(), 1) }
test "wrong" { println("context"); assert_eq("a", "b") }
test "leaky" { let ring = Ref(Ring(None)); ring.set(Ring(Some(ring))) }`,
  "src/plain.sor": "fn main() {}",
  "node_modules/other/b.sor": 'test "not ours" { panic("no") }',
};

test("tests are found, isolated and leak-checked, and only failures show their output", () => {
  const { code, stdout } = sorrel(project(FILES), ["test"]);
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /FAIL src\/a.sor: wrong\n +context\n +panic: .*"a".*"b"\n +at a.sor:5:36\nFAIL src\/a.sor: leaky\n +leak/,
  );
  expect(stdout).not.toContain("quiet");
  expect(stdout).toMatch(/\n2 passed, 2 failed\n$/);
});

test("--filter chooses by name", () => {
  expect(sorrel(project(FILES), ["test", "src", "--filter", "isolated"])).toMatchObject({
    code: 0,
    stdout: "ok   src/a.sor: second is isolated\n1 passed, 0 failed\n",
  });
});

test("a file that does not compile fails, and an error that several import is shown once", () => {
  const files = { "a.sor": 'pub fn f() { nope }\ntest "x" {}', "b.sor": 'import { f } from "./a"\ntest "y" { f() }' };
  const { code, stdout, stderr } = sorrel(project(files), ["test"]);
  expect({ code, stdout }).toEqual({ code: 1, stdout: "0 passed, 2 failed\n" });
  expect(stderr.match(/unknown-name|tests of \w+/g)).toEqual(["unknown-name", "tests of a", "tests of b"]);
});

test("finding no test is not silent", () => {
  expect(sorrel(project(), ["test", "--filter", "x"])).toEqual({
    code: 0,
    stdout: "0 passed, 0 failed\n",
    stderr: 'warning: no test has "x" in its name\n',
  });
});

test("a failure after random data names the seed once, and --seed sets it", () => {
  const source = `import * from "std/gen"
test "false" { for_all(Gen.bool(), _ => false) }
test "panics" { panic(f"seed {current_seed()}") }
test "plain" { panic("no seed") }`;
  const { stdout } = sorrel(project({ "a.sor": source }), ["test", "--seed", "-5"]);
  expect(stdout).toMatch(
    /false\n.*counterexample: false\n.*\n.*--seed -5.*\n.*\nFAIL.*\n.*seed -5\n.*\n.*--seed -5`\nFAIL/,
  );
  expect(stdout.match(/--seed/g)).toHaveLength(2);
});

test("of a failed test's output, only the end is kept", () => {
  const source = 'test "noisy" {\n for _ in 0..50 { println("x".repeat(100_000)) }\n panic("the end") }';
  const { stdout } = sorrel(project({ "a.sor": source }), ["test"]);
  expect(stdout.length).toBeLessThan(2_100_000);
  expect(stdout).toMatch(/earlier output is left out.*panic: the end/s);
});
