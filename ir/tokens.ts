/** The tokens of the IR's text form, and a cursor over them. */

interface Token {
  readonly kind: "word" | "string" | "number" | "symbol" | "end";
  /** A string's text is decoded. A line break is the symbol `\n`. */
  readonly text: string;
  readonly line: number;
}

const TOKEN =
  /[ \t\r]+|\/\/.*|(?<string>"(?:[^"\\\n]|\\.)*")|(?<number>-?(?:\d+(?:\.\d+)?(?:e[+-]?\d+)?|Infinity\b|NaN\b))|(?<word>[A-Za-z_]\w*)|(?<symbol>->|[^])/gy;

function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  for (const match of `${text}\n`.matchAll(TOKEN)) {
    const { string, number, word, symbol } = match.groups!;
    if (string !== undefined) tokens.push({ kind: "string", text: JSON.parse(string) as string, line });
    else if (number !== undefined) tokens.push({ kind: "number", text: number, line });
    else if (word !== undefined) tokens.push({ kind: "word", text: word, line });
    else if (symbol !== undefined) tokens.push({ kind: "symbol", text: symbol, line: symbol === "\n" ? line++ : line });
  }
  tokens.push({ kind: "end", text: "", line });
  return tokens;
}

export class Cursor {
  readonly tokens: readonly Token[];
  position = 0;

  constructor(text: string) {
    this.tokens = tokenize(text);
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  /** Whether a token is this keyword or symbol. A quoted name never is. */
  at(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && token.kind !== "string";
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.position++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.expected(text === "\n" ? "the end of the line" : `"${text}"`);
  }

  take(kind: Token["kind"]): string {
    if (this.peek().kind !== kind) this.expected(`a ${kind}`);
    return this.tokens[this.position++].text;
  }

  name(): string {
    return this.take(this.peek().kind === "string" ? "string" : "word");
  }

  integer(): number {
    if (!/^-?\d+$/.test(this.peek().text)) this.expected("an integer");
    return Number(this.take("number"));
  }

  /** One or more items. */
  separated<T>(separator: string, item: () => T): T[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }

  bracketed<T>(open: string, close: string, item: () => T): T[] {
    this.expect(open);
    const items = this.at(close) ? [] : this.separated(",", item);
    this.expect(close);
    return items;
  }

  skipBlankLines(): void {
    while (this.at("\n")) this.position++;
  }

  expected(what: string): never {
    const { kind, text } = this.peek();
    return this.fail(`expected ${what}, found ${kind === "end" ? "the end" : JSON.stringify(text)}`);
  }

  fail(message: string): never {
    throw new Error(`IR text, line ${this.peek().line}: ${message}`);
  }
}
