/** The test programs, with a few tokens changed as a slip of the hand or of the mind would. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TOKEN = /\/\/.*|f?"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|[\p{L}\d_]+|[-+*/%&|^<>=!:.]+|\s+|./gu;

const CORPUS = ["tests/programs/core", "tests/programs/abstractions", "tests/programs/memory", "examples"]
  .flatMap((folder) =>
    readdirSync(join(ROOT, folder))
      .filter((name) => name.endsWith(".sor"))
      .sort()
      .map((name) => readFileSync(join(ROOT, folder, name), "utf8")),
  )
  .filter((text) => !text.includes('from "./'))
  .map((text) => text.match(TOKEN).filter((token) => !token.startsWith("//")));

const SURPRISES = [
  "???",
  "_",
  "()",
  "[]",
  "Self",
  "self",
  "never",
  "return",
  "break",
  'panic("")',
  "None",
  "mut",
  "lazy",
  "(x => x)",
  "?",
  "0",
  "1.5",
  "{}",
  "dyn",
];

function kindOf(token) {
  return [/^\s/, /^f?"|^'|^\d/, /^\p{Lu}|^([iuf]\d+|str|bool)$/u, /^[\p{L}_]/u, /^[-+*/%&|^<>=!]/].findIndex(
    (pattern) => pattern.test(token),
  );
}

/** Swapping a token for one of its kind mostly keeps the syntax, and so reaches the checker and beyond. */
function mutate(tokens, [where, how, other]) {
  const solid = [...tokens.keys()].filter(
    (index) => kindOf(tokens[index]) > 0 || (how === 9 && kindOf(tokens[index]) < 0),
  );
  const at = solid[where % solid.length];
  const peers = tokens.filter((token) => kindOf(token) === kindOf(tokens[at]));
  const surprise = SURPRISES[other % SURPRISES.length];
  return tokens.with(
    at,
    how < 6 ? peers[other % peers.length] : how < 8 ? surprise : how === 8 ? `${surprise} ${tokens[at]}` : "",
  );
}

const edit = fc.tuple(fc.nat(99_999), fc.nat(9), fc.nat(99_999));

export const mutants = fc
  .noBias(fc.tuple(fc.nat(CORPUS.length - 1), fc.array(edit, { minLength: 1, maxLength: 2 })))
  .map(([index, edits]) => edits.reduce(mutate, CORPUS[index]).join(""));
