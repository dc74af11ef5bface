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

export function cursorAt({ workspace, analyzer }: Session, place: TextDocumentPositionParams): Cursor | undefined {
  const file = analyzer.analyze(workspace, workspace.idOf(place.textDocument.uri))?.entry;
  if (!file) return undefined;
  const offset = offsetAt(workspace, file, place.position);
  return { file, offset, occurrence: occurrenceAt(file, offset) };
}

/** A request that cannot be granted. Its message is for the user. */
export class Refusal extends Error {}
