import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "../../frontend/syntax/parse.ts";
import { scanTokens } from "../../frontend/syntax/tokens.ts";
import { format } from "../../tools/format/format.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const SOURCES = ["std", "examples", "bench/workloads", "tests"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(".sor"))
    .sort()
    .map((name) => ({ path: join(folder, name), text: readFileSync(join(ROOT, folder, name), "utf8") })),
);

/** The tree without its positions, and the comments; or nothing, after a syntax error. */
function meaningOf(text) {
  const { module, diagnostics } = parse({ path: "case.sor", text });
  if (diagnostics.length > 0) return undefined;
  const tree = JSON.stringify(module.items, (key, value) => (key === "start" || key === "end" ? undefined : value));
  return { tree, comments: module.comments.map(({ start, end }) => text.slice(start, end).trimEnd()) };
}

/** Gives the formatted text, if `text` parses. */
export function expectFaithful(text, width) {
  const meaning = meaningOf(text);
  const formatted = format({ path: "case.sor", text }, width).text;
  assert.equal(formatted === undefined, meaning === undefined);
  if (formatted === undefined) return undefined;
  assert.deepEqual(meaningOf(formatted), meaning);
  assert.equal(format({ path: "case.sor", text: formatted }, width).text, formatted);
  return formatted;
}

const TRIVIA = [
  " ",
  "   ",
  "\t",
  "\n",
  "\n\n\n",
  "/* a */",
  " /* b */ ",
  " // c\n",
  "\n// d\n",
  "\n/* e\n f */ ",
  ";",
  ",",
];

/** `text` with spaces, separators and comments strewn between its tokens, wherever it still parses. */
export function strewn(text, choices) {
  const ends = Array.from(scanTokens({ text, comments: new Map() }, 0), ({ end }) => end);
  const places = choices.times(1, 12, () => choices.pick(ends)).sort((a, b) => b - a);
  return places.reduce((current, at) => {
    const changed = current.slice(0, at) + choices.times(1, 2, () => choices.pick(TRIVIA)).join("") + current.slice(at);
    return meaningOf(changed) ? changed : current;
  }, text);
}

/** The items of every file, each as a file of its own. */
export function allItems() {
  return SOURCES.flatMap(({ path, text }) =>
    parse({ path, text }).module.items.map(({ start, end }) => text.slice(start, end)),
  ).filter((text) => text.length < 1500 && meaningOf(text));
}
