/** The sequence methods of arrays, lists, iterators and ranges, beside JavaScript's arrays. */
import { test } from "@jest/globals";
import { expectAnswers, many, seeded } from "../support/differential.ts";

const some = (value) => (value === undefined || value === -1 ? "None" : `Some(${value})`);
const show = (items) => `[${items.join(", ")}]`;
const tuple = (...parts) => `(${parts.join(", ")})`;
const prefix = (xs, n) => [...xs, n].findIndex((x) => x >= n);
const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const byDigit = (xs, sign) => xs.toSorted((a, b) => sign * ((a % 10) - (b % 10)));
const groups = (xs) => [...new Set(xs.map((x) => x % 3))].map((key) => [key, xs.filter((x) => x % 3 === key)]);

// Each is [Sorrel code on the sequence `xs` and the number `n`, its model].
const GIVING_SEQUENCES = [
  ["xs.map(_ * n)", (xs, n) => xs.map((x) => x * n)],
  ["xs.filter(_ < n)", (xs, n) => xs.filter((x) => x < n)],
  ["xs.filter_map(x => Some(x - n).filter(_ > 0))", (xs, n) => xs.map((x) => x - n).filter((x) => x > 0)],
  ["xs.flat_map(x => 0..x % 3)", (xs) => xs.flatMap((x) => upTo(x % 3))],
  ["xs.map(x => Array.filled(x % 3, x)).flatten()", (xs) => xs.flatMap((x) => Array(x % 3).fill(x))],
  ["xs.take(n)", (xs, n) => xs.slice(0, n)],
  ["xs.drop(n)", (xs, n) => xs.slice(n)],
  ["xs.take_while(_ < n)", (xs, n) => xs.slice(0, prefix(xs, n))],
  ["xs.drop_while(_ < n)", (xs, n) => xs.slice(prefix(xs, n))],
  ["xs.zip(0..n)", (xs, n) => xs.slice(0, n).map((x, index) => tuple(x, index))],
  ["xs.enumerate()", (xs) => xs.map((x, index) => tuple(index, x))],
  ["xs.to_list()", (xs) => xs],
  ["xs.to_set()", (xs) => [...new Set(xs)]],
  ["xs.group_by(_ % 3)", (xs) => groups(xs).map(([key, group]) => tuple(key, show(group)))],
  ["xs.map(x => (x % 3, x)).to_map()", (xs) => groups(xs).map(([key, group]) => tuple(key, group.at(-1)))],
];
const GIVING_VALUES = [
  ["xs.fold(n, _ * 3 + _)", (xs, n) => xs.reduce((a, x) => (a * 3 + x) | 0, n)],
  ["xs.reduce((a, x) => a * 3 + x)", (xs) => some(xs.length ? `${xs.reduce((a, x) => (a * 3 + x) | 0)}` : undefined)],
  ["xs.find(_ > n)", (xs, n) => some(xs.find((x) => x > n))],
  ["xs.find_index(_ > n)", (xs, n) => some(xs.findIndex((x) => x > n))],
  ["(xs.any(_ > n), xs.all(_ < n))", (xs, n) => tuple(Math.max(...xs) > n, Math.max(...xs) < n)],
  ["(xs.count(_ > n), xs.count())", (xs, n) => tuple(xs.filter((x) => x > n).length, xs.length)],
  ["xs.sum()", (xs) => xs.reduce((a, x) => a + x, 0)],
  ["xs.product()", (xs) => xs.reduce((a, x) => Math.imul(a, x), 1)],
  ["xs.min()", (xs) => some(xs.toSorted((a, b) => a - b)[0])],
  ["xs.max()", (xs) => some(xs.toSorted((a, b) => b - a)[0])],
  ["(xs.min_by(_ % 10), xs.max_by(_ % 10))", (xs) => tuple(some(byDigit(xs, 1)[0]), some(byDigit(xs, -1)[0]))],
  ["(xs.contains(n), xs.index_of(n))", (xs, n) => tuple(xs.includes(n), some(xs.indexOf(n)))],
  ['xs.join("-")', (xs) => xs.join("-")],
];
const EAGER_SEQUENCES = [
  ["xs.fold_right(List.of(n), (x, rest) => x :: rest)", (xs, n) => [...xs, n]],
  ["xs.partition(_ < n).0", (xs, n) => xs.filter((x) => x < n)],
  ["xs.partition(_ < n).1", (xs, n) => xs.filter((x) => x >= n)],
  ["xs.span(_ < n).1 ++ xs.span(_ < n).0", (xs, n) => [...xs.slice(prefix(xs, n)), ...xs.slice(0, prefix(xs, n))]],
  ["xs.split_at(n).1 ++ xs.split_at(n).0", (xs, n) => [...xs.slice(n), ...xs.slice(0, n)]],
  ["xs.enumerate().unzip().0 ++ xs.enumerate().unzip().1", (xs) => [...xs.keys(), ...xs]],
  ["xs.distinct()", (xs) => [...new Set(xs)]],
  ["xs.reversed()", (xs) => xs.toReversed()],
  ["xs.sorted()", (xs) => xs.toSorted((a, b) => a - b)],
  ["xs.sorted_by(_ % 10)", (xs) => byDigit(xs, 1)],
  ["xs.sorted_with((a, b) => (b % 10).compare(a % 10))", (xs) => byDigit(xs, -1)],
];

test.each([
  ["arrays", "to_array", EAGER_SEQUENCES],
  ["lists", "to_list", EAGER_SEQUENCES],
  ["iterators", "iter", []],
])("the methods of %s agree with JavaScript", async (_, conversion, extra) => {
  const methods = [
    ...[...GIVING_SEQUENCES, ...extra].map(([code, model]) => [`(${code}).to_array()`, (xs, n) => show(model(xs, n))]),
    ...GIVING_VALUES,
  ];
  const source = `fn answer(input: str) -> str {
    let numbers = input.words().map(_.parse<i32>().unwrap())
    let (n, xs) = (numbers[0], numbers.drop(1).${conversion}())
    [${methods.map(([code]) => `${code}.show()`).join(", ")}].join("\\n")
  }`;
  const random = seeded(21);
  const cases = many(100, (_, index) => {
    const xs = Array.from({ length: index % 100 }, () => random.int(0, 99));
    const n = random.int(0, 110);
    return [[n, ...xs].join(" "), methods.map(([, model]) => model(xs, n)).join("\n")];
  });
  await expectAnswers(source, cases);
});

test("ranges of bytes agree with arrays, through any steps and reversals", async () => {
  const source = `fn answer(input: str) -> str {
    let [from, to, wanted, ...steps] = input.words().map(_.parse<i32>().unwrap()) else { panic("too few numbers") }
    let mut signed = (from - 128) as i8..=(to - 128) as i8
    let mut unsigned = from as u8..to as u8
    for step in steps {
      signed = if step == 0 { signed.reversed() } else { signed.step(step) }
      unsigned = if step == 0 { unsigned.reversed() } else { unsigned.step(step) }
    }
    let found = [signed.contains((wanted - 128) as i8), unsigned.contains(wanted as u8)]
    f"{signed.to_array()} {unsigned.to_array()} {found.join(" ")}"
  }`;
  const random = seeded(22);
  const byte = () => random.pick([0, 255, random.int(0, 255), random.int(0, 255)]);
  const cases = many(1000, () => {
    const [from, to, wanted] = [byte(), byte(), byte()];
    const steps = Array.from({ length: random.int(0, 4) }, () =>
      random.pick([0, random.int(1, 4), random.int(1, 300)]),
    );
    const [inclusive, exclusive] = [to + 1, to].map((end) =>
      steps.reduce(
        (xs, step) => (step === 0 ? xs.toReversed() : xs.filter((_, index) => index % step === 0)),
        upTo(end).slice(from),
      ),
    );
    const values = [show(inclusive.map((x) => x - 128)), show(exclusive)];
    return [
      [from, to, wanted, ...steps].join(" "),
      [...values, inclusive.includes(wanted), exclusive.includes(wanted)].join(" "),
    ];
  });
  await expectAnswers(source, cases);
});
