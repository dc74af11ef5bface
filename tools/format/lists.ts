/** Everything between brackets: arguments, fields, statements, arms and so on. */
import { builders } from "prettier/doc";
import { find } from "../../frontend/syntax/context.ts";
import type { ParseNode } from "../../frontend/syntax/machine.ts";
import { canHug } from "./chains.ts";
import { print } from "./nodes.ts";
import { commentLines, forcesBreak, hasLineBreak, separate, type Doc, type Gap, type Reader } from "./reader.ts";

const { breakParent, fill, group, hardline, ifBreak, indent, indentIfBreak, line, softline } = builders;

/**
 * - `commas`: on one line, or one to a line with a comma after each. `tuple` also knows that `(a,)` is not `(a)`.
 * - `rigid`: the same, but too short to be worth breaking unless its author did.
 * - `packed`: as many to a line as fit, and a new line where the author began one.
 * - `cases`: commas on one line, and none on several.
 * - `lines`: one to a line, unless there is only one.
 */
type Style = "commas" | "tuple" | "rigid" | "rigid tuple" | "packed" | "cases" | "lines";

/** The rules of the grammar that hold a list, with its opening bracket. */
export const LISTS: Partial<Record<ParseNode["rule"], readonly [string, Style]>> = {
  Params: ["(", "commas"],
  Fields: ["(", "commas"],
  Call: ["(", "commas"],
  BracketedAttribute: ["(", "commas"],
  ConstructorPattern: ["(", "commas"],
  Entries: ["[", "commas"],
  ArrayPattern: ["[", "commas"],
  Parens: ["(", "tuple"],
  TuplePattern: ["(", "tuple"],
  LambdaParams: ["(", "rigid"],
  Generics: ["<", "rigid"],
  Holes: ["<", "rigid"],
  TypeArguments: ["<", "rigid"],
  ParenType: ["(", "rigid tuple"],
  TightParenType: ["(", "rigid tuple"],
  ImportNames: ["{", "packed"],
  Variants: ["{", "cases"],
  Match: ["{", "cases"],
  Block: ["{", "lines"],
  Do: ["{", "lines"],
  Trait: ["{", "lines"],
  Impl: ["{", "lines"],
  Mod: ["{", "lines"],
};

export const SEPARATORS = ",;";

/** The rules whose last element may start on the line of the opening bracket, and end on that of the closing one. */
const HUGGING = new Set<ParseNode["rule"]>(["Call", "Parens"]);

interface Element {
  readonly node: ParseNode;
  readonly before: Gap;
  readonly doc: Doc;
}

/**
 * Prints the list of `owner` whose bracket is next, from its children at `from` on; `count` says how many it took.
 * A list in braces is no group of its own, so that it breaks whenever its heading does.
 */
export function printList(reader: Reader, owner: ParseNode, from: number): { doc: Doc; count: number } {
  const open = reader.take();
  const elements: Element[] = [];
  let next = from;
  while (!")]}>".includes(reader.tokenAt(reader.peek(SEPARATORS).end))) {
    const node = owner.children[next++];
    const before = reader.gap(SEPARATORS);
    elements.push({ node, before, doc: [print(reader, node), commentsAfter(reader)] });
    if (owner.children[next]?.rule === "comma") next++;
  }
  const last = reader.gap(SEPARATORS);
  const close = reader.take();
  const count = next - from;
  if (elements.length === 0) {
    const inside = forcesBreak(last) ? closing(last, "") : last.comments.length > 0 ? separate(last, " ") : "";
    return { doc: [open, inside, close], count };
  }

  const style = owner.rule === "Entries" && isTable(owner) ? "packed" : LISTS[owner.rule]![1];
  const isOpen = hasLineBreak(elements[0].before);
  const isRigid = style.startsWith("rigid") && !isOpen && !elements.some(({ before }) => forcesBreak(before));
  const [edge, between] = isRigid && !forcesBreak(last) ? ["", " "] : [open === "{" ? line : softline, line];
  const isLone = style.endsWith("tuple") && elements.length === 1;
  const finalComma = (broken: Doc): Doc =>
    isLone ? (count > 1 ? "," : "") : edge === "" || style === "cases" || style === "lines" ? "" : broken;

  const parts = elements.flatMap((element, index): Doc[] => {
    if (index === 0) return [element.doc];
    const keepsLine = style === "lines" || (style === "packed" && hasLineBreak(element.before));
    return [separate(element.before, keepsLine ? hardline : between, true), element.doc];
  });
  for (let index = 1; index < elements.length; index++) {
    parts[2 * index - 2] = [
      parts[2 * index - 2],
      separatorBetween(reader, style, elements[index - 1], elements[index]),
    ];
  }
  const first = separate(elements[0].before, edge);

  const final = elements[elements.length - 1];
  const hasNoComments = last.comments.length === 0 && final.before.comments.length === 0;
  if (HUGGING.has(owner.rule) && !isOpen && hasNoComments && canHug(reader, final.node, final.doc)) {
    // The elements before the last decide, by fitting or not, whether all get lines of their own.
    const groupId = Symbol();
    const head = group([open, indent([first, parts.slice(0, -1)])], { id: groupId });
    const tail = [finalComma(ifBreak(",", "", { groupId })), ifBreak(line, "", { groupId })];
    return { doc: group([head, indentIfBreak(final.doc, { groupId }), tail, close]), count };
  }
  const body = [first, style === "packed" ? fill(parts) : parts, finalComma(ifBreak(","))];
  const doc = [open, indent(body), closing(last, edge), close, isOpen ? breakParent : ""];
  return { doc: open === "{" && style !== "packed" ? doc : group(doc), count };
}

function closing(gap: Gap, edge: Doc): Doc {
  return [indent(commentLines(gap, true)), forcesBreak(gap) ? hardline : edge];
}

/** The block comments between an element and its separator or bracket stay with the element. */
export function commentsAfter(reader: Reader): Doc {
  const gap = reader.peek();
  const isAttached = gap.comments.length > 0 && !hasLineBreak(gap) && ",;)]}>".includes(reader.tokenAt(gap.end));
  return isAttached ? commentLines(reader.gap(), false) : "";
}

function separatorBetween(reader: Reader, style: Style, previous: Element, next: Element): Doc {
  if (style === "cases") return ifBreak("", ",");
  if (style !== "lines") return ",";
  return wouldContinue(reader, previous.node, next.node) ? ";" : "";
}

/** Whether a statement would be read as part of the one before it, were there only a line break between them. */
function wouldContinue(reader: Reader, previous: ParseNode, next: ParseNode): boolean {
  if (reader.tokenAt(next.start) === "{") return find(previous, "Function")?.children.length === 1;
  let first = next;
  while (first.children.length > 0 && first.rule !== "Expr") first = first.children[0];
  if (first.start !== next.start || first.children[0]?.rule !== "prefix") return false;
  const operand = first.children.findIndex(({ rule }) => rule !== "prefix");
  return first.children.slice(0, operand).some(({ end }, index) => {
    const gap = reader.peek("", end);
    return gap.comments.length > 0 || (gap.end > end && first.children[index + 1].rule === "number");
  });
}

const TABLE_CELLS = new Set<ParseNode["rule"]>(["number", "char", "string", "boolean", "prefix"]);

function isTable({ children }: ParseNode): boolean {
  return children.every(
    (entry) => entry.children.length === 1 && entry.children[0].children.every(({ rule }) => TABLE_CELLS.has(rule)),
  );
}
