import { readdirSync, readFileSync } from "node:fs";
import { positionAt } from "../../frontend/source.ts";
import { parse } from "../../frontend/syntax/parse.ts";

const SAMPLES = new URL("samples/", import.meta.url);

export const samples = readdirSync(SAMPLES).map((name) => [name, readFileSync(new URL(name, SAMPLES), "utf8")]);

export const parseText = (text) => parse({ path: "test.sor", text });

export const inFunction = (body) => `fn f() {\n${body}\n}`;

/** Each diagnostic as `line:column code: message`. */
export const problemsIn = (text) =>
  parseText(text).diagnostics.map(({ file, span, code, message }) => {
    const { line, column } = positionAt(file, span.start);
    return `${line}:${column} ${code}: ${message}`;
  });

/** A tree as an S-expression, without spans, empty lists, and what is false or missing. */
export function show(node) {
  if (Array.isArray(node)) return `[${node.map(show).join(" ")}]`;
  if (typeof node !== "object") return typeof node === "string" ? JSON.stringify(node) : String(node);
  if (node.text) return node.text;
  if (node.kind === "name" && !node.typeArgs) return node.name.text;
  if (node.kind === "int" || node.kind === "float") return node.value + (node.suffix ?? "");
  if (node.kind === "binary") return `(${show(node.left)} ${node.operator.text} ${show(node.right)})`;
  if (node.kind === "placeholder") return `_${node.index}`;
  if (node.kind === "named" && node.args.length === 0) return node.path.map(show).join(".");
  const parts = Object.entries(node)
    .filter(([key, value]) => key !== "start" && key !== "end" && value !== undefined && value !== false)
    .filter(([, value]) => !(Array.isArray(value) && value.length === 0))
    .map(([key, value]) => (key === "kind" ? value : value === true ? key : show(value)));
  return parts.length === 1 ? parts[0] : `(${parts.join(" ")})`;
}

const INSERTIONS = [
  ..."()[]{}<>,;:.=-+*/|&!?_@#$'\"\\ \n1é",
  ...["=>", "->", "<-", "::", "...", "..", "//", "/*", "*/", 'f"', '"""', " + ", "\n- ", "😀"],
  ...["if ", " else ", "fn ", "let ", "mut ", " as ", "quote ", "dyn ", "lazy "],
];

/** Gives a function that makes one or two small random changes to a text. */
export function mutator(seed) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  return (text) => {
    const characters = [...text];
    for (let changes = 1 + below(2); changes > 0; changes--) {
      const inserted = below(3) === 0 ? [] : [INSERTIONS[below(INSERTIONS.length)]];
      characters.splice(below(characters.length), below(3), ...inserted);
    }
    return characters.join("");
  };
}
