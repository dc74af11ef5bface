import { test } from "@jest/globals";
import { expectAnswers, fromBits, many, seeded, toBits } from "../support/differential.ts";

const random = seeded(6);
const MAGNITUDES = [0, 5e-324, 1e-310, 1e-20, 0.5, 1 - 2 ** -53, 1, 1 + 2 ** -52, 2, 3, 2.5, 709.78, 745.1, 1e22];
const SPECIAL = [NaN, ...[...MAGNITUDES, 2 ** 53 - 1, Number.MAX_VALUE, Infinity].flatMap((x) => [x, -x])];

const anyFloat = () => fromBits(random.bits(64));
const within = (limit) => () => random.between(-limit, limit);
const nearOne = () => 1 + random.between(-1, 1) * 2 ** -random.int(1, 52);
const scattered = () => random.between(-1, 1) * 2 ** random.int(-40, 40);
const nearQuarterTurn = () => (Number(random.bits(random.int(1, 40))) * Math.PI) / 2;
/** The float that comes nearest to a multiple of π/2. */
const hardestAngle = () => 6381956970095103 * 2 ** 797;

const ANGLES = [within(1), within(10), within(2e6), anyFloat, nearQuarterTurn, hardestAngle];
const LOGARITHMS = [within(4), nearOne, anyFloat];
const RATIOS = [within(1), nearOne, () => -nearOne(), scattered];

const PLACES = 200n;

/** A finite float as `[significand, exponent]`. */
function partsOf(x) {
  const bits = toBits(Math.abs(x));
  const steps = bits >> 52n > 0n ? (bits >> 52n) - 1n : 0n;
  return [(bits - (steps << 52n)) * BigInt(Math.sign(x)), steps - 1074n];
}

/** ln(a / b) × 2^PLACES, by the series of atanh. */
function lnOfRatio(a, b) {
  const s = ((a - b) << PLACES) / (a + b);
  let sum = 0n;
  for (let term = s, n = 1n; term > 0n; term = (term * s * s) >> (2n * PLACES), n += 2n) sum += term / n;
  return 2n * sum;
}

const LN2 = lnOfRatio(2n, 1n);

function preciseLn(x) {
  const [significand, exponent] = partsOf(x);
  const top = BigInt(significand.toString(2).length - 1);
  return lnOfRatio(significand, 1n << top) + (exponent + top) * LN2;
}

const LN10 = preciseLn(10);
const toNumber = (fixed) => Number(fixed) / Number(1n << PLACES);
const isPositive = (x) => x > 0 && x < Infinity;

// Node 20's own are no reference for these two: `log10` can be 2 ULP off, and `pow` of a base near 1 hundreds.
const log10 = (x) => (isPositive(x) ? toNumber((preciseLn(x) << PLACES) / LN10) : Math.log10(x));

function pow(x, y) {
  const rough = Math.pow(x, y);
  if (!isPositive(x) || !isPositive(rough) || !Number.isFinite(y)) return rough;
  const [significand, exponent] = partsOf(y);
  const error = toNumber(((preciseLn(x) * significand) << exponent) - preciseLn(rough));
  return rough + rough * error;
}

const UNARY = {
  exp: [Math.exp, [within(1), within(750), scattered]],
  ln: [Math.log, LOGARITHMS],
  log2: [Math.log2, LOGARITHMS],
  log10: [log10, LOGARITHMS],
  sin: [Math.sin, ANGLES],
  cos: [Math.cos, ANGLES],
  tan: [Math.tan, ANGLES],
  asin: [Math.asin, RATIOS],
  acos: [Math.acos, RATIOS],
  atan: [Math.atan, [within(3), scattered, anyFloat]],
};

const pairOf = (make) => () => [make(), make()];
const toFullRange = (make) => () => {
  const base = Math.abs(make());
  return [base, random.between(-750, 715) / Math.log(base)];
};
const BINARY = {
  pow: [pow, [pairOf(within(10)), () => [scattered(), random.int(-30, 30)], ...LOGARITHMS.map(toFullRange)]],
  atan2: [Math.atan2, [within(1), scattered, anyFloat].map(pairOf)],
};

const SOURCE = `fn answer(input: str) -> str {
  let [name, first, second] = input.words() else { panic("expected a name and two numbers") }
  let (x, y) = (f64.from_bits(first.parse<u64>().unwrap()), f64.from_bits(second.parse<u64>().unwrap()))
  let result = match name {
    ${Object.keys(UNARY).map((name) => `"${name}" => x.${name}()`)}
    ${Object.keys(BINARY).map((name) => `"${name}" => x.${name}(y)`)}
    _ => x % y
  }
  result.to_bits().show()
}`;

const caseOf = (name, [x, y], expected) => [`${name} ${toBits(x)} ${toBits(y)}`, expected];
const SPECIAL_PAIRS = SPECIAL.flatMap((x) => SPECIAL.map((y) => [x, y]));
const isSame = (actual, expected) => Object.is(fromBits(BigInt(actual)), expected);

/** Floats of one sign are in the order of their bits. */
function isWithinOneUlp(actual, expected) {
  const distance = BigInt(actual) - toBits(expected);
  return isSame(actual, expected) || (Number.isFinite(expected) && distance >= -1n && distance <= 1n);
}

test("the elementary functions are within 1 ULP of Math", async () => {
  const unary = Object.entries(UNARY).flatMap(([name, [reference, sources]]) =>
    [...SPECIAL, ...sources.flatMap((make) => many(400, make))].map((x) => caseOf(name, [x, 0], reference(x))),
  );
  const binary = Object.entries(BINARY).flatMap(([name, [reference, sources]]) =>
    [...SPECIAL_PAIRS, ...sources.flatMap((make) => many(400, make))].map((pair) =>
      caseOf(name, pair, reference(...pair)),
    ),
  );
  await expectAnswers(SOURCE, [...unary, ...binary], isWithinOneUlp);
});

test("remainders, and results that a float can hold, are exact", async () => {
  const pairs = [...SPECIAL_PAIRS, ...[anyFloat, scattered].flatMap((make) => many(800, pairOf(make)))];
  const cases = pairs.map(([x, y]) => caseOf("%", [x, y], x % y));
  for (let n = -1074; n <= 1023; n++) {
    const power = fromBits(n < -1022 ? 1n << BigInt(n + 1074) : BigInt(n + 1023) << 52n);
    cases.push(caseOf("pow", [2, n], power), caseOf("log2", [power, 0], n));
  }
  for (let n = -307; n <= 308; n++) cases.push(caseOf("log10", [Number(`1e${n}`), 0], n));
  for (let base = 2; base <= 100; base++) {
    for (let n = 0, power = 1; power < 2 ** 53; n++, power *= base) cases.push(caseOf("pow", [base, n], power));
    cases.push(caseOf("pow", [base * base, 0.5], base));
  }
  await expectAnswers(SOURCE, cases, isSame);
});
