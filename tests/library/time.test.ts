import { test } from "@jest/globals";
import { expectAnswers, many, seeded } from "../support/differential.ts";

const SOURCE = `import { Date } from "std/time"
fn answer(input: str) -> str {
  let [text, number] = input.words() else { panic("expected a date and a number") }
  let (date, n) = (Date.parse(text).unwrap(), number.parse<i32>().unwrap())
  let later = [date.add_days(n), date.add_months(n), date.add_years(n)]
  f"{later} {date.to_epoch_days()} {date.weekday()} {date.days_until(later[1])} {date < later[0]}"
}`;

const DAY = 86_400_000;
const iso = (time) => new Date(time).toISOString().split("T")[0];

function monthsLater(time, months) {
  const date = new Date(time);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months + 1, 0);
  return date.setUTCDate(Math.min(day, date.getUTCDate()));
}

test("Date agrees with JavaScript's", async () => {
  const random = seeded(10);
  const days = [
    ...many(1200, () => random.int(-90_000_000, 90_000_000)),
    ...many(1200, () => random.int(-800_000, 3_000_000)),
    ...[1900, 2000].flatMap((year) => Array.from({ length: 1500 }, (_, day) => Date.UTC(year, 0, day - 400) / DAY)),
  ];
  const cases = days.map((day) => {
    const [time, n] = [day * DAY, random.pick([random.int(-13, 13), random.int(-10_000, 10_000)])];
    const later = [time + n * DAY, monthsLater(time, n), monthsLater(time, n * 12)];
    const facts = [day, new Date(time).getUTCDay() || 7, (later[1] - time) / DAY, n > 0];
    return [`${iso(time)} ${n}`, `[${later.map(iso).join(", ")}] ${facts.join(" ")}`];
  });
  await expectAnswers(SOURCE, cases);
});
