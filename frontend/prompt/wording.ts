/** Diagnostics are worded for files. This fits them to the prompt. */
import type { Diagnostic } from "../diagnostic.ts";
import type { SourceFile, Span } from "../source.ts";
import type { ParsedEntry } from "../syntax/entry.ts";
import type { Variable } from "./variables.ts";

export function rewordForPrompt(
  diagnostics: readonly Diagnostic[],
  file: SourceFile,
  entry: ParsedEntry,
  earlier: readonly Variable[],
): Diagnostic[] {
  // The checker takes every variable to be declared in the file at hand.
  const homes = new Map(earlier.map(({ span, file }) => [span, file]));
  return diagnostics
    .filter(({ code }) => code !== "unused")
    .map((diagnostic) => ({
      ...diagnostic,
      labels: diagnostic.labels?.map((label) => ({ ...label, file: homes.get(label.span) ?? label.file })),
      ...(diagnostic.file === file && betterWords(diagnostic, entry, earlier)),
    }));
}

function betterWords(
  { code, message, span, file }: Diagnostic,
  { items, statements }: ParsedEntry,
  earlier: readonly Variable[],
): Partial<Diagnostic> | undefined {
  const holds = ({ start, end }: Span): boolean => start <= span.start && span.end <= end;
  const text = file.text.slice(span.start, span.end);
  const lets = statements.filter((statement) => statement.kind === "let");
  const names = lets.flatMap(({ pattern }) => (pattern.kind === "binding" ? pattern.name.text : []));
  if (code === "unknown-name" && items.some(holds) && [...names, ...earlier.map(({ name }) => name)].includes(text))
    return {
      hint: `a definition cannot see the variable \`${text}\`; pass it in, make it a \`const\`, or use a lambda`,
    };

  if (code === "misplaced" && message.endsWith("cannot leave an entry"))
    return { hint: "put it in a function; to take a value out of an `Option` or a `Result` here, use `.unwrap()`" };

  const around = lets.find(holds);
  if (code === "cannot-infer" && around && !around.type)
    return { hint: "later entries cannot decide this type, so write it here, as in `let name: Type = …`" };
  if (code === "uninitialized" && around && holds(around.pattern) && !around.value)
    return { labels: [], hint: "a variable needs its value by the end of its entry" };
  return undefined;
}
