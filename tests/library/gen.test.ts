import { expect, test } from "@jest/globals";
import { runTests } from "../../driver/run-tests.ts";
import { buildSource, runWasm } from "../support/run.ts";

/** A generator, a property, and the simplest value that fails it. */
const SHRINKS = [
  ["Gen.int(-1_000_000, 1_000_000)", "_ > -777", "-777"],
  ["Gen.int(-1_000_000, 1_000_000)", "n => n < 5000 && n > -12", "-12"],
  ["Gen.int(500, 900)", "_ => false", "500"],
  ["Gen.long(i64.MIN, i64.MAX)", "_ < 1 << 60", "1152921504606846976"],
  ["Gen.long(i64.MIN, i64.MIN + 9)", "_ > i64.MIN", "-9223372036854775808"],
  ["u64.generator()", "_ < 1000", "1000"],
  ["Gen.positive().filter(_ % 3 == 0)", "_ < 1000", "1002"],
  ["Gen.positive()", "n => n < 1000 || n % 7 != 0", "1001"],
  ["Gen.float(-10.0, 10.0)", "_ < 2.5", "2.5"],
  ["Gen.int(0, 1000).flat_map(a => Gen.int(a, 2000).map(b => (a, b)))", "(a, b) => a < 10 || b < 500", "(10, 500)"],
  ["Gen.int(0, 9).zip(Gen.int(0, 9))", "(a, b) => a != b || a < 2", "(2, 2)"],
  ["Gen.array(Size.between(0, 50), Gen.int(0, 1000))", "_.all(_ < 900)", "[900]"],
  ["Gen.array(Size.between(3, 50), Gen.int(1, 1000)).map(_.sorted())", "_.all(_ < 900)", "[1, 1, 900]"],
  ["Gen.int(1, 50).flat_map(n => Gen.array(Size.fixed(n), Gen.int(0, 1000)))", "_.all(_ < 900)", "[900]"],
  ["Gen.array(Size.fixed(5000), Gen.int(0, 1000)).map(_.filter(_ > 0))", "_.all(_ < 900)", "[900]"],
  ["Array<[i32]>.generator()", "_.flatten().all(_ < 7)", "[[7]]"],
  ["Gen.string(Size.between(0, 30), Alphabet.LOWER)", '!_.contains("q")', '"q"'],
  ["str.generator()", "_.chars().count() < 3", '"aaa"'],
  ["Set<u8>.generator().map(_.to_array().sorted())", "_.len() < 3", "[0, 1, 2]"],
  ["Map<i32, Option<i32>>.generator()", "_.values().all(_.unwrap_or(0) < 5)", "[0: Some(5)]"],
  ["Gen.any_of([Gen.single(0), Gen.int(1, 9)]).zip(Gen.int(0, 99))", "_.1 < 50", "(0, 50)"],
  ["terms()", "largest(_) < 50", "Number(50)"],
  ["Gen.date_after(Date(2024, 1, 1), 0..365)", "_.month < 3", "2024-03-01"],
];

const MISUSES = [
  ["Gen.int(2, 1)", "Gen.int: the lower bound 2 is above the upper bound 1"],
  ["Gen.float(0.0, f64.NAN)", "Gen.float: the bounds 0.0 and NaN must be finite"],
  ["Gen.one_of([1].drop(1))", "Gen.one_of needs at least one value"],
  ["Gen.any_of([Gen.bool()].drop(1))", "Gen.any_of needs at least one generator"],
  ["Gen.array(Size.fixed(-1), Gen.bool())", "a Size cannot be negative, but -1 is"],
  ["Gen.array(Size.between(3, 2), Gen.bool())", "Size.between: the lower bound 3 is above the upper bound 2"],
  ["Gen.string(Size.fixed(1), Alphabet.ranges('a'..='z', 'z'..='a'))", "Alphabet.ranges: range 2 is empty"],
  ['Gen.string(Size.fixed(1), Alphabet.of(""))', "an Alphabet needs at least one character"],
  [
    "Gen.set(Size.fixed(3), Gen.bool())",
    "a generated set or map needs 3 different keys, but its generator gave only 2",
  ],
  ["Gen.bool().filter(_ => false)", "a generator's filter refused 10000 values in a row"],
  ["Gen.date_before(Date(2024, 1, 1), months = 3..3)", "Gen.date_before: the range of months is empty"],
  ["Gen.date_after(Date(2024, 1, 1), -1..3)", "Gen.date_after: the range of days starts below zero, at -1"],
  ["Gen.date_around(Date(2023, 2, 29))", "there is no day 29 in month 2 of the year 2023"],
  [
    "{ fn endless() -> Gen<i32> { Gen.recursive(endless()) }; endless() }",
    "a recursive generator does not end: give any_of a first generator that does not recurse",
  ],
];

const SOURCE = `import * from "std/gen"
import { Date } from "std/time"
enum Term { Number(i32), Sum(Term, Term) }
fn terms() -> Gen<Term> {
  let part = Gen.recursive(terms())
  Gen.any_of([Gen.int(0, 55).map(Number), part.zip(part).map((a, b) => Sum(a, b))])
}
fn largest(term: Term) -> i32 { match term { Number(n) => n, Sum(a, b) => max(largest(a), largest(b)) } }
${SHRINKS.map(([gen, property], i) => `test "shrink ${i}" { for_all(${gen}, ${property}, runs = 1000) }`).join("\n")}
${MISUSES.map(([gen], i) => `test "misuse ${i}" { let _ = ${gen}.generate() }`).join("\n")}`;

const { wasm, tests } = await buildSource(SOURCE, { mode: "dev", purpose: "test" });
const runs = [1n, -2n, 3n, 2n ** 62n, 5n].map((seed) => [...runTests(wasm, tests, seed)].map(({ output }) => output));

test.each(SHRINKS.map((row, i) => [...row, i]))("%s with %s shrinks to %s", (_gen, _property, simplest, i) => {
  expect(new Set(runs.map((run) => run[i].split("\n")[0]))).toEqual(new Set([`panic: counterexample: ${simplest}`]));
});

test.each(MISUSES.map((row, i) => [...row, i]))("%s panics at its caller", (_gen, message, i) => {
  const line = SOURCE.split("\n").findIndex((text) => text.startsWith(`test "misuse ${i}"`)) + 1;
  expect(runs[0][SHRINKS.length + i]).toContain(`panic: ${message}\n  at main.sor:${line}:`);
});

test("a failure names a seed, and both ways of giving it replay the run", async () => {
  const source = `import * from "std/gen"
    import { args } from "std/io"
    fn main() {
      for seed in args() { reseed(seed.parse().unwrap()) }
      for_all(Gen.int(0, 999), n => { println(n); n < 500 })
    }`;
  const { wasm } = await buildSource(source, { mode: "dev", purpose: "run" });
  const first = runWasm(wasm);
  const [, seed] = /`sorrel test --seed (-?\d+)`, or start with `reseed\(\1\)`/.exec(first.stderr);
  expect(runWasm(wasm, { args: [seed] })).toEqual(first);
  const random = (buffer) => buffer.set(new Uint8Array(BigInt64Array.of(BigInt(seed)).buffer));
  expect(runWasm(wasm, { random })).toEqual(first);
  expect(runWasm(wasm).stdout).not.toBe(first.stdout);
});
