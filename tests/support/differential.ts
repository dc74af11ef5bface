/** Compares the library with JavaScript on seeded cases. `LIBRARY_SCALE=20 npm test -- tests/library` tries more. */
import { expect } from "@jest/globals";
import { runSource } from "./run.ts";

// Jest makes each use of a global slow, and the generators use these millions of times.
const { BigInt, Number } = globalThis;

const SCALE = Number(process.env.LIBRARY_SCALE ?? 1);
const SEPARATOR = "\u001e\n";

export function seeded(seed) {
  let state = BigInt(seed);
  const word = () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return state >> 32n;
  };
  const bits = (count) => {
    let value = 0n;
    for (let have = 0; have < count; have += 32) value = (value << 32n) | word();
    return BigInt.asUintN(count, value);
  };
  const int = (least, most) => least + (Number(word()) % (most - least + 1));
  const pick = (items) => items[int(0, items.length - 1)];
  return {
    bits,
    int,
    pick,
    between: (least, most) => least + (Number(bits(53)) / 2 ** 53) * (most - least),
    text: (parts, most) => Array.from({ length: int(0, most) }, () => pick(parts)).join(""),
  };
}

export function many(count, make) {
  return Array.from({ length: count * SCALE }, make);
}

const view = new DataView(new ArrayBuffer(8));

export function toBits(value) {
  view.setFloat64(0, value);
  return view.getBigUint64(0);
}

export function fromBits(bits) {
  view.setBigUint64(0, bits);
  return view.getFloat64(0);
}

const MAIN = `import { read_all_bytes } from "std/io"
fn main() {
  let separator = ${JSON.stringify(SEPARATOR)}
  for input in str.from_utf8(read_all_bytes()).unwrap().split(separator) { print(answer(input) + separator) }
}`;

/** What the `fn answer(input: str) -> str` of `source` gives for each input. */
async function answersOf(source, inputs) {
  const { code, stdout, stderr } = await runSource(`${source}\n${MAIN}`, { stdin: inputs.join(SEPARATOR) });
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  const answers = stdout.split(SEPARATOR).slice(0, -1);
  expect(answers.length).toBe(inputs.length);
  return answers;
}

/** Each case is `[input, expected]`. */
export async function expectAnswers(source, cases, agrees = (actual, expected) => actual === expected) {
  const answers = await answersOf(
    source,
    cases.map(([input]) => input),
  );
  const wrong = cases
    .map(([input, expected], index) => ({ input, expected, actual: answers[index] }))
    .filter(({ actual, expected }) => !agrees(actual, expected));
  expect(wrong.slice(0, 5)).toEqual([]);
}
