import { test } from "@jest/globals";
import { expectAnswers, fromBits, many, seeded, toBits } from "../support/differential.ts";

const F64 = { precision: 53, leastExponent: -1074, infinity: 0x7ff0000000000000n };
const F32 = { precision: 24, leastExponent: -149, infinity: 0x7f800000n };

const shown = (x) => (Object.is(x, -0) ? "-0.0" : String(x).replace(/^-?\d+$/, "$&.0"));
const singleOf = (bits) => new Float32Array(Uint32Array.of(Number(bits)).buffer)[0];

/** The first floats of each exponent, and the last of the one before. */
function edges({ precision, infinity }) {
  const step = 1n << BigInt(precision - 1);
  const found = Array.from({ length: 100 }, (_, bits) => BigInt(bits));
  for (let bits = step; bits <= infinity; bits += step) found.push(bits - 1n, bits, bits + 1n);
  return found;
}

/** The exact midpoint between a float and the next, as `[digits, exponent]`. */
function midpointAbove(bits, { precision, leastExponent }) {
  const field = bits >> BigInt(precision - 1);
  const steps = field > 0n ? field - 1n : 0n;
  const odd = (bits - (steps << BigInt(precision - 1))) * 2n + 1n;
  const power = steps + BigInt(leastExponent - 1);
  return power < 0n ? [odd * 5n ** -power, power] : [odd << power, 0n];
}

/** Texts at, just under and just over a midpoint, and cut short of it, each with the bits that it must give. */
function midpointCases(bits, format, random) {
  const [digits, exponent] = midpointAbove(bits, format);
  const answer = (result) => (result < format.infinity ? `Some(${result})` : "None");
  const [even, extra] = [bits + (bits & 1n), BigInt(random.int(1, 30))];
  const cut = BigInt(Math.max(String(digits).length - random.int(18, 24), 0));
  const short = digits / 10n ** cut;
  return [
    [`${digits}e${exponent}`, answer(even)],
    [`${digits * 10n ** extra - 1n}e${exponent - extra}`, answer(bits)],
    [`${digits}.${"0".repeat(Number(extra))}1e${exponent}`, answer(bits + 1n)],
    [`${short}e${exponent + cut}`, answer(short * 10n ** cut === digits ? even : bits)],
    ...(cut > 0n ? [[`${short + 1n}e${exponent + cut}`, answer(bits + 1n)]] : []),
  ];
}

const shortDecimal = (random) => `${random.bits(random.int(1, 70))}e${random.int(-345, 310)}`;

test("an f64 shows JavaScript's digits", async () => {
  const random = seeded(1);
  const values = [
    ...edges(F64).map(fromBits),
    ...many(4000, () => fromBits(random.bits(64))),
    ...many(2000, () => Number(shortDecimal(random))),
    ...many(2000, () => Number(random.bits(random.int(1, 64))) / random.pick([1, 4, 1024, 10, 1e9, 1e-4])),
    -0,
  ];
  await expectAnswers(
    "fn answer(input: str) -> str { f64.from_bits(input.parse<u64>().unwrap()).show() }",
    values.map((x) => [String(toBits(x)), shown(x)]),
  );
});

/** Tries each length in turn: the nearest decimal, then its neighbours. Of two as near, the even one wins. */
function shortestSingle(x) {
  const [exact, power] = x.toExponential(100).replace(".", "").split("e");
  for (let length = 1; ; length++) {
    const [below, rest] = [Number(exact.slice(0, length)), exact.slice(length)];
    const isAboveNearer = /^50*$/.test(rest) ? below % 2 === 1 : rest[0] >= "5";
    const found = (isAboveNearer ? [below + 1, below] : [below, below + 1])
      .map((digits) => Number(`${digits}e${Number(power) - length + 1}`))
      .find((candidate) => Math.fround(candidate) === x);
    if (found !== undefined) return found;
  }
}

test("an f32 shows its own shortest digits", async () => {
  const random = seeded(2);
  const all = [...edges(F32), ...many(4000, () => random.bits(31))].filter((bits) => bits < F32.infinity);
  await expectAnswers(
    "fn answer(input: str) -> str { f32.from_bits(input.parse<u32>().unwrap()).show() }",
    all.map((bits) => [String(bits), shown(shortestSingle(singleOf(bits)))]),
  );
});

test("a fixed format is toFixed", async () => {
  const random = seeded(3);
  const values = [
    ...[0, -0, NaN, Infinity, -Infinity, 1e21, 999999999999999900000, 5e-324, 0.5, -0.5, 9.5, 0.95, 99.999],
    ...many(250, () => fromBits(random.bits(64))),
    ...many(1200, () => random.between(-1, 1) * 10 ** random.int(-12, 22)),
    ...many(1200, () => random.int(-99_999, 99_999) / random.pick([2, 8, 16, 1000, 10_000])),
  ];
  await expectAnswers(
    `fn answer(input: str) -> str {
      let x = f64.from_bits(input.parse<u64>().unwrap())
      f"{x:.0} {x:.1} {x:.2} {x:.3} {x:.17} {x:.100}"
    }`,
    values.map((x) => [String(toBits(x)), [0, 1, 2, 3, 17, 100].map((places) => x.toFixed(places)).join(" ")]),
  );
});

test("an f64 parses as in JavaScript, also at midpoints", async () => {
  const random = seeded(4);
  const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
  const texts = [
    ...many(2000, () => String(fromBits(random.bits(64) % F64.infinity))),
    ...many(2000, () => shortDecimal(random)),
    ...many(4000, () => random.text([..."0001259..eE+- _"], 8)),
    ...[
      `0.${"0".repeat(5000)}1e5001`,
      `1${"0".repeat(5000)}e-5000`,
      "1e99999999999999999999",
      "1e-99999999999999999999",
    ],
  ];
  const expected = (text) => (isNumber.test(text) && Number.isFinite(+text) ? `Some(${toBits(+text)})` : "None");
  const floats = [0n, 1n, F64.infinity - 1n, toBits(1e23), ...many(400, () => random.bits(63) % F64.infinity)];
  const wholes = many(250, () => toBits(Number(random.bits(random.int(50, 70)))));
  await expectAnswers("fn answer(input: str) -> str { input.parse<f64>().map(_.to_bits()).show() }", [
    ...texts.map((text) => [text, expected(text)]),
    ...[...floats, ...wholes].flatMap((bits) => midpointCases(bits, F64, random)),
  ]);
});

test("an f32 parses with one rounding", async () => {
  const random = seeded(5);
  const all = [...edges(F32), ...many(800, () => random.bits(31))].filter((bits) => bits < F32.infinity);
  await expectAnswers("fn answer(input: str) -> str { input.parse<f32>().map(_.to_bits()).show() }", [
    ...all.map((bits) => [singleOf(bits).toPrecision(9), `Some(${bits})`]),
    ...all.flatMap((bits) => midpointCases(bits, F32, random)),
  ]);
});
