import { diskFiles } from "../../driver/node.ts";
import { check } from "../../driver/pipeline.ts";
import { sourceHost } from "../../driver/sources.ts";
import { hasErrors, severityOf, type Diagnostic } from "../../frontend/diagnostic.ts";
import { positionAt } from "../../frontend/source.ts";
import { openEntry, printDiagnostics } from "../compiling.ts";
import type { CheckTask } from "../tasks.ts";
import { EXIT, printLine } from "../terminal.ts";

function asJson(diagnostic: Diagnostic): object {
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

export function checkCommand({ files, json }: CheckTask): number {
  const found = files.map((file) => openEntry(diskFiles, file)).flatMap((entry) => check(entry, sourceHost(diskFiles)));
  // Files that import the same module would each report its errors.
  const diagnostics = [
    ...new Map(found.map((diagnostic) => [JSON.stringify(asJson(diagnostic)), diagnostic])).values(),
  ];
  if (json) printLine(JSON.stringify(diagnostics.map(asJson)));
  else printDiagnostics(diagnostics, true);
  return hasErrors(diagnostics) ? EXIT.failure : EXIT.success;
}
