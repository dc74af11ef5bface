/**
 * Between the protocol's positions and the compiler's offsets. Both count UTF-16 units and agree on what ends a line, so
 * CRLF changes nothing; only a byte-order mark, which the compiler drops, shifts the first line.
 */
import { pathToFileURL } from "node:url";
import type { Location, Position, Range } from "vscode-languageserver";
import { isLibrary, type Module } from "../../frontend/names/declarations.ts";
import { lineAt, lineStarts, type SourceFile, type Span } from "../../frontend/source.ts";
import { libraryCopy } from "./library-files.ts";
import type { Workspace } from "./workspace.ts";

interface Text {
  readonly id: string;
  readonly file: SourceFile;
}

function shift(workspace: Workspace, { id }: Text, line: number): number {
  return line === 0 && workspace.hasByteOrderMark(id) ? 1 : 0;
}

/** A position past the end of its line, or of the text, means that end. */
export function offsetAt(workspace: Workspace, text: Text, { line, character }: Position): number {
  const starts = lineStarts(text.file);
  const { length } = text.file.text;
  if (line >= starts.length) return length;
  const end = (starts[line + 1] ?? length + 1) - 1;
  return Math.min(starts[line] + Math.max(character - shift(workspace, text, line), 0), end);
}

export function rangeOf(workspace: Workspace, text: Text, { start, end }: Span): Range {
  const positionAt = (offset: number): Position => {
    const line = lineAt(text.file, offset) - 1;
    return { line, character: offset - lineStarts(text.file)[line] + shift(workspace, text, line) };
  };
  return { start: positionAt(start), end: positionAt(end) };
}

/** The module of the file that holds `module`, which may be a `mod`. */
export function fileModule(module: Module): Module {
  return module.parent ? fileModule(module.parent) : module;
}

export function locationOf(workspace: Workspace, module: Module, span: Span): Location {
  const text = fileModule(module);
  const needsCopy = isLibrary(module) && !workspace.isOpen(text.id);
  const uri = needsCopy ? pathToFileURL(libraryCopy(module.file)).href : workspace.uriOf(text.id);
  return { uri, range: rangeOf(workspace, text, span) };
}

export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}
