/** The values of literals. The grammar matches them loosely; a mistake in one is reported here, and the rest is kept. */
import type { Span } from "../source.ts";
import type { Interpolation, Literal } from "./ast.ts";
import { report, textOf, unexpected, type Context } from "./context.ts";
import type { ParseNode } from "./machine.ts";

export function buildLiteral(context: Context, node: ParseNode): Literal {
  const { start, end } = node;
  switch (node.rule) {
    case "number":
    case "negativeNumber":
      return buildNumber(context, node);
    case "boolean":
      return { kind: "bool", start, end, value: textOf(context, node) === "true" };
    case "string":
      return { kind: "string", start, end, value: stringValue(context, node) };
    case "rawString":
      return { kind: "string", start, end, value: rawStringValue(context, node) };
    case "char":
      return buildChar(context, node);
    default:
      return unexpected(node);
  }
}

// Numbers

const PLAIN_INTEGER = /^(?:0|[1-9]\d*)$/;
const PLAIN_FLOAT = /^(?:0|[1-9]\d*)\.\d+$/;
const DECIMAL = /^(-?)([\d_]+)((?:\.[\d_]+)?(?:[eE][+-]?\d[\d_]*)?)(.*)$/;
const RADIX = /^(-?)0([xbo])([\da-fA-F_]*)(.*)$/;
const INTEGER_SUFFIX = /^[iu](?:8|16|32|64)$/;
const BASES: Readonly<Record<string, { name: string; stray: RegExp }>> = {
  x: { name: "hexadecimal", stray: /[^\da-f]/i },
  o: { name: "octal", stray: /[^0-7]/ },
  b: { name: "binary", stray: /[^01]/ },
};

/** `span` may start with a `-`. */
export function buildNumber(context: Context, span: Span): Literal {
  const { start, end } = span;
  const text = textOf(context, span);
  if (PLAIN_INTEGER.test(text)) return { kind: "int", start, end, value: text };
  if (PLAIN_FLOAT.test(text)) return { kind: "float", start, end, value: text };
  const radix = RADIX.exec(text);
  if (radix) {
    const [, sign, base, digits, suffix] = radix;
    const value = sign + radixValue(context, span, base, digits.replaceAll("_", ""));
    return { kind: "int", start, end, value, suffix: integerSuffix(context, span, suffix) };
  }
  const [, sign, whole, fraction, suffix] = DECIMAL.exec(text)!;
  const value = sign + (whole + fraction).replaceAll("_", "").replace(/^0+(?=\d)/, "");
  if (suffix === "f32" || suffix === "f64") return { kind: "float", start, end, value, suffix };
  if (fraction === "") return { kind: "int", start, end, value, suffix: integerSuffix(context, span, suffix) };
  if (suffix !== "") {
    const message = `\`${suffix}\` is not a suffix for a float`;
    report(context, { start: end - suffix.length, end }, message, "a float may end in `f32` or `f64`");
  }
  return { kind: "float", start, end, value };
}

function radixValue(context: Context, span: Span, base: string, digits: string): string {
  const { name, stray } = BASES[base];
  const wrong = stray.exec(digits)?.[0];
  if (digits !== "" && wrong === undefined) return BigInt(`0${base}${digits}`).toString();
  report(context, span, wrong ? `\`${wrong}\` is not a digit in ${name}` : `this ${name} number has no digits`);
  return "0";
}

function integerSuffix(context: Context, { end }: Span, suffix: string): string | undefined {
  if (INTEGER_SUFFIX.test(suffix)) return suffix;
  if (suffix === "") return undefined;
  const hint = "the suffixes are `i8` to `i64`, `u8` to `u64`, `f32` and `f64`; a name cannot start with a digit";
  report(context, { start: end - suffix.length, end }, `\`${suffix}\` is not a suffix for a number`, hint);
  return undefined;
}

// Text

const SIMPLE_ESCAPES = new Map(
  Object.entries({ n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", 0: "\0", "\\": "\\", '"': '"', "'": "'" }),
);
const ESCAPE = /\\(?:u[dD][89abAB]\p{AHex}{2}\\u[dD][c-fC-F]\p{AHex}{2}|u\{\p{AHex}*\}|u\p{AHex}{0,4}|.)/gsu;
const ESCAPE_OR_BRACE = new RegExp(`${ESCAPE.source}|\\{\\{|\\}\\}?`, ESCAPE.flags);
const REPLACEMENT_CHARACTER = "\ufffd";

export function stringValue(context: Context, { start, end }: Span): string {
  return unescape(context, { start: start + 1, end: end - 1 }, ESCAPE);
}

/** The text between the holes of an f-string. */
export function formatTextValue(context: Context, span: Span): string {
  return unescape(context, span, ESCAPE_OR_BRACE);
}

function unescape(context: Context, span: Span, special: RegExp): string {
  return textOf(context, span).replace(special, (found: string, offset: number) => {
    const at = { start: span.start + offset, end: span.start + offset + found.length };
    if (found[0] === "\\") return escapeValue(context, found, at);
    if (found === "}") report(context, at, "this `}` closes no `{`", "in an f-string, write `}}` for a brace");
    return found[0];
  });
}

function escapeValue(context: Context, escape: string, at: Span): string {
  const simple = SIMPLE_ESCAPES.get(escape.slice(1));
  if (simple !== undefined) return simple;
  const codes = escape.match(/\p{AHex}+/gu)?.map((digits) => parseInt(digits, 16)) ?? [];
  if (escape[1] !== "u") {
    const hint = "the escapes are `\\n \\r \\t \\b \\f \\0 \\\\ \\\" \\' \\u00e9 \\u{1F600}`";
    report(context, at, `unknown escape \`${escape}\``, hint);
  } else if (codes.length === 0 || (escape[2] !== "{" && escape.length < "\\u0000".length)) {
    report(context, at, "this Unicode escape is incomplete", "write four hex digits, as in `\\u00e9`, or `\\u{1F600}`");
  } else if (codes.length === 1 && (codes[0] > 0x10ffff || (codes[0] >= 0xd800 && codes[0] <= 0xdfff))) {
    report(context, at, `\`${escape}\` is not a Unicode scalar`, "scalars go up to 10FFFF, without D800 to DFFF");
  } else {
    return String.fromCodePoint(...codes);
  }
  return REPLACEMENT_CHARACTER;
}

function rawStringValue(context: Context, { start, end }: Span): string {
  const lines = textOf(context, { start: start + 3, end: end - 3 }).split("\n");
  if (lines.length === 1) return lines[0];
  const isBlank = (line: string): boolean => /^[ \t]*$/.test(line);
  const indentation = isBlank(lines.at(-1)!) ? lines.pop()! : "";
  let lineStart = start + 3;
  const stripped = lines.map((line, index) => {
    const span = { start: lineStart, end: lineStart + line.length };
    lineStart = span.end + 1;
    if (index === 0) return line;
    if (line.startsWith(indentation)) return line.slice(indentation.length);
    if (isBlank(line)) return "";
    const hint = 'the spaces or tabs before the closing `"""` are stripped from each line';
    report(context, span, 'this line does not start with the indentation of the closing `"""`', hint);
    return line;
  });
  return stripped.slice(isBlank(lines[0]) ? 1 : 0).join("\n");
}

function buildChar(context: Context, node: ParseNode): Literal {
  const { start, end } = node;
  const isByte = context.file.text[start] === "b";
  const errors = context.diagnostics.length;
  const text = stringValue(context, { start: isByte ? start + 1 : start, end });
  const value = text.codePointAt(0) ?? 0;
  const isSingle = text === String.fromCodePoint(value);
  if (context.diagnostics.length === errors) {
    if (!isSingle) {
      report(context, node, "single quotes hold exactly one character", 'a string has double quotes: `"text"`');
    } else if (isByte && value > 0x7f) {
      report(context, node, "a byte literal must be an ASCII character", "write any other byte as a number: `0xe9u8`");
    }
  }
  if (isByte) return { kind: "int", start, end, value: String(value & 0xff), suffix: "u8" };
  return isSingle ? { kind: "char", start, end, value } : { kind: "string", start, end, value: text };
}

// Formats

type Format = Omit<Interpolation, "value" | keyof Span>;

const FORMAT = /^:([<>])?(0(?=\d))?(\d+)?(?:\.(\d+))?([xb?])?$/;
const MAX_WIDTH = 1_000_000;
/** As for JavaScript's `toFixed`. */
const MAX_PRECISION = 100;

/** `spec` starts at the `:` of a hole. */
export function buildFormat(context: Context, spec: ParseNode | undefined): Format {
  if (!spec) return { zeroPad: false };
  const text = textOf(context, spec);
  const parts = text === ":" ? null : FORMAT.exec(text);
  if (!parts) {
    const hint = "a format is `<` or `>`, `0`, a width, `.` and a precision, then `x`, `b` or `?`; each is optional";
    report(context, spec, `\`${text}\` is not a format`, hint);
    return { zeroPad: false };
  }
  const [, align, zero, width, precision, style] = parts;
  const bounded = (digits: string | undefined, what: string, limit: number): number | undefined => {
    if (Number(digits) > limit) report(context, spec, `a ${what} can be at most ${limit}`);
    return digits === undefined ? undefined : Math.min(Number(digits), limit);
  };
  return {
    align: align as Format["align"],
    zeroPad: zero !== undefined,
    width: bounded(width, "width", MAX_WIDTH),
    precision: bounded(precision, "precision", MAX_PRECISION),
    style: style as Format["style"],
  };
}
