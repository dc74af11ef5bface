/** Expressions: chains of operators, and chains of calls. A broken chain starts each line with its operator or dot. */
import { builders, utils } from "prettier/doc";
import type { ParseNode } from "../../frontend/syntax/machine.ts";
import { strength } from "../../frontend/syntax/operators.ts";
import { print } from "./nodes.ts";
import { forcesBreak, hasLineBreak, type Doc, type Reader } from "./reader.ts";

const { group, hardline, indent, indentIfBreak, line, softline } = builders;

type Rule = ParseNode["rule"];

const isOperator = ({ rule }: ParseNode): boolean => rule === "operator" || rule === "spacedOperator";
const isAccess = (node?: ParseNode): boolean => node?.rule === "Access" || node?.rule === "NextLineAccess";

/**
 * `parts` is a flat list of prefixes, primaries, postfixes, casts and operators. If `isHeading`, the result ends in the
 * gap before a `{`, which takes a line of its own after a broken chain, so that the body stands apart.
 */
export function printChain(reader: Reader, parts: readonly ParseNode[], isHeading = false): Doc {
  const textOf = ({ start, end }: ParseNode): string => reader.text.slice(start, end);
  const strengthOf = (part: ParseNode): number => (isOperator(part) ? strength(textOf(part)) : Infinity);
  const loosest = parts.reduce((least, part) => Math.min(least, strengthOf(part)), Infinity);
  if (loosest === Infinity) return printOperand(reader, parts, isHeading);

  const docs: Doc[] = [];
  let from = 0;
  let isRange = false;
  for (const [index, part] of parts.entries()) {
    if (strengthOf(part) !== loosest) continue;
    const operand = parts.slice(from, index);
    const doc = printChain(reader, operand);
    docs.push(from > 0 || operand.some(isOperator) ? indent(doc) : doc);
    const [before, after] = [reader.peek(), reader.peek("", part.end)];
    isRange = textOf(part).startsWith("..") && before.comments.length + after.comments.length === 0;
    const keepsLine = hasLineBreak(before) || hasLineBreak(after);
    const separator = isRange ? "" : keepsLine ? hardline : line;
    docs.push(indent(reader.leading(part.end - part.start, separator, isRange ? "" : " ")));
    from = index + 1;
  }
  const last = printChain(reader, parts.slice(from));
  if (isRange) return [docs, last, isHeading ? reader.braceGap(" ") : ""];
  if (!isHeading && from === parts.length - 1 && isBracketed(parts[from])) return hang(docs, last);
  return group([docs, indent(last), isHeading ? reader.braceGap(line) : ""]);
}

/** Lets `last` break by itself, while `head` stays on one line if it can. */
function hang(head: Doc, last: Doc): Doc {
  const groupId = Symbol();
  return [group(head, { id: groupId }), indentIfBreak(last, { groupId })];
}

function printOperand(reader: Reader, parts: readonly ParseNode[], isHeading: boolean): Doc {
  const head: Doc[] = [];
  let at = 0;
  for (; parts[at].rule === "prefix"; at++) {
    // `- 1` negates a literal, and `-1` is one.
    const isApart = parts[at + 1].rule === "number" && parts[at + 1].start > parts[at].end;
    head.push(print(reader, parts[at]), isApart ? reader.space() : reader.nothing());
  }
  const primary = parts[at++];
  head.push(print(reader, primary));

  const startsLink = (index: number): boolean => isAccess(parts[index]) && parts[index + 1]?.rule === "Call";
  const isType = primary.rule === "Reference" && /^\p{Lu}/u.test(reader.text.slice(primary.start, primary.end));
  const calls = parts.filter((_, index) => startsLink(index)).length - (isType && startsLink(at) ? 1 : 0);
  const links: Doc[] = [];
  for (; at < parts.length; at++) {
    const part = parts[at];
    const isOnNextLine = startsLine(reader, part);
    const mayBreak = isOnNextLine || (calls > 1 && startsLink(at) && !(isType && parts[at - 1] === primary));
    const doc = isAccess(part)
      ? printAccess(reader, part, parts[at - 1], isOnNextLine ? hardline : mayBreak ? softline : "")
      : [part.rule === "Cast" ? reader.space() : reader.nothing(), print(reader, part)];
    (mayBreak || links.length > 0 ? links : head).push(doc);
  }
  if (links.length === 0) return [head, isHeading ? reader.braceGap(" ") : ""];

  const { rule, children } = parts[parts.length - 1];
  const endsInBlock = rule === "Call" && children.length > 0 && endsInBraces(children[children.length - 1]);
  if (endsInBlock && !isHeading) return [head, hang(indent(links.slice(0, -1)), links[links.length - 1])];
  return [head, group([indent(links), isHeading ? reader.braceGap(line) : ""])];
}

/** Whether `part` is a `.name` that has a line of its own, or must get one for a comment after its dot. */
function startsLine(reader: Reader, { rule, start, children }: ParseNode): boolean {
  if (rule !== "Access") return rule === "NextLineAccess";
  return children[0].rule !== "tupleIndex" && forcesBreak(reader.peek("", start + ".".length));
}

function printAccess(reader: Reader, access: ParseNode, target: ParseNode, before: Doc): Doc {
  const [name, types] = access.children;
  // A tuple's index can neither start a line, nor touch a number.
  const dot =
    name.rule === "tupleIndex"
      ? [target.rule === "number" ? reader.space() : reader.nothing(), reader.take(), reader.nothing()]
      : reader.leading(".".length, before, "");
  return [dot, print(reader, name), types ? print(reader, types) : ""];
}

const BRACED = new Set<Rule>(["Block", "Match", "Do", "Loop", "While", "For", "Quote", "MacroCall"]);
const BRACKETED = new Set<Rule>(["Entries", "Parens", "rawString"]);
const WRAPPERS = new Set<Rule>(["Argument", "Element", "Lambda"]);

/** What `node` ends in, looking through labels and the heads of lambdas. It is an `Expr` if that has several parts. */
function lastPart(node: ParseNode): ParseNode {
  const { rule, children } = node;
  const isWrapper = WRAPPERS.has(rule) || ((rule === "Expr" || rule === "Assignment") && children.length === 1);
  return isWrapper ? lastPart(children[children.length - 1]) : node;
}

function endsInBraces(node: ParseNode): boolean {
  return BRACED.has(lastPart(node).rule);
}

/** Whether `node` breaks inside brackets of its own, and so can always start on the line before it. */
export function isBracketed(node: ParseNode): boolean {
  return endsInBraces(node) || BRACKETED.has(lastPart(node).rule);
}

/** Whether `node`, printed as `doc`, is bracketed, or is one call or `if` that its author has opened. */
export function canHug(reader: Reader, node: ParseNode, doc: Doc): boolean {
  const last = lastPart(node);
  const head = reader.text.slice(node.start, last.start);
  if (/\/[/*]/.test(head)) return false;
  if (isBracketed(node)) return true;
  // As in `Ok(Number(match x { … }))`.
  const [callee, call] = last.rule === "Expr" && last.children.length === 2 ? last.children : [];
  if (callee?.rule === "Reference" && call.rule === "Call" && call.children.length === 1) {
    const isOpen = hasLineBreak(reader.peek("", call.start + "(".length));
    if (!isOpen && !head.includes("\n") && endsInBraces(call.children[0])) return true;
  }
  const isChain = last.children.some((part) => isOperator(part) || startsLine(reader, part));
  return !isChain && !head.includes("\n") && last.children.filter(isAccess).length < 2 && utils.willBreak(doc);
}
