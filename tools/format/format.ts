/**
 * The formatter: the parse tree, laid out by Prettier's document printer (after Wadler, "A prettier printer", 2003).
 * It changes only spaces, line breaks and separators, and proves that on every file by parsing its own result.
 */
import { builders, printer } from "prettier/doc";
import type { Diagnostic } from "../../frontend/diagnostic.ts";
import type { SourceFile } from "../../frontend/source.ts";
import type { Module } from "../../frontend/syntax/ast.ts";
import { tooDeep } from "../../frontend/syntax/errors.ts";
import { isStackOverflow, matchNode } from "../../frontend/syntax/match.ts";
import { parse } from "../../frontend/syntax/parse.ts";
import { commentsAfter, SEPARATORS } from "./lists.ts";
import { print } from "./nodes.ts";
import { commentLines, Reader, separate, type Doc } from "./reader.ts";
import { isSameProgram } from "./same-program.ts";

const { hardline } = builders;

const WIDTH = 120;

/** Gives no text for a file with syntax errors. Only tests choose a `width`, to make short programs break. */
export function format(file: SourceFile, width = WIDTH): { text?: string; diagnostics: Diagnostic[] } {
  const { module, diagnostics } = parse(file);
  if (diagnostics.length > 0) return { diagnostics };
  let doc: Doc;
  try {
    doc = printModule(file, module);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    return { diagnostics: [tooDeep(file, 0)] };
  }
  const text = printer.printDocToString(doc, { printWidth: width, tabWidth: 2 }).formatted.trimStart();
  if (text !== file.text) {
    const result = { ...file, text };
    const reread = parse(result);
    if (reread.diagnostics.length > 0 || !isSameProgram({ file, module }, { file: result, module: reread.module })) {
      throw new Error(`formatting would change the meaning of ${file.path}, so it was left as it is`);
    }
  }
  return { text, diagnostics };
}

function printModule({ text }: SourceFile, { items, comments }: Module): Doc {
  const reader = new Reader(text, comments);
  const input = { text, comments: new Map<number, number>() };
  const docs = items.map(({ start }) => [
    separate(reader.gap(SEPARATORS), hardline, true),
    print(reader, matchNode("Item", input, start)!),
    commentsAfter(reader),
  ]);
  return [docs, commentLines(reader.gap(SEPARATORS), true), hardline];
}
