/** What the commands that read Sorrel source share. */
import { publicDiagnostic } from "../driver/diagnostics.ts";
import { openSource, type FileSystem } from "../driver/sources.ts";
import { severityOf, type Diagnostic } from "../frontend/diagnostic.ts";
import type { Source } from "../frontend/names/load.ts";
import { renderDiagnostic } from "../frontend/render.ts";
import { count } from "../frontend/wording.ts";
import { printError, UsageError, usesColor } from "./terminal.ts";

const MOST_SHOWN = 100;

export function openEntry(files: FileSystem, path: string): Source {
  const found = openSource(files, path);
  if ("id" in found) return found;
  throw new UsageError(`cannot read ${path}: ${found.problem}`);
}

/** A filter that passes each diagnostic once, since files that import the same module would each report its errors. */
export function firstSightings(): (diagnostic: Diagnostic) => boolean {
  const seen = new Set<string>();
  return (diagnostic) => {
    const key = JSON.stringify(publicDiagnostic(diagnostic));
    const isNew = !seen.has(key);
    seen.add(key);
    return isNew;
  };
}

/** Warnings wait until there are no errors, which they would only bury. */
export function renderAll(diagnostics: readonly Diagnostic[], withWarnings = false, color = usesColor(2)): string {
  const errors = diagnostics.filter((diagnostic) => severityOf(diagnostic) === "error");
  const shown = errors.length > 0 && !withWarnings ? errors : diagnostics;
  const parts = shown.slice(0, MOST_SHOWN).map((diagnostic) => `${renderDiagnostic(diagnostic, { color })}\n`);
  if (shown.length > MOST_SHOWN)
    parts.push(`… and ${shown.length - MOST_SHOWN} more; \`sorrel check --json\` lists them all\n`);
  if (errors.length > 1) parts.push(count(errors.length, "error"));
  return parts.join("\n");
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], withWarnings = false): void {
  if (diagnostics.length > 0) printError(renderAll(diagnostics, withWarnings));
}
