import { builders } from "prettier/doc";
import { verbatim, type Doc } from "./reader.ts";

const { indent, literalline, markAsRoot } = builders;

const QUOTES = '"""';
const isBlank = (line: string): boolean => /^[ \t]*$/.test(line);

/** Where the quotes have lines of their own, the closing one's indentation is not part of the value, so it can change. */
export function printRawString(text: string): Doc {
  const [first, ...lines] = text.slice(QUOTES.length, -QUOTES.length).split("\n");
  const margin = lines.pop();
  if (margin === undefined || !isBlank(first) || !isBlank(margin)) return verbatim(text);
  // Unlike other line breaks, a literal one keeps the spaces before it.
  const body = lines.map((line) => {
    const own = line.startsWith(margin) ? line.slice(margin.length) : "";
    return own === "" ? "\n" : [literalline, own];
  });
  return [QUOTES, indent(markAsRoot([body, literalline, QUOTES]))];
}
