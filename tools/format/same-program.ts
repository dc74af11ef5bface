import type { SourceFile, Span } from "../../frontend/source.ts";
import type { Module } from "../../frontend/syntax/ast.ts";

interface Parsed {
  readonly file: SourceFile;
  readonly module: Module;
}

/** The fields of the syntax tree that point at text instead of holding it. */
const pointsAtText = (node: Record<string, unknown>, key: string): boolean =>
  (node.kind === "macro" && key === "input") || (node.kind === "quote" && key === "body");

/** Whether two files have the same syntax tree and the same comments, wherever those stand. */
export function isSameProgram(one: Parsed, other: Parsed): boolean {
  const textOf = ({ file }: Parsed, span: unknown): string => file.text.slice((span as Span).start, (span as Span).end);
  const comments = (parsed: Parsed): string[] => parsed.module.comments.map((span) => textOf(parsed, span).trimEnd());

  // A chain of operators is as deep as it is long, so this keeps its own stack.
  const pairs: [unknown, unknown][] = [
    [one.module.items, other.module.items],
    [comments(one), comments(other)],
  ];
  for (const [left, right] of pairs) {
    if (left === right) continue;
    if (Object(left) !== left || Object(right) !== right) return false;
    const [a, b] = [left, right] as Record<string, unknown>[];
    const keys = Object.keys(a);
    if (keys.length !== Object.keys(b).length) return false;
    for (const key of keys) {
      if (pointsAtText(a, key) && pointsAtText(b, key)) pairs.push([textOf(one, a[key]), textOf(other, b[key])]);
      else if (key !== "start" && key !== "end") pairs.push([a[key], b[key]]);
    }
  }
  return true;
}
