/** Words a failed match for the user: the cause if one is known, otherwise what was expected and what was found. */
import type { Diagnostic } from "../diagnostic.ts";
import type { SourceFile, Span } from "../source.ts";
import { describeCharacter, hintForCharacter } from "./characters.ts";
import { hintForHabit } from "./habits.ts";
import { NESTING_LIMIT } from "./machine.ts";
import { matchEnd, type Failure, type Input } from "./match.ts";
import { Brackets, CLOSER_OF, isCloser, scanTokens, type Token } from "./tokens.ts";

type Mismatch = Extract<Failure, { kind: "mismatch" }>;

/** `tokens` are those of the item that failed. */
export function describeFailure(
  file: SourceFile,
  input: Input,
  tokens: readonly Token[],
  failure: Failure,
): Diagnostic {
  if (failure.kind === "too-deep") return tooDeep(file, failure.at);
  const unclosed = tokens.find(({ kind }) => kind === "unclosed");
  if (unclosed && unclosed.start <= failure.at + 1) return unclosedText(file, unclosed);
  const next = tokenAt(input, failure.at);
  const previous = tokens.findLast(({ end }) => end <= failure.at);
  // A line that ends in `+` or `.` goes on, but the fault is on that line, not the next.
  const dangles = next?.startsLine && previous?.kind === "symbol" && !/^[,;()[\]{}?]$/.test(previous.text);
  const found = dangles ? undefined : next;
  const at = dangles ? previous.end : failure.at;
  const habit = hintForHabit({ text: file.text, at, itemStart: tokens[0].start, expected: failure.expected });
  const mismatch = describeMismatch(file, input, failure, found, previous);
  if (isInsideText(tokens, failure.at)) {
    return { ...mismatch, hint: mismatch.hint ?? "in an f-string, `{` starts an expression; write `{{` for a brace" };
  }
  // An unclosed string has swallowed the brackets after it.
  const opener = unclosed || dangles ? undefined : unclosedBracket(tokens, failure.at, found);
  if (!opener) return { ...mismatch, hint: mismatch.hint ?? habit };
  const labels = found && [{ file, span: mismatch.span, message: `it is still open at this ${describeToken(found)}` }];
  return { ...neverClosed(file, opener), labels };
}

export function tooDeep(file: SourceFile, at: number): Diagnostic {
  return {
    code: "limit",
    file,
    span: { start: at, end: Math.min(at + 1, file.text.length) },
    message: `this is nested too deeply; the limit is ${NESTING_LIMIT} levels`,
    hint: "give inner parts names of their own, with `let` or `fn`",
  };
}

export function neverClosed(file: SourceFile, { start, end, text }: Span & { text: string }): Diagnostic {
  const hint = `add the missing \`${CLOSER_OF.get(text)}\``;
  return { code: "syntax", file, span: { start, end }, message: `this \`${text}\` is never closed`, hint };
}

const UNCLOSED_TEXT = [
  { opening: "/*", what: "comment", hint: "end it with `*/`; comments nest, so each `/*` inside needs one too" },
  { opening: '"""', what: "string", hint: 'end it with `"""`' },
  { opening: '"', what: "string", hint: 'end it with `"` on the same line; for several lines, use `"""`' },
];

function unclosedText(file: SourceFile, { start, text }: Token): Diagnostic {
  const { opening, what, hint } = UNCLOSED_TEXT.find((candidate) => text.startsWith(candidate.opening))!;
  const span = { start, end: start + opening.length };
  return { code: "syntax", file, span, message: `this ${what} is never closed`, hint };
}

function tokenAt(input: Input, at: number): Token | undefined {
  if (input.text[at] === "\n") return undefined;
  const [token] = scanTokens(input, at);
  return token;
}

/** Only an f-string can fail in its middle. */
function isInsideText(tokens: readonly Token[], at: number): boolean {
  return tokens.some(({ kind, start, end }) => kind === "text" && start < at && at < end);
}

/** The bracket to blame, if the match failed at a place where a missing closer would show. */
function unclosedBracket(tokens: readonly Token[], at: number, found: Token | undefined): Token | undefined {
  if (found && !found.startsLine && !isCloser(found) && found.text !== ";") return undefined;
  const pair = (byIndentation: boolean, among: readonly Token[]): Brackets => {
    const brackets = new Brackets(byIndentation);
    for (const token of among) brackets.add(token);
    return brackets;
  };
  const before = tokens.filter(({ start }) => start < at);
  const innermost = pair(false, before).open.at(-1);
  if (!innermost || pair(false, tokens).closers.has(innermost)) return undefined;
  if (innermost.text !== "{") return innermost;
  if (found && found.text === "}") return undefined;
  const { closers } = pair(true, tokens);
  return before.findLast((token) => token.text === "{" && !closers.has(token)) ?? innermost;
}

function describeMismatch(
  file: SourceFile,
  input: Input,
  { at, expected }: Mismatch,
  found: Token | undefined,
  previous: Token | undefined,
): Diagnostic {
  const wanted = listExpected(expected);
  if (!found) {
    const start = previous?.end ?? at;
    const after = previous ? ` after ${describeToken(previous)}` : "";
    return { code: "syntax", file, span: { start, end: start }, message: `expected ${wanted}${after}` };
  }
  const isReserved = matchEnd("reserved", input, found.start) !== undefined;
  const wantsName = expected.some((what) => NAMES.has(what));
  const foundText = found.kind === "unclosed" ? '`"`' : describeToken(found);
  return {
    code: "syntax",
    file,
    span: { start: found.start, end: found.kind === "unclosed" ? found.start + 1 : found.end },
    message: `expected ${wanted}, found ${isReserved ? "the keyword " : ""}${foundText}`,
    hint:
      found.kind === "symbol"
        ? hintForCharacter(found.text)
        : isReserved && wantsName && /^\s*[:=(,)]/.test(input.text.slice(found.end, found.end + 9))
          ? `\`${found.text}\` is reserved; choose another name`
          : undefined,
  };
}

function describeToken({ kind, text }: Token): string {
  if (kind === "text") return text.endsWith("'") ? "a character literal" : "a string";
  if (kind === "symbol" && [...text].length === 1) return describeCharacter(text);
  return `\`${text.length > 40 ? `${text.slice(0, 40)}…` : text}\``;
}

const NAMES = new Set(["a name", "a pattern", "a parameter", "a field", "a variant", "a type parameter"]);
/** What may end an expression. Where one could also go on, nothing else is worth listing. */
const ENDINGS = new Set(["`,`", "`)`", "`]`", "`}`", "`{`", "a new line"]);
/** What could extend the construct before the error, which is seldom what the user meant. */
const EXTENSIONS = new Set([
  ...["`.`", "`(`", "`<`", "`|`", "`::`", "`@`", "`..=`", "`...`", "`+`", "`as`", "`else`", "`derives`", "`if`"],
  ...[
    "`#`",
    "`pub`",
    "`mut`",
    "`let`",
    "`extern`",
    "`macro`",
    "an attribute",
    "an operator",
    "a line break",
    "a space",
    "text",
  ],
]);

function listExpected(expected: readonly string[]): string {
  if (expected.includes("a statement")) return "a statement or `}`";
  if (expected.includes("a token")) return expected.filter((what) => /[)\]}]/.test(what)).join(" or ");
  const likely = expected.filter((what) => !EXTENSIONS.has(what));
  const endings = expected.includes("an operator") ? likely.filter((what) => ENDINGS.has(what)) : [];
  const lastResort = expected.filter((what) => what !== "a line break" && what !== "a space");
  const shown = [endings, likely, lastResort].find((list) => list.length > 0) ?? ["something else"];
  return shown.length === 1 ? shown[0] : `${shown.slice(0, -1).join(", ")} or ${shown[shown.length - 1]}`;
}
