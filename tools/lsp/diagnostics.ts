/** The compiler's diagnostics for one file, in the protocol's terms. */
import {
  DiagnosticSeverity,
  DiagnosticTag,
  type Diagnostic,
  type DiagnosticRelatedInformation,
  type TextDocumentIdentifier,
} from "vscode-languageserver";
import { library } from "../../driver/library.ts";
import { severityOf, type Label } from "../../frontend/diagnostic.ts";
import { UsageError } from "../terminal.ts";
import type { Session } from "./cursor.ts";
import { locationOf, rangeOf, touches } from "./positions.ts";

const MOST_SHOWN = 1000;

const TAGS = new Map([
  ["unused", [DiagnosticTag.Unnecessary]],
  ["unreachable-pattern", [DiagnosticTag.Unnecessary]],
  ["deprecated", [DiagnosticTag.Deprecated]],
]);

export function diagnostics({ workspace, analyzer }: Session, { uri }: TextDocumentIdentifier): Diagnostic[] {
  const id = workspace.idOf(uri);
  const analysis = library.has(id) ? undefined : analyzer.analyze(workspace, id);
  if (!analysis) return [];
  const { entry, program } = analysis;

  function related({ file, span, message }: Label): DiagnosticRelatedInformation | [] {
    const module = program.world.modules.find((each) => each.file === file);
    try {
      return module ? { location: locationOf(workspace, module, span), message } : [];
    } catch (error) {
      // The library could not be copied out, which is no reason to lose the diagnostic.
      if (error instanceof UsageError) return [];
      throw error;
    }
  }

  const ofText = new Set(entry.diagnostics.map(({ code, span }) => `${code} ${span.start}`));
  return analysis.diagnostics
    .filter(({ file }) => file === entry.file)
    .filter(
      ({ code, span }) =>
        ofText.has(`${code} ${span.start}`) || !entry.broken.some((item) => touches(item, span.start)),
    )
    .slice(0, MOST_SHOWN)
    .map((each) => ({
      range: rangeOf(workspace, entry, each.span),
      severity: severityOf(each) === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      code: each.code,
      source: "sorrel",
      message: each.hint ? `${each.message}\nhint: ${each.hint}` : each.message,
      tags: TAGS.get(each.code),
      relatedInformation: each.labels?.flatMap(related),
    }));
}
