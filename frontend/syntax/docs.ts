import type { Context } from "./context.ts";

/** The text of the `///` comments that stand directly before `offset`, each on a line of its own. */
export function docBefore({ file: { text }, comments }: Context, offset: number): string | undefined {
  const lines: string[] = [];
  for (let at = offset; ;) {
    while (!comments.has(at) && at > 0 && " \t\n".includes(text[at - 1])) at--;
    const start = comments.get(at);
    if (start === undefined || !startsLine(text, start)) break;
    const doc = /^\/\/\/(?!\/) ?(.*)/s.exec(text.slice(start, at));
    if (doc) lines.push(doc[1].trimEnd());
    at = start;
  }
  return lines.length > 0 ? lines.reverse().join("\n") : undefined;
}

function startsLine(text: string, offset: number): boolean {
  let at = offset;
  while (text[at - 1] === " " || text[at - 1] === "\t") at--;
  return at === 0 || text[at - 1] === "\n";
}
