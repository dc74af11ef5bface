import { test } from "@jest/globals";
import { expectAnswers, many, seeded } from "../support/differential.ts";

const TYPES = ["i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64"];

const reportOf = (type) => `fn report_${type}(first: str, second: str) -> str {
  let (Some(a), Some(b)) = (first.parse<${type}>(), second.parse<${type}>()) else { return "None" }
  let checked = [a.checked_add(b), a.checked_sub(b), a.checked_mul(b), a.checked_div(b)]
  let count = b as i32 & 127
  let rest = [a.saturating_add(b), a.saturating_sub(b), a.abs(), a.pow(count), if b == 0 { 0 } else { a.rem_euclid(b) }]
  let bits = [a.count_ones(), a.leading_zeros(), a.trailing_zeros()]
  f"{checked} {rest} {bits} {a.rotate_left(count):b} {a.rotate_right(count):b} {a:x}"
}`;

const SOURCE = `${TYPES.map(reportOf).join("\n")}
fn answer(input: str) -> str {
  let [type, first, second] = input.words() else { panic("expected a type and two numbers") }
  match type { ${TYPES.map((type) => `"${type}" => report_${type}(first, second)`)}, _ => panic("unknown type") }
}`;

function casesOf(type, random) {
  const width = Number(type.slice(1));
  const wrap = (n) => (type[0] === "i" ? BigInt.asIntN(width, n) : BigInt.asUintN(width, n));
  const least = type[0] === "i" ? -(1n << BigInt(width - 1)) : 0n;
  const most = wrap(least - 1n);
  const list = (items) => `[${items.join(", ")}]`;
  const checked = (n) => (wrap(n) === n ? `Some(${n})` : "None");
  const saturated = (n) => (n < least ? least : n > most ? most : n);
  const abs = (n) => (n < 0n ? -n : n);

  const report = (a, b) => {
    if (wrap(a) !== a || wrap(b) !== b) return "None";
    const bits = BigInt.asUintN(width, a).toString(2).padStart(width, "0");
    const count = b & 127n;
    const rotated = (by) => (bits.slice(by) + bits.slice(0, by)).replace(/^0+(?=.)/, "");
    const remainder = b === 0n ? 0n : ((a % b) + abs(b)) % abs(b);
    return [
      list([checked(a + b), checked(a - b), checked(a * b), b === 0n ? "None" : checked(a / b)]),
      list([saturated(a + b), saturated(a - b), wrap(abs(a)), wrap(a ** count), remainder]),
      list([bits.replaceAll("0", ""), /^0*/.exec(bits)[0], /0*$/.exec(bits)[0]].map(({ length }) => length)),
      rotated(Number(count) % width),
      rotated(-(Number(count) % width)),
      BigInt.asUintN(width, a).toString(16),
    ].join(" ");
  };

  const edges = [least - 1n, least, least + 1n, -2n, -1n, 0n, 1n, 2n, most - 1n, most, most + 1n, most * 10n];
  const any = () => wrap(random.bits(random.int(1, width)) * random.pick([1n, -1n]));
  const pairs = [...edges.flatMap((a) => edges.map((b) => [a, b])), ...many(250, () => [any(), any()])];
  return pairs.map(([a, b]) => [`${type} ${a} ${b}`, report(a, b)]);
}

test("the methods of every integer type agree with BigInt", async () => {
  const random = seeded(7);
  await expectAnswers(
    SOURCE,
    TYPES.flatMap((type) => casesOf(type, random)),
  );
});
