import { expect, test } from "@jest/globals";
import { interpretSource } from "../support/run.ts";

const IMPORTS = `import * from "std/bigint"; import * from "std/json"; import * from "std/time"`;

test.each([
  ['"abc".slice(2, 4)', "slice 2..4 is out of range for a str of 3 bytes"],
  ['"abc".slice(2, 1)', "slice 2..1 is out of range for a str of 3 bytes"],
  ['"a".repeat(-1)', "a str cannot be repeated -1 times"],
  ["2.pow(-1)", "an integer cannot be raised to a negative power"],
  ["1.clamp(2, 0)", "clamp needs a lower bound that is at most the upper bound"],
  ["1.rem_euclid(0)", "division by zero"],
  ["BigInt.from(2).pow(-1)", "a BigInt cannot be raised to a negative power"],
  ["BigInt.from(2).pow(i32.MAX)", "this BigInt would have more than 2^30 bits"],
  ["BigInt.one() << i32.MAX", "this BigInt would have more than 2^30 bits"],
  ["BigInt.one() >> -1", "a BigInt cannot be shifted by a negative count"],
  ["Json.Null.pretty(-1)", "JSON cannot be indented by -1 spaces"],
  ["Date(2023, 2, 29).add_days(1)", "there is no day 29 in month 2 of the year 2023"],
  ["Date(2023, 13, 1).days_in_month()", "there is no month 13"],
  ["Date(i32.MAX, 12, 31).add_days(1)", "the year 2147483648 is out of range for a Date"],
  ["Date(0, 1, 1).days_until(Date(9999999, 1, 1))", "the days from 0000-01-01 to +9999999-01-01 do not fit an i32"],
  ["Duration.days(200_000)", "a Duration cannot be longer than about 292 years"],
  ["Duration.nanoseconds(i64.MIN) / -1", "a Duration cannot be longer than about 292 years"],
])("%s panics at the caller's line", (expression, message) => {
  const { code, stderr } = interpretSource(`${IMPORTS}\nfn main() { println(${expression}) }`);
  expect(code).toBe(101);
  expect(stderr).toContain(`panic: ${message}\n  at main.sor:2:`);
});
