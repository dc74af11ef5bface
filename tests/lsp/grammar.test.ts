import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { parse } from "../../frontend/syntax/parse.ts";
import { ROOT } from "../support/cases.ts";

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const { contributes } = JSON.parse(read("editors/vscode/package.json"));
const [{ scopeName, path }] = contributes.grammars;

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read("editors/vscode", path)),
}).loadGrammar(scopeName);

/** The innermost scope of each character. */
function scopesOf(text) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const scopeAt = (at) => tokens.findLast(({ startIndex }) => startIndex <= at).scopes.at(-1);
    return Array.from({ length: line.length + 1 }, (_, at) => scopeAt(at).replace(/\.sorrel$/, ""));
  });
}

test.each([
  ["«#!/usr/bin/env sorrel»", "comment.line.shebang"],
  ["«/// doc»", "comment.line.documentation"],
  ["a +«/* a /* b */\n c */» d", "comment.block"],
  ['«"a // b"» c', "string.quoted.double"],
  ['"a«\\u{1F600}»b"', "constant.character.escape"],
  ['«"""\n\\n "quoted""""» a', "string.quoted.triple"],
  ['"open\n«let» a', "storage.type"],
  ["«b'\\''» + '\"'", "string.quoted.single"],
  ['f"{{«a»}}"', "string.interpolated"],
  ['f"{if a { "}" } else { «b» }}"', "variable.other"],
  ['f"{a«:>08.3»} b"', "constant.other.format"],
  ['f"{a:?}« b"»', "string.interpolated"],
  ["«1_000.5e-3f32» + «0xffu8» + «0»..«10»", "constant.numeric"],
  ["t.«0».«1»", "variable.other.member"],
  ["fn «größe»(a: i32) { «f»(a.«match»()) }", "entity.name.function"],
  ["record «Été»(at: «Point»)", "entity.name.type"],
  ['«record» R; «mod» m {}; «test» "t" {}; «infix» +(self)', "storage.type"],
  ["«pub» «opaque» record R(«inline» a: «dyn» T) «derives» Ord", "storage.modifier"],
  ["let «type» = «record» + «test» + «from»; for «lazy» in «éif»", "variable.other"],
  ['«import» * «from» "a"; 0..«if» a', "keyword.control"],
  ["«#inline» #[«deprecated»]", "entity.other.attribute-name"],
  ["«@html» { a }", "entity.name.function.macro"],
  ["quote { «$input» }", "variable.other.splice"],
  ["a «<+>» b «::» c «..=» d«?»", "keyword.operator"],
])("%j is %s", (marked, scope) => {
  const parts = marked.split(/[«»]/);
  const scopes = scopesOf(parts.join(""));
  const found = parts.flatMap((part, index) => scopes.splice(0, part.length).filter(() => index % 2 === 1));
  expect([...new Set(found)]).toEqual([scope]);
});

test("every reserved word of the language is highlighted", () => {
  const words = /^ {2}reserved\n(.*?)~nameRest/ms.exec(read("frontend/sorrel.ohm"))[1].match(/\w+/g);
  expect(words).toContain("yield");
  expect(words.filter((word) => scopesOf(word)[0] === "variable.other")).toEqual([]);
});

test("it agrees with the parser about what is a comment in the examples", () => {
  for (const name of readdirSync(join(ROOT, "examples")).filter((each) => each.endsWith(".sor"))) {
    const text = `${read("examples", name)}// end`;
    const scopes = scopesOf(text);
    const highlighted = text.split("").filter((unit, at) => unit !== "\n" && scopes[at].startsWith("comment"));
    const parsed = parse({ path: name, text }).module.comments.map(({ start, end }) => text.slice(start, end));
    expect(highlighted.join("")).toBe(parsed.join("").replaceAll("\n", ""));
  }
});
