import { publicDiagnostic } from "../../driver/diagnostics.ts";
import { diskFiles } from "../../driver/node.ts";
import { check } from "../../driver/pipeline.ts";
import { sourceHost } from "../../driver/sources.ts";
import { hasErrors } from "../../frontend/diagnostic.ts";
import { firstSightings, openEntry, printDiagnostics } from "../compiling.ts";
import { whileCompiling } from "../engine.ts";
import { sourcesAt } from "../find-sources.ts";
import type { CheckTask } from "../tasks.ts";
import { EXIT, printError, printLine, UsageError } from "../terminal.ts";

export async function checkCommand({ files, json }: CheckTask): Promise<number> {
  const entries = files.flatMap(sourcesAt).map((file) => openEntry(diskFiles, file));
  if (entries.length === 0) throw new UsageError(`there are no .sor files in ${files.join(", ")}`);
  const found = await whileCompiling(() => entries.flatMap((entry) => check(entry, sourceHost(diskFiles, printError))));
  const diagnostics = found.filter(firstSightings());
  if (json) printLine(JSON.stringify(diagnostics.map(publicDiagnostic)));
  else printDiagnostics(diagnostics, true);
  return hasErrors(diagnostics) ? EXIT.failure : EXIT.success;
}
