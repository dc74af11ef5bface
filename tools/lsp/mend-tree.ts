/** The parser gives up a whole body for one syntax error. An editor needs the rest of it, so it is mended and read again. */
import { readSource, type ReadSource, type Source } from "../../frontend/names/load.ts";
import type { SourceFile, Span } from "../../frontend/source.ts";
import type * as ast from "../../frontend/syntax/ast.ts";
import { parse } from "../../frontend/syntax/parse.ts";
import { mendText, type Budget } from "./mend-text.ts";

const BUDGET = 1_000_000;

/** Its diagnostics are those of the text as it is, and so are the positions in its tree. */
export interface MendedSource extends ReadSource {
  /** The bodies and items with syntax errors, mended or not. What the checker says about their insides is guesswork. */
  readonly broken: readonly Span[];
}

/** Every object in a tree, once. */
export function nodesOf(tree: object): Set<object> {
  const nodes = new Set([tree]);
  for (const node of nodes) {
    for (const part of Object.values(node) as unknown[]) if (typeof part === "object" && part) nodes.add(part);
  }
  return nodes;
}

function reparse({ path, text }: SourceFile, { start, end }: Span, budget: Budget): ast.Item | undefined {
  const indentation = /[ \t]*$/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))![0].length;
  const base = start - indentation;
  const draft = mendText(text.slice(base, end), budget);
  const item = draft && parse({ path, text: draft.text }).module.items.at(0);
  if (!draft || !item) return undefined;
  for (const node of nodesOf(item) as Set<{ start?: number; end?: number }>) {
    if (node.start === undefined || node.end === undefined) continue;
    node.start = base + draft.originalOffset(node.start);
    node.end = base + draft.originalOffset(node.end);
  }
  return item;
}

export function readMended(source: Source): MendedSource {
  const read = readSource(source);
  const { file, syntax } = read;
  const broken: Span[] = [];
  if (!syntax || read.diagnostics.length === 0) return { ...read, broken };
  const budget = { left: BUDGET };

  // A guess at a signature or a type would show as errors in code that is right, so only bodies and values are taken.
  function mendMember(item: ast.Member): ast.Member {
    if (item.kind === "fn") return mendBody(item);
    if (item.kind === "const") return item;
    broken.push(item);
    const isConstant = /^(?:pub |export )?\s*const\s/.test(file.text.slice(item.start, item.end));
    const mended = isConstant ? reparse(file, item, budget) : undefined;
    return mended?.kind === "const" && mended.name.text === item.name?.text ? mended : item;
  }

  function mendBody<Item extends ast.FunctionItem | ast.TestItem>(item: Item): Item {
    if (item.body?.kind !== "invalid") return item;
    broken.push(item.body);
    const mended = reparse(file, item, budget);
    return mended && "body" in mended && mended.body ? { ...item, body: mended.body } : item;
  }

  function mendItem(item: ast.Item): ast.Item {
    if (item.kind === "mod") return { ...item, items: item.items.map(mendItem) };
    if (item.kind === "impl" || item.kind === "trait") return { ...item, members: item.members.map(mendMember) };
    if (item.kind === "test") return mendBody(item);
    return item.kind === "fn" || item.kind === "invalid-item" ? mendMember(item) : item;
  }

  return { ...read, syntax: { ...syntax, items: syntax.items.map(mendItem) }, broken };
}
