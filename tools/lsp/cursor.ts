/** What every request about a place starts from. */
import type { TextDocumentPositionParams } from "vscode-languageserver";
import type { Analyzer, CheckedFile } from "./analyzer.ts";
import { occurrenceAt, type Occurrence } from "./occurrences.ts";
import { offsetAt } from "./positions.ts";
import type { Workspace } from "./workspace.ts";

export interface Session {
  readonly workspace: Workspace;
  readonly analyzer: Analyzer;
}

interface Cursor {
  readonly file: CheckedFile;
  readonly offset: number;
  readonly occurrence?: Occurrence;
}

/** `nearby` is quicker, but may miss the occurrences in the file's other bodies. */
export function cursorAt(
  { workspace, analyzer }: Session,
  place: TextDocumentPositionParams,
  extent: "nearby" | "whole",
): Cursor | undefined {
  const id = workspace.idOf(place.textDocument.uri);
  const text = analyzer.parse(workspace, id)?.file;
  const offset = text ? offsetAt(workspace, { id, file: text }, place.position) : 0;
  const file = analyzer.analyze(workspace, id, extent === "nearby" ? offset : undefined)?.entry;
  return file && { file, offset, occurrence: occurrenceAt(file, offset) };
}

/** A request that cannot be granted. Its message is for the user. */
export class Refusal extends Error {}
