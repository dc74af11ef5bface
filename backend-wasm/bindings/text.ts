export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

/** Leaves out the lines that are `false`. */
export function block(lines: readonly (string | false)[]): string {
  return `{\n${indent(lines.filter((line) => line !== false).join("\n"))}\n}`;
}

export function objectLiteral(members: readonly string[]): string {
  return classBody(members.map((each) => `${each},`));
}

/** Sets members apart with empty lines if any takes several lines. */
export function classBody(members: readonly string[]): string {
  const separator = members.some((each) => each.includes("\n")) ? "\n\n" : "\n";
  return members.length === 0 ? "{}" : block([members.join(separator)]);
}

/** A string literal. JSON leaves two line separators as they are, and `indent` would take them for line breaks. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`);
}

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

/** ASCII alone, since engines and TypeScript each know their own version of Unicode. */
function isWord(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name);
}

/** A name as it is written for a method or a member of a type, where even `__proto__` is an ordinary key. */
export function propertyKey(name: string): string {
  return isWord(name) && name !== "new" ? name : quote(name);
}

/** A name as it is written before a value in an object literal. */
export function literalKey(name: string): string {
  return name === "__proto__" ? `[${quote(name)}]` : propertyKey(name);
}

export function member(object: string, name: string): string {
  return isWord(name) ? `${object}.${name}` : `${object}[${quote(name)}]`;
}

/** Hands out legal identifiers that are like the names asked for, each once. */
export class Identifiers {
  private readonly taken: Set<string>;

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  claim(wanted: string): string {
    const legal = wanted.replace(/\P{ID_Continue}+/gu, "_").replace(/^(?![\p{ID_Start}_])/u, "_");
    const base = RESERVED.has(legal) ? `${legal}_` : legal;
    let name = base;
    for (let number = 2; this.taken.has(name); number++) name = `${base}_${number}`;
    this.taken.add(name);
    return name;
  }
}

/** A Sorrel type's text as one word: `Tree<[i32]>` is `Tree_Array_i32`. */
export function typeWord(text: string): string {
  const words: string[] = [];
  const open: number[] = [];
  for (const [token] of text.replace(/#\d+$/, "").matchAll(/[\p{L}\p{N}\p{M}_]+|->|[[\]():]/gu)) {
    if (token === "[" || token === "(") open.push(words.push(token === "[" ? "Array" : "") - 1);
    else if (token === "]" || token === ")") open.pop();
    else if (token !== ":") words.push(token === "->" ? "to" : token);
    else if (words[open.at(-1)!] === "Array") words[open.at(-1)!] = "Map";
  }
  return words.filter((word) => word !== "").join("_") || "Unit";
}

/** Ends in a line break. The text can neither close the comment nor give the type checker a directive. */
export function docComment(doc: string | undefined): string {
  if (!doc) return "";
  const lines = doc.replaceAll("*/", "*\\/").replaceAll("@ts-", "\\@ts-").split("\n");
  return lines.length === 1
    ? `/** ${lines[0]} */\n`
    : `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}
