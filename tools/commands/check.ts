import { publicDiagnostic } from "../../driver/diagnostics.ts";
import { diskFiles } from "../../driver/node.ts";
import { check } from "../../driver/pipeline.ts";
import { sourceHost } from "../../driver/sources.ts";
import { hasErrors } from "../../frontend/diagnostic.ts";
import { openEntry, printDiagnostics } from "../compiling.ts";
import { whileCompiling } from "../engine.ts";
import type { CheckTask } from "../tasks.ts";
import { EXIT, printError, printLine } from "../terminal.ts";

export async function checkCommand({ files, json }: CheckTask): Promise<number> {
  const entries = files.map((file) => openEntry(diskFiles, file));
  const found = await whileCompiling(() => entries.flatMap((entry) => check(entry, sourceHost(diskFiles, printError))));
  // Files that import the same module would each report its errors.
  const diagnostics = [
    ...new Map(found.map((diagnostic) => [JSON.stringify(publicDiagnostic(diagnostic)), diagnostic])).values(),
  ];
  if (json) printLine(JSON.stringify(diagnostics.map(publicDiagnostic)));
  else printDiagnostics(diagnostics, true);
  return hasErrors(diagnostics) ? EXIT.failure : EXIT.success;
}
