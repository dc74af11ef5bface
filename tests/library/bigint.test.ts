import { test } from "@jest/globals";
import { expectAnswers, many, seeded } from "../support/differential.ts";

const SOURCE = `import { BigInt } from "std/bigint"
fn answer(input: str) -> str {
  let [first, second, third] = input.words() else { panic("expected three numbers") }
  let (a, b, n) = (BigInt.parse(first).unwrap(), BigInt.parse(second).unwrap(), third.parse<i32>().unwrap())
  let mut results = [a + b, a - b, a * b, -a, a & b, a | b, a ^ b, a << n, a >> n, b.pow(n % 4)]
  if b != BigInt.zero() { results.extend([a / b, a % b]) }
  f"{results} {a.compare(b)} {a == b} {a.to_i64().map(BigInt.from)}"
}`;

function expected(a, b, n) {
  const results = [a + b, a - b, a * b, -a, a & b, a | b, a ^ b, a << n, a >> n, b ** (n % 4n)];
  if (b !== 0n) results.push(a / b, a % b);
  const order = a < b ? "Less" : a > b ? "Greater" : "Equal";
  return `[${results.join(", ")}] ${order} ${a === b} ${BigInt.asIntN(64, a) === a ? `Some(${a})` : "None"}`;
}

test("BigInt agrees with JavaScript's", async () => {
  const random = seeded(8);
  // Limbs like these make long carries, and the rare corrections of long division.
  const limb = () => random.pick([0n, 0n, 1n, 0x7fffffffn, 0x80000000n, 0xfffffffen, 0xffffffffn, random.bits(32)]);
  const awkward = (limbs) => Array.from({ length: limbs }, limb).reduce((sum, next) => (sum << 32n) | next, 0n);
  const upTo = (most) => () => {
    const limbs = random.int(0, most);
    return random.pick([awkward(limbs), random.bits(limbs * 31)]) * random.pick([1n, -1n]);
  };
  const pairs = [
    ...many(800, () => [upTo(3)(), upTo(3)()]),
    ...many(1200, () => [upTo(8)(), upTo(5)()]),
    ...many(30, () => [upTo(300)(), upTo(300)()]),
  ];
  await expectAnswers(
    SOURCE,
    pairs.map(([a, b]) => {
      const n = BigInt(random.int(0, 130));
      return [`${a} ${b} ${n}`, expected(a, b, n)];
    }),
  );
});
