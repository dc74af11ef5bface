import { test } from "@jest/globals";
import { expectAnswers, fromBits, many, seeded } from "../support/differential.ts";

const SOURCE = `import { Json } from "std/json"
fn answer(input: str) -> str {
  match Json.parse(input) { Ok(json) => f"{json} {json.pretty()}", Err(_) => "error" }
}`;

const random = seeded(9);
const space = () => random.pick(["", "", "", " ", "\n", "\t \r\n"]);
const ESCAPES = String.raw`\" \\ \/ \b \f \n \r \t \u0000 \u001F \u00e9 \ud83d\uDE00 \ud800 \udc00`.split(" ");
const KEYS = ["a", "b", "", "0", "1", "10", "2", "01", "-1", "4294967294", "4294967295", "__proto__"];
const NUMBERS = ["0", "-0", "1E2", "1e+21", "1e-7", "0.10", "1e-400", "1e400", "999999999999999", "1000000000000000"];

const string = () => `"${random.text([..."ab é😀\u007f\u2028/", ...ESCAPES], 6)}"`;
const list = (part) => Array.from({ length: random.int(0, 4) }, part).join(",") || space();

function value(depth) {
  const scalars = [
    () => random.pick(["null", "true", "false", ...NUMBERS]),
    () => JSON.stringify(fromBits(random.bits(64))),
    () => String(random.int(-1e6, 1e6) / random.pick([1, 100])),
    string,
  ];
  const containers = [
    () => `[${list(() => value(depth - 1))}]`,
    () => `{${list(() => `${space()}"${random.pick(KEYS)}"${space()}:${value(depth - 1)}`)}}`,
  ];
  return space() + random.pick(depth > 0 ? [...containers, ...containers, ...scalars] : scalars)() + space();
}

function damaged(text) {
  const characters = [...text];
  const inserted = random.text([...'[]{},:"\\.-+eEu0 1\n\0\f\ufeff'], 1);
  characters.splice(random.int(0, characters.length), random.int(0, 1), inserted);
  return characters.join("");
}

/** Two things differ on purpose: a number too large is an error, and lone surrogates are replaced. */
function expected(text) {
  const numbers = text.replace(/"(\\.|[^"\\])*"/g, "").match(/[\d.]+(e[+-]?\d+)?/gi) ?? [];
  if (numbers.some((number) => Number(number) === Infinity)) return "error";
  try {
    const parsed = JSON.parse(text, (_, part) => (typeof part === "string" ? part.toWellFormed() : part));
    return `${JSON.stringify(parsed)} ${JSON.stringify(parsed, null, 2)}`;
  } catch {
    return "error";
  }
}

test("parse and show agree with JSON.parse and JSON.stringify", async () => {
  const texts = [...many(1200, () => value(4)), ...many(3000, () => damaged(value(2)))];
  await expectAnswers(
    SOURCE,
    texts.map((text) => [text, expected(text)]),
  );
});
