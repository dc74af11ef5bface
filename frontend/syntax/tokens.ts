/** A forgiving view of text that does not parse: tokens, their lines' indentation, and which brackets pair up. */
import type { Span } from "../source.ts";
import { matchEnd, type Input } from "./match.ts";

export interface Token extends Span {
  /** An `unclosed` string or comment runs to the end of its line, or of the text if it may span lines. */
  readonly kind: "word" | "number" | "text" | "symbol" | "unclosed";
  readonly text: string;
  readonly startsLine: boolean;
  /** That of the line it starts on. */
  readonly indentation: number;
}

export const CLOSER_OF: ReadonlyMap<string, string> = new Map(Object.entries({ "(": ")", "[": "]", "{": "}" }));

export function isCloser({ text }: Token): boolean {
  return text === ")" || text === "]" || text === "}";
}

/** The tokens from `start` on, without spaces and comments. */
export function* scanTokens(input: Input, start: number): Generator<Token> {
  const { text } = input;
  let lineStart = start === 0 ? 0 : text.lastIndexOf("\n", start - 1) + 1;
  let indentation = indentationAt(text, lineStart);
  let startsLine = lineStart + indentation >= start;
  let badFormatLine = -1;
  for (let at = start; ;) {
    at = matchEnd("spaces", input, at) ?? at;
    if (at >= text.length) return;
    if (text[at] === "\n") {
      lineStart = ++at;
      indentation = indentationAt(text, lineStart);
      startsLine = true;
      continue;
    }
    // After an f-string that does not match, those nested in it would be tried in vain, each to the end of the line.
    const formatEnd = lineStart === badFormatLine ? undefined : matchEnd("TokenFormat", input, at);
    if (formatEnd === undefined && text.startsWith('f"', at)) badFormatLine = lineStart;
    const [kind, end] = formatEnd === undefined ? readToken(input, at) : (["text", formatEnd] as const);
    yield { kind, start: at, end, text: text.slice(at, end), startsLine, indentation };
    startsLine = false;
    at = end;
  }
}

function indentationAt(text: string, lineStart: number): number {
  let at = lineStart;
  while (text[at] === " " || text[at] === "\t") at++;
  return at - lineStart;
}

const TOKEN_RULES = [
  ["rawString", "text"],
  ["string", "text"],
  ["char", "text"],
  ["number", "number"],
  ["word", "word"],
] as const;

const SYMBOL = /\.{2,3}=?|[-=]>|<-|::|&&|\|\||\+\+|[=!]==?|[-+*<>]=|./suy;

function readToken(input: Input, at: number): [Token["kind"], number] {
  const { text } = input;
  for (const [rule, kind] of TOKEN_RULES) {
    const end = matchEnd(rule, input, at);
    if (end !== undefined) return [kind, end];
  }
  if (text.startsWith('"""', at) || text.startsWith("/*", at)) return ["unclosed", text.length];
  if (text[at] === '"') {
    const lineEnd = text.indexOf("\n", at);
    return ["unclosed", lineEnd < 0 ? text.length : lineEnd];
  }
  SYMBOL.lastIndex = at;
  return ["symbol", at + SYMBOL.exec(text)![0].length];
}

/** Pairs brackets as a reader would. A closer skips openers of another kind and, if asked, those indented more than it. */
export class Brackets {
  readonly open: Token[] = [];
  readonly closers = new Map<Token, Token>();
  private readonly counts = new Map<string, number>();

  constructor(private readonly byIndentation: boolean) {}

  add(token: Token): void {
    const closer = CLOSER_OF.get(token.text);
    if (closer) {
      this.open.push(token);
      this.counts.set(closer, (this.counts.get(closer) ?? 0) + 1);
      return;
    }
    // In `{ if a { b ⏎ }`, with the `}` less indented than the `if`, it is the inner `{` that lacks its partner.
    while (this.counts.get(token.text)) {
      const opener = this.open.pop()!;
      const wanted = CLOSER_OF.get(opener.text)!;
      const others = this.counts.get(wanted)! - 1;
      this.counts.set(wanted, others);
      const isOuters = this.byIndentation && others > 0 && token.startsLine && token.indentation < opener.indentation;
      if (wanted === token.text && !isOuters) {
        this.closers.set(opener, token);
        return;
      }
    }
  }
}
