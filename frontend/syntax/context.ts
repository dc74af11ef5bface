/** What every part of the tree builder shares, and how it reads the parse tree. */
import type { Diagnostic } from "../diagnostic.ts";
import type { SourceFile, Span } from "../source.ts";
import type { Name } from "./ast.ts";
import { describeCharacter } from "./characters.ts";
import type { NodeRule } from "./generated/parser.js";
import type { Comments, ParseNode } from "./machine.ts";

/** Its index is set when the section that owns it is known. */
export type Placeholder = Span & { readonly kind: "placeholder"; index: number };

export interface Context {
  readonly file: SourceFile;
  readonly comments: Comments;
  readonly diagnostics: Diagnostic[];
  /** Each `_` that no section has claimed yet, in source order. */
  readonly placeholders: Placeholder[];
  /** Whether there is an argument around the current expression, in the same statement or lambda body. */
  inArgument: boolean;
}

export function report(context: Context, { start, end }: Span, message: string, hint?: string): void {
  context.diagnostics.push({ code: "syntax", file: context.file, span: { start, end }, message, hint });
}

export function textOf(context: Context, { start, end }: Span): string {
  return context.file.text.slice(start, end);
}

export function find({ children }: ParseNode, rule: NodeRule): ParseNode | undefined {
  for (let index = 0; index < children.length; index++) if (children[index].rule === rule) return children[index];
  return undefined;
}

/** A child that the grammar guarantees. */
export function get(node: ParseNode, rule: NodeRule): ParseNode {
  return find(node, rule) ?? unexpected(node);
}

export function has(node: ParseNode, rule: NodeRule): boolean {
  return find(node, rule) !== undefined;
}

export function last({ children }: ParseNode): ParseNode {
  return children[children.length - 1];
}

/** The grammar and the tree builder disagree, which is a bug in one of them. */
export function unexpected({ rule, start }: ParseNode): never {
  throw new Error(`unexpected ${rule} in the parse tree at offset ${start}`);
}

const NOT_ASCII = /[^ -~]/;
const NOT_IN_A_NAME = /[^\p{L}\p{M}\p{Nd}_]/u;

export function buildName(context: Context, node: ParseNode): Name {
  const text = textOf(context, node);
  if (!NOT_ASCII.test(text)) return { text, start: node.start, end: node.end };
  const stray = NOT_IN_A_NAME.exec(text);
  if (stray) {
    const start = node.start + stray.index;
    report(context, { start, end: start + stray[0].length }, `${describeCharacter(stray[0])} cannot be part of a name`);
  }
  return { text: text.normalize("NFC"), start: node.start, end: node.end };
}

export function optionalName(context: Context, node: ParseNode | undefined): Name | undefined {
  return node && buildName(context, node);
}

export function buildPath(context: Context, path: ParseNode): Name[] {
  return path.children.map((part) => buildName(context, part));
}

/** The elements of a `Tuple<X>` of the grammar. `bare` is for `(a)`, which only groups unless `a` has a name. */
export function tupleParts(node: ParseNode, element: NodeRule): { parts: ParseNode[]; bare: boolean } {
  const parts = node.children.filter((child) => child.rule === element);
  return { parts, bare: parts.length === 1 && !has(node, "comma") };
}
