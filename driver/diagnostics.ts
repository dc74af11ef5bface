import { severityOf, type Diagnostic } from "../frontend/diagnostic.ts";
import { positionAt } from "../frontend/source.ts";
import type * as api from "./api.js";

/** The form that `compile` and `check --json` give. */
export function publicDiagnostic(diagnostic: Diagnostic): api.Diagnostic {
  const { code, message, file, span } = diagnostic;
  const end = positionAt(file, span.end);
  return {
    severity: severityOf(diagnostic),
    code,
    message,
    file: file.path,
    ...positionAt(file, span.start),
    endLine: end.line,
    endColumn: end.column,
  };
}
