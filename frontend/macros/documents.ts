/**
 * A macro's output is text, which the one parser reads. A `Document` says for each stretch of such text where it came
 * from: the user's file, or a quote. That is all that positions and hygiene need:
 *
 *     @twice(v + 1)    gives    { let v = (v + 1); v + v }
 *                               └─quote──┘└user─┘└─quote─┘
 *
 * A node from the user's stretch keeps its place in the file; any other stands at the macro's use. A name from a quote
 * carries a `Mark`, after Kohlbecker et al., "Hygienic Macro Expansion" (1986).
 */
import type { Module } from "../names/declarations.ts";
import type { Span } from "../source.ts";
import type { Name } from "../syntax/ast.ts";

export interface Mark {
  /** Locals with the same `expansion` see each other, and no others. */
  readonly expansion: number;
  /** Where the quote stands, and so where its free names are looked up. */
  readonly home: Module;
  /** The items that the expansion declares, which are in the user's module. */
  readonly declared: Set<string>;
}

export interface Stretch {
  readonly text: string;
  /** Its offset in the user's file, if it is from there. */
  readonly written?: number;
  readonly mark?: Mark;
}

export interface Document {
  readonly text: string;
  readonly stretches: readonly (Stretch & { readonly start: number })[];
  /** How many expansions lead to it, and what they share. Absent for a file. */
  readonly use?: Use;
  /** What macros made of parts of it, for `--emit expanded`. */
  readonly replacements: (Span & { readonly output: Document })[];
}

export interface Use {
  readonly span: Span;
  readonly depth: number;
  /** Shared by all the expansions that one use in the file leads to. */
  readonly budget: { expansions: number; characters: number; exhausted: boolean };
}

export function newDocument(parts: readonly Stretch[], use?: Use): Document {
  let start = 0;
  const stretches = parts
    .filter(({ text }) => text !== "")
    .map((part) => ({ ...part, start: (start += part.text.length) - part.text.length }));
  return { text: stretches.map(({ text }) => text).join(""), stretches, use, replacements: [] };
}

/** A file's text with spaces for its comments, so that no splice can end up inside one. */
export function fileDocument(text: string, comments: readonly Span[]): Document {
  const parts = comments.map(
    ({ start, end }, index) =>
      text.slice(comments[index - 1]?.end ?? 0, start) + text.slice(start, end).replace(/[^\n]/g, " "),
  );
  return newDocument([{ text: parts.join("") + text.slice(comments.at(-1)?.end ?? 0), written: 0 }]);
}

function stretchIndex({ stretches }: Document, offset: number): number {
  let low = 0;
  for (let high = stretches.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (stretches[middle].start <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function sliceOf(document: Document, { start, end }: Span): Stretch[] {
  if (start >= end) return [];
  return document.stretches.slice(stretchIndex(document, start), stretchIndex(document, end - 1) + 1).map((stretch) => {
    const skipped = Math.max(start - stretch.start, 0);
    return {
      text: stretch.text.slice(skipped, end - stretch.start),
      written: stretch.written === undefined ? undefined : stretch.written + skipped,
      mark: stretch.mark,
    };
  });
}

const places = new WeakMap<Span, Span & { readonly document: Document }>();
const marks = new WeakMap<Span, Mark>();

/** Where a node stands in the text that it was parsed from. */
export function placeOf(module: Module, node: Span): Span & { readonly document: Document } {
  return places.get(node) ?? { start: node.start, end: node.end, document: module.document() };
}

/** Gives a changed copy of a node the place of the original. */
export function samePlace<Node extends Span>(copy: Node, original: Span): Node {
  const place = places.get(original);
  if (place) places.set(copy, place);
  return copy;
}

export function markOf(name: Span): Mark | undefined {
  return marks.get(name);
}

/** What a variable, a local function or a label is bound and found under. */
export function bindingKey(name: Name): string {
  return keyAt(name.text, name);
}

export function keyAt(text: string, declaration: Span): string {
  const mark = marks.get(declaration);
  return mark ? `${text}#${mark.expansion}` : text;
}

/** The module in which a name that is no variable is looked up. */
export function homeOf(module: Module, name: Name): Module {
  const mark = marks.get(name);
  return mark && !mark.declared.has(name.text) ? mark.home : module;
}

/** Gives a freshly parsed tree the positions and marks of its document. */
export function adopt(tree: object, document: Document, use: Span): void {
  const nodes = new Set([tree]);
  for (const node of nodes) {
    for (const value of Object.values(node) as unknown[])
      if (typeof value === "object" && value !== null) nodes.add(value);
    if (!("start" in node && "end" in node)) continue;
    const span = node as { start: number; end: number };
    const { start, end } = span;
    const [first, last] = [start, Math.max(start, end - 1)].map(
      (offset) => document.stretches[stretchIndex(document, offset)],
    );
    places.set(span, { start, end, document });
    // `self` belongs to the method around it, whoever wrote either.
    if (first.mark && !("text" in node && node.text === "self")) marks.set(span, first.mark);
    const from = first.written === undefined ? Infinity : first.written + start - first.start;
    const to = last.written === undefined ? -1 : last.written + end - last.start;
    [span.start, span.end] = from <= to ? [from, to] : [use.start, use.end];
  }
}

/** The text with each use of a macro replaced by what it gave. `original` may have the comments that the document lacks. */
export function expandedText(document: Document, original = document.text): string {
  const parts: string[] = [];
  let done = 0;
  for (const { start, end, output } of document.replacements.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < done) continue;
    parts.push(original.slice(done, start), start === end ? "\n\n" : "", expandedText(output));
    done = end;
  }
  return parts.join("") + original.slice(done);
}
