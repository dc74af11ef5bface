/** Signatures as text, in which the names of types and traits know what they stand for. */
import { placeOf } from "../../frontend/macros/documents.ts";
import type { Module } from "../../frontend/names/declarations.ts";
import { lookup, lookupRest } from "../../frontend/names/lookup.ts";
import type { Span } from "../../frontend/source.ts";
import type * as ast from "../../frontend/syntax/ast.ts";
import type { Exposed } from "./pages.ts";
import type { Part } from "./signatures.ts";

export type Code = readonly { readonly text: string; readonly target?: Exposed }[];

export interface Scope {
  readonly module: Module;
  /** These hide the module's types. */
  readonly generics: readonly ast.Generic[];
}

export function textOf(code: Code): string {
  return code.map(({ text }) => text).join("");
}

/** Nothing for a type parameter, or a type that the compiler has built in. */
export function meaningOf({ module, generics }: Scope, { path: [first, ...rest] }: ast.NamedType): Exposed | undefined {
  const start = generics.some(({ name }) => name.text === first.text) ? undefined : lookup(module, first);
  const found = start && lookupRest(module, start, rest);
  return found?.kind === "type" || found?.kind === "alias" || found?.kind === "trait" ? found : undefined;
}

function typesIn(node: Span): ast.NamedType[] {
  const nodes = new Set<object>([node]);
  for (const each of nodes)
    for (const value of Object.values(each) as unknown[]) if (typeof value === "object" && value) nodes.add(value);
  return [...nodes].filter((each): each is ast.NamedType => "kind" in each && each.kind === "named");
}

/** Outside strings, space shrinks, and a line break that separates the items of a list becomes a comma. */
function onOneLine(text: string, from: number, to: number): string {
  return text.slice(from, to).replace(/"(?:\\.|[^"\\])*"|\s+/g, (found, at: number) => {
    if (found.startsWith('"')) return found.replace(/\s*\n\s*/g, " ");
    const [before, after] = [text.charAt(from + at - 1), text.charAt(from + at + found.length)];
    if ("([".includes(before) || ")],".includes(after)) return "";
    const separates = found.includes("\n") && /[\p{L}\p{N}_)\]"']/u.test(before) && /[\p{L}\p{N}_(["']/u.test(after);
    return separates ? ", " : " ";
  });
}

/** `placeOf` gives text without comments, and knows what a macro wrote. */
function nodeCode(scope: Scope, node: Span): Code {
  const { document, start, end } = placeOf(scope.module, node);
  const slice = (from: number, to: number): string => onOneLine(document.text, from, to);
  const names = typesIn(node)
    .map((type) => ({ ...placeOf(scope.module, type.path.at(-1)!), target: meaningOf(scope, type) }))
    .sort((a, b) => a.start - b.start);
  const pieces = names.flatMap((name, index) => [
    { text: slice(names[index - 1]?.end ?? start, name.start) },
    { text: slice(name.start, name.end), target: name.target },
  ]);
  return [...pieces, { text: slice(names.at(-1)?.end ?? start, end) }];
}

export function codeOf(scope: Scope, parts: readonly Part[]): Code {
  return parts.flatMap((part) => (typeof part === "string" ? { text: part } : nodeCode(scope, part)));
}
