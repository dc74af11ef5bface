/**
 * Prints any node of the parse tree. By default a node is its tokens and children with spaces between them, so a new rule
 * of the grammar needs a line here only if it wants something else.
 */
import { builders } from "prettier/doc";
import type { ParseNode } from "../../frontend/syntax/machine.ts";
import { canHug, isBracketed, printChain } from "./chains.ts";
import { LISTS, printList } from "./lists.ts";
import { printRawString } from "./raw-strings.ts";
import { hasLineBreak, separate, verbatim, type Doc, type Reader } from "./reader.ts";

const { breakParent, group, hardline, ifBreak, indent, indentIfBreak, line } = builders;

type Rule = ParseNode["rule"];
const rules = (...names: Rule[]): ReadonlySet<Rule> => new Set(names);

/** Their insides are text, or tokens whose spacing a macro can see. */
const VERBATIM = rules("Format", "TokenGroup", "QuotedGroup");
/** No space before these. */
const ATTACHED = rules(
  "Generics",
  "Params",
  "Fields",
  "Holes",
  "Bounds",
  "Annotation",
  "TypeArguments",
  "ExplicitTypes",
);
/** No space inside these, except after a colon. */
const TIGHT = rules(
  "Path",
  "Attribute",
  "BracketedAttribute",
  "BracketType",
  "Index",
  "ConstructorPattern",
  "RestPattern",
  "ValuePattern",
);
/** These break when the node around them does, as the blocks of an `if` break together. */
const UNGROUPED = rules("Block", "Variants", "Branch", "Guarded", "Else");
/** What follows these may move to the next line. */
const BINDERS = /^(?:=>|<-|.*=)$/;

export function print(reader: Reader, node: ParseNode): Doc {
  const { rule, children } = node;
  if (rule === "rawString") return printRawString(reader.take(node.end));
  if (VERBATIM.has(rule) || /^[a-z]/.test(rule)) return verbatim(reader.take(node.end));
  switch (rule) {
    case "Expr":
    case "Condition":
      return printChain(reader, children);
    case "Pattern":
    case "PlainPattern":
    case "Type":
      return children.length === 1 ? print(reader, children[0]) : printAlternatives(reader, node);
    case "EmptyMap":
      return [reader.take(), reader.nothing(), reader.take(), reader.nothing(), reader.take()];
    default:
      return group(printParts(reader, node));
  }
}

function printParts(reader: Reader, node: ParseNode): Doc {
  const { rule, children } = node;
  const docs: Doc[] = [];
  let previous: ParseNode | string | undefined;
  for (let index = 0; ;) {
    const gap = reader.peek();
    if (previous !== undefined && gap.end >= node.end) return docs;
    const child: ParseNode | undefined = children[index];
    const next = child && child.start <= gap.end ? child : reader.tokenAt(gap.end);

    if (typeof next !== "string" && previous !== undefined && isBound(reader, node, previous, next)) {
      docs.push(printBound(reader, next));
    } else if (rule === "Alias" && previous === "=") {
      docs.push(printUnion(reader, child));
      previous = children[index++];
      continue;
    } else {
      if (previous !== undefined) docs.push(printGap(reader, node, previous, next));
      if (typeof next !== "string") docs.push(printChild(reader, node, next));
      else if (next !== LISTS[rule]?.[0]) docs.push(reader.take());
      else {
        const { doc, count } = printList(reader, node, index);
        docs.push(doc);
        index += count;
      }
    }
    if (next === child) index++;
    previous = next;
  }
}

const isHeading = (parent: ParseNode, node: ParseNode | string): boolean =>
  typeof node !== "string" && node.rule === "Condition" && parent.rule !== "Guard";

function printChild(reader: Reader, parent: ParseNode, child: ParseNode): Doc {
  if (isHeading(parent, child)) return printChain(reader, child.children, true);
  return UNGROUPED.has(child.rule) ? printParts(reader, child) : print(reader, child);
}

function printGap(reader: Reader, parent: ParseNode, previous: ParseNode | string, next: ParseNode | string): Doc {
  if (isHeading(parent, previous)) return "";
  const [before, after] = [previous, next].map((each) => (typeof each === "string" ? each : each.rule));
  if (before === "Attribute" || before === "Attributes") {
    const gap = reader.gap();
    return separate(gap, hasLineBreak(gap) ? hardline : " ");
  }
  const upcoming = reader.tokenAt();
  if (upcoming === "{" || upcoming === "else") return reader.braceGap(" ");
  if (after === ":" || after === "," || before === "ellipsis" || (before === "@" && parent.rule === "MacroCall"))
    return reader.nothing();
  if (before === "InfixName" && after === "Generics") return reader.space();
  const isAttached = ATTACHED.has(after as Rule) || TIGHT.has(parent.rule) || after === "TokenGroup";
  return isAttached && before !== ":" ? reader.nothing() : reader.space();
}

function isBound(reader: Reader, parent: ParseNode, previous: ParseNode | string, next: ParseNode): boolean {
  if (next.rule !== "Expr" && next.rule !== "Assignment" && next.rule !== "Labeled") return false;
  if (typeof previous === "string") return BINDERS.test(previous);
  return parent.rule === "Assignment" && BINDERS.test(reader.text.slice(previous.start, previous.end));
}

/** The value after `=` or `=>` moves to the next line if not even its start fits on this one, or if it was there. */
function printBound(reader: Reader, value: ParseNode): Doc {
  const gap = reader.gap();
  const doc = print(reader, value);
  if (gap.comments.length === 0 && isBracketed(value)) return [" ", doc];
  if (hasLineBreak(gap)) return indent([separate(gap, hardline), doc]);
  if (gap.comments.length === 0 && canHug(reader, value, doc)) return [" ", doc];
  const groupId = Symbol();
  return [group(indent(separate(gap, line)), { id: groupId }), indentIfBreak(doc, { groupId })];
}

/** Patterns or types, joined by `|` or `::`. If the author has arranged them on several lines, that stays. */
function printAlternatives(reader: Reader, { children }: ParseNode): Doc {
  const parts = children.filter(({ rule }) => rule !== "bar" && rule !== "cons");
  const marks = parts.slice(0, -1).map(({ end }) => {
    const gap = reader.peek("", end);
    const length = reader.tokenAt(gap.end) === "|" ? "|".length : "::".length;
    return { length, startsLine: hasLineBreak(gap) || hasLineBreak(reader.peek("", gap.end + length)) };
  });
  const between = marks.some(({ startsLine }) => startsLine) ? " " : line;
  const first = print(reader, parts[0]);
  const others = marks.map(({ length, startsLine }, index) => [
    reader.leading(length, startsLine ? hardline : between, " "),
    print(reader, parts[index + 1]),
  ]);
  return group([first, indent(others)]);
}

/** The right side of `type A = B | C`, whose members get a line and a bar each if it breaks. */
function printUnion(reader: Reader, { children }: ParseNode): Doc {
  const gap = reader.gap("|");
  if (children.length === 1) return [indent(separate(gap, " ")), print(reader, children[0])];
  const docs = [separate(gap, line), ifBreak("| "), hasLineBreak(gap) ? breakParent : "", print(reader, children[0])];
  for (const member of children.slice(1)) docs.push(reader.leading("|".length, line, " "), print(reader, member));
  return group(indent(docs));
}
