/**
 * Text to syntax tree, one item at a time:
 *
 *     sorrel.ohm ─ build time ─▶ generated/parser.js ─ match.ts ─▶ parse tree ─ items.ts, expressions.ts, … ─▶ ast.ts
 *
 * Invariant: an item that does not match gives at least one diagnostic, and costs no other item. recovery.ts finds
 * where it ends, and errors.ts says what is wrong with it. The body of an `impl`, `trait` or `mod` is then read
 * member by member, in the same way.
 */
import type { Diagnostic } from "../diagnostic.ts";
import type { SourceFile } from "../source.ts";
import type { Item, Module } from "./ast.ts";
import type { Context } from "./context.ts";
import { describeFailure, neverClosed, tooDeep } from "./errors.ts";
import { buildHeading, buildItem, isMember, type HeadedItem } from "./items.ts";
import { explainFailure, isStackOverflow, matchEnd, matchNode, type Input } from "./match.ts";
import { closerOfBody, invalidItems, tokensOfItem } from "./recovery.ts";
import type { Token } from "./tokens.ts";

type ItemRule = "Item" | "Member";

/** Recovery reads a body again for each `mod` around it, so it stops at this many. */
const RECOVERY_DEPTH = 8;
/** An unclosed item reads on to the end of the file. After this many errors, each item's end is found first. */
const MANY_ERRORS = 20;

/** Never throws. The diagnostics are in source order. */
export function parse(file: SourceFile): { module: Module; diagnostics: Diagnostic[] } {
  const context = newContext(file);
  const input = { text: file.text, comments: context.comments };
  const start = matchEnd("shebang", input, 0) ?? 0;
  if (start > 0) context.comments.set(start, 0);
  const items = parseItems(context, "Item", input, start, 0);
  const comments = Array.from(context.comments, ([end, start]) => ({ start, end })).sort((a, b) => a.start - b.start);
  return { module: { items, comments }, diagnostics: context.diagnostics.sort((a, b) => a.span.start - b.span.start) };
}

/** The function or constant that starts at `start`, in a file that is known to parse. */
export function parseMemberAt(file: SourceFile, start: number): Item | undefined {
  const context = newContext(file);
  return parseItem(context, "Member", { text: file.text, comments: context.comments }, start);
}

export function newContext(file: SourceFile): Context {
  return { file, comments: new Map(), diagnostics: [], placeholders: [], inArgument: false };
}

/** Reads from `start` to the end of `input`. */
function parseItems(context: Context, rule: ItemRule, input: Input, start: number, depth: number): Item[] {
  const items: Item[] = [];
  for (let at = start; ;) {
    at = matchEnd("Breaks", input, at) ?? at;
    at = matchEnd("spaces", input, at) ?? at;
    if (at >= input.text.length) return items;
    const item = context.diagnostics.length < MANY_ERRORS ? parseItem(context, rule, input, at) : undefined;
    for (const parsed of item ? [item] : recover(context, rule, input, at, depth)) items.push(parsed);
    at = items[items.length - 1].end;
  }
}

function parseItem(context: Context, rule: ItemRule, input: Input, start: number): Item | undefined {
  const node = matchNode(rule, input, start);
  return node && unlessTooDeep(context, () => buildItem(context, node));
}

/** What matched may still be too deep to build, on a small stack. */
export function unlessTooDeep<Built>(context: Context, build: () => Built): Built | undefined {
  const reported = context.diagnostics.length;
  try {
    return build();
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    context.diagnostics.length = reported;
    context.placeholders.length = 0;
    context.inArgument = false;
    return undefined;
  }
}

function recover(context: Context, rule: ItemRule, whole: Input, start: number, depth: number): Item[] {
  const tokens = tokensOfItem(whole, start);
  const { end } = tokens[tokens.length - 1];
  const input = { ...whole, text: whole.text.slice(0, end) };
  const alone = parseItem(context, rule, input, start);
  if (alone) return [alone];

  const heading = matchNode("Heading", input, start);
  const headed = heading && unlessTooDeep(context, () => buildHeading(context, heading, end));
  const item = headed && (rule === "Item" || isMember(headed)) ? headed : undefined;
  if (heading && item && item.kind !== "fn" && item.kind !== "test" && depth < RECOVERY_DEPTH) {
    return [recoverBody(context, item, input, tokens, heading.end, depth + 1)];
  }
  const failure = explainFailure(rule, input, start);
  context.diagnostics.push(
    failure ? describeFailure(context.file, input, tokens, failure) : tooDeep(context.file, start),
  );
  return item ? [item] : invalidItems(input, tokens);
}

function recoverBody(
  context: Context,
  item: Exclude<HeadedItem, { kind: "fn" | "test" }>,
  input: Input,
  tokens: readonly Token[],
  start: number,
  depth: number,
): Item {
  const closer = closerOfBody(tokens, start - 1);
  const body = closer ? { ...input, text: input.text.slice(0, closer.start) } : input;
  const reported = context.diagnostics.length;
  const contents = parseItems(context, item.kind === "mod" ? "Item" : "Member", body, start, depth);
  if (!closer && context.diagnostics.length === reported) {
    context.diagnostics.push(neverClosed(context.file, { start: start - 1, end: start, text: "{" }));
  }
  const end = closer?.end ?? item.end;
  return item.kind === "mod" ? { ...item, end, items: contents } : { ...item, end, members: contents.filter(isMember) };
}
