import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "@jest/globals";
import { ROOT } from "../support/cases.ts";
import { expectAnswers, many, seeded } from "../support/differential.ts";

const [, tableVersion] = /Unicode ([\d.]+\d)/.exec(readFileSync(join(ROOT, "std/prelude/unicode_tables.sor"), "utf8"));
/** Another version of Unicode has other characters, so there would be nothing to compare with. */
const testWithSameUnicode = tableVersion === process.versions.unicode ? test : test.skip;

const CLASSES = ["Alphabetic", "Uppercase", "Lowercase", "White_Space"].map((name) => new RegExp(`\\p{${name}}`, "u"));
const BLOCK = 4096;

function describeBlock(first) {
  let report = "";
  for (let code = first; code < first + BLOCK; code++) {
    if (code >= 0xd800 && code <= 0xdfff) continue;
    const c = String.fromCodePoint(code);
    for (const pattern of CLASSES) report += pattern.test(c) ? "1" : "0";
    const forms = [c.toUpperCase(), c.toLowerCase()];
    if (forms.some((form) => form !== c))
      report += forms.join("") + forms.map((form) => ([...form].length === 1 ? form : c)).join("");
    report += `${c}Σ`.toLowerCase().at(-1) + `A${c}Σ`.toLowerCase().at(-1);
  }
  return report;
}

testWithSameUnicode(`every assigned plane has the classes and cases of Unicode ${tableVersion}`, async () => {
  const source = `fn answer(input: str) -> str {
    let first = input.parse<u32>().unwrap()
    let mut report = ""
    for code in first..first + ${BLOCK} {
      let Some(c) = char.from_u32(code) else { continue }
      for holds in [c.is_letter(), c.is_upper(), c.is_lower(), c.is_space()] { report += (holds as i32).show() }
      let (text, upper, lower) = (c.show(), c.show().to_upper(), c.show().to_lower())
      if upper != text || lower != text || c.to_upper() != c || c.to_lower() != c {
        report += f"{upper}{lower}{c.to_upper()}{c.to_lower()}"
      }
      for word in [f"{c}Σ", f"A{c}Σ"] { report += if word.to_lower().ends_with("ς") { "ς" } else { "σ" } }
    }
    report
  }`;
  const blocks = Array.from({ length: 0x110000 / BLOCK }, (_, index) => index * BLOCK).filter(
    (first) => first < 0x40000 || first === 0xe0000 || first === 0x10f000,
  );
  await expectAnswers(
    source,
    blocks.map((first) => [String(first), describeBlock(first)]),
  );
});

test("whole texts change case and split as in JavaScript", async () => {
  const random = seeded(11);
  const source = `fn answer(s: str) -> str {
    let parts = [s.to_upper(), s.to_lower(), s.trim(), s.trim_start(), s.trim_end(), s.pad_start(6, 'é'), s.pad_end(6)]
    [parts, s.words(), s.lines(), s.split("")].map(_.join("|")).join("/")
  }`;
  const expected = (s) => {
    const missing = Math.max(6 - [...s].length, 0);
    const changed = [s.toUpperCase(), s.toLowerCase(), s.trim(), s.trimStart(), s.trimEnd()];
    const parts = [...changed, "é".repeat(missing) + s, s + " ".repeat(missing)];
    const lines = s.replace(/\r?\n$/, "").split(/\r?\n/);
    return [parts, s.match(/\S+/g) ?? [], lines, [...s]].map((list) => list.join("|")).join("/");
  };
  const texts = many(2000, () => random.text([..."aZ1ΣΣßİǅﬃ𐐀'.\u0301\u02b0 \n\r\u00a0\u3000"], 10));
  await expectAnswers(
    source,
    texts.map((text) => [text, expected(text)]),
  );
});

test("searches agree with JavaScript's, also on repetitive text", async () => {
  const random = seeded(12);
  const source = `fn answer(input: str) -> str {
    let [s, part] = input.split(" ") else { panic("expected two texts") }
    let facts = (s.index_of(part).unwrap_or(-1), s.starts_with(part), s.ends_with(part), s < part, s == part)
    f"{facts} {s.replace(part, "_")} {s.split(part).join("|")}"
  }`;
  const repetitive = (most) => random.text(["aaaaaaaa", "aaaaaaaa", "aaa", "a", "b", "abab"], most);
  const pairs = [
    ...many(1200, () => [random.text([..."abé"], 12), random.text([..."abé"], 3)]),
    ...many(1200, () => [repetitive(80), repetitive(6)]),
  ];
  const cases = pairs.map(([s, part]) => {
    const facts = [Buffer.from(s).indexOf(part), s.startsWith(part), s.endsWith(part), s < part, s === part];
    return [`${s} ${part}`, `(${facts.join(", ")}) ${s.replaceAll(part, "_")} ${s.split(part).join("|")}`];
  });
  await expectAnswers(source, cases);
});

test("from_utf8 accepts exactly what Node does", async () => {
  const random = seeded(13);
  const leads = [0x00, 0x7f, 0x80, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef, 0xf0, 0xf1, 0xf4, 0xf5, 0xff];
  const followers = [0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0];
  const sequence = () => [
    random.pick(leads),
    ...Array.from({ length: random.int(0, 3) }, () => random.pick(followers)),
  ];
  const arrays = many(4000, () => Array.from({ length: random.int(1, 2) }, sequence).flat());
  await expectAnswers(
    "fn answer(input: str) -> str { str.from_utf8(input.words().map(_.parse<u8>().unwrap())).is_some().show() }",
    arrays.map((bytes) => [bytes.join(" "), String(isUtf8(Uint8Array.from(bytes)))]),
  );
});
