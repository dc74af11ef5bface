/** An entry at the prompt: items and statements, in any order. */
import type { Diagnostic } from "../diagnostic.ts";
import type { SourceFile, Span } from "../source.ts";
import type { Item, Statement } from "./ast.ts";
import type { Context } from "./context.ts";
import { describeFailure, tooDeep } from "./errors.ts";
import { buildItem } from "./items.ts";
import type { ParseNode } from "./machine.ts";
import { explainFailure, matchEnd, matchNode, type Failure, type Input } from "./match.ts";
import { newContext, unlessTooDeep } from "./parse.ts";
import { withOwnPlaceholders } from "./sections.ts";
import { buildBlock } from "./statements.ts";
import { scanTokens } from "./tokens.ts";

export interface ParsedEntry {
  readonly items: readonly Item[];
  readonly statements: readonly Statement[];
  readonly comments: readonly Span[];
  /** Parsing stops at the first item or statement that does not match. */
  readonly diagnostics: readonly Diagnostic[];
  /** Whether all that is wrong is that the text ends. */
  readonly endsEarly: boolean;
}

/** Reads from `start` on. */
export function parseEntry(file: SourceFile, start = 0): ParsedEntry {
  const context = newContext(file);
  const input = { text: file.text, comments: context.comments };
  const items: Item[] = [];
  const statements: Statement[] = [];
  let failure: Failure | undefined;
  for (let at = skipBreaks(input, matchEnd("shebang", input, start) ?? start); at < file.text.length;) {
    const rule = matchEnd("itemStart", input, at) === undefined ? "LooseStatement" : "Item";
    const node = matchNode(rule, input, at);
    const built =
      node &&
      unlessTooDeep(context, () =>
        rule === "Item" ? items.push(buildItem(context, node)) : statements.push(...buildLoose(context, node)),
      );
    if (!node || built === undefined) {
      failure = explainFailure(rule, input, at);
      const tokens = [...scanTokens(input, at)];
      context.diagnostics.push(failure ? describeFailure(file, input, tokens, failure) : tooDeep(file, at));
      break;
    }
    at = skipBreaks(input, node.end);
  }
  const comments = Array.from(context.comments, ([end, start]) => ({ start, end })).sort((a, b) => a.start - b.start);
  const endsEarly = failure?.kind === "mismatch" && failure.at >= file.text.length;
  return { items, statements, comments, diagnostics: context.diagnostics, endsEarly };
}

/** Gives none if it has a `_` that belongs to no call. */
function buildLoose(context: Context, node: ParseNode): readonly Statement[] {
  const block = withOwnPlaceholders(context, () => buildBlock(context, { ...node, children: [node.children[0]] }));
  return block.kind === "block" ? block.statements : [];
}

function skipBreaks(input: Input, start: number): number {
  const at = matchEnd("Breaks", input, start) ?? start;
  return matchEnd("spaces", input, at) ?? at;
}
