/**
 * Shows a diagnostic as a terminal does:
 *
 *     error[syntax]: expected an expression, found `*`
 *      --> main.sor:2:7
 *       |
 *     2 |   1 + * 2
 *       |       ^
 *       = hint: …
 */
import picocolors from "picocolors";
import { severityOf, type Diagnostic } from "./diagnostic.ts";
import { lineStarts, positionAt, type Location } from "./source.ts";

/** A longer line is clipped around the start of the span. In UTF-16 units. */
const MAX_LINE = 120;
const LEAD_IN = 40;
const TAB = "    ";

/** The result has no final line break. */
export function renderDiagnostic(diagnostic: Diagnostic, { color }: { color: boolean }): string {
  const { bold, blue, cyan, red, yellow } = picocolors.createColors(color);
  const severity = severityOf(diagnostic);
  const accent = severity === "error" ? red : yellow;
  const labels = diagnostic.labels ?? [];
  const lineOf = ({ file, span }: Location): number => positionAt(file, span.start).line;
  const margin = " ".repeat(String(Math.max(...[diagnostic, ...labels].map(lineOf))).length);

  const address = ({ file, span }: Location): string => {
    const { line, column } = positionAt(file, span.start);
    return `${margin}${blue("-->")} ${printable(file.path)}:${line}:${column}`;
  };
  const snippet = (location: Location, underline: (width: number) => string): string[] => {
    const { before, marked, after } = excerpt(location);
    return [
      blue(`${margin} |`),
      `${blue(`${String(lineOf(location)).padStart(margin.length)} |`)} ${before}${marked}${after}`.trimEnd(),
      `${blue(`${margin} |`)} ${" ".repeat(widthOf(before))}${underline(Math.max(1, widthOf(marked)))}`,
    ];
  };

  const lines = [
    bold(`${accent(`${severity}[${diagnostic.code}]`)}: ${printable(diagnostic.message)}`),
    address(diagnostic),
    ...snippet(diagnostic, (width) => accent("^".repeat(width))),
  ];
  let shownPath = diagnostic.file.path;
  for (const label of labels) {
    if (label.file.path !== shownPath) lines.push(address(label));
    shownPath = label.file.path;
    lines.push(...snippet(label, (width) => cyan(`${"-".repeat(width)} ${printable(label.message)}`)));
  }
  if (diagnostic.hint) lines.push(`${blue(`${margin} =`)} ${bold("hint")}: ${printable(diagnostic.hint)}`);
  return lines.join("\n");
}

/** The line on which a span starts, split at the span. */
function excerpt({ file, span }: Location): { before: string; marked: string; after: string } {
  const { text } = file;
  const starts = lineStarts(file);
  const { line } = positionAt(file, span.start);
  const lineStart = starts[line - 1];
  const lineEnd = line < starts.length ? starts[line] - 1 : text.length;
  const whole = (at: number): number => (/[\udc00-\udfff]/.test(text.charAt(at)) ? at - 1 : at);
  const from = whole(Math.max(lineStart, Math.min(span.start - LEAD_IN, lineEnd - MAX_LINE)));
  const to = whole(Math.min(lineEnd, from + MAX_LINE));
  const end = Math.max(span.start, Math.min(span.end, to));
  return {
    before: (from > lineStart ? "…" : "") + printable(text.slice(from, span.start)),
    marked: printable(text.slice(span.start, end)),
    after: printable(text.slice(end, to)) + (to < lineEnd ? "…" : ""),
  };
}

/** Source text must not move the cursor, change colours or reverse the line. */
function printable(text: string): string {
  return text.replaceAll("\t", TAB).replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, "\ufffd");
}

const ZERO_WIDTH = /^[\p{M}\p{Cf}]+$/u;
/** East Asian wide and full-width characters (Unicode Annex 11), and emoji. */
const WIDE =
  /^[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]|\ufe0f/u;

/** In terminal cells. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    width += ZERO_WIDTH.test(segment) ? 0 : WIDE.test(segment) ? 2 : 1;
  }
  return width;
}
