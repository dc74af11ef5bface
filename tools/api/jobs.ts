/** What the compiler's worker does for `compile`, the Vite plugin and the Node loader. */
import type { CompileOptions, CompileResult, Diagnostic } from "../../driver/api.js";
import type { Artifacts, ModuleOptions } from "../../driver/artifacts.ts";
import { buildPath, compileFrom } from "../../driver/compile.ts";
import { publicDiagnostic } from "../../driver/diagnostics.ts";
import { diskFiles } from "../../driver/node.ts";
import { memoryFiles } from "../../driver/sources.ts";
import { severityOf } from "../../frontend/diagnostic.ts";
import { renderAll } from "../compiling.ts";
import { recordingFiles, type Reads } from "../reads.ts";

export type Job =
  | { readonly kind: "compile"; readonly options: CompileOptions }
  | { readonly kind: "import"; readonly path: string; readonly options: ModuleOptions };

/** A `.sor` file that JavaScript imports. */
export interface ImportedModule extends Pick<Artifacts, "output"> {
  /** The errors or, if there are none, the warnings, as a terminal shows them but without colour. */
  readonly report: string;
  readonly firstError?: Diagnostic;
  readonly reads: Reads;
}

export async function perform(job: Job): Promise<CompileResult | ImportedModule> {
  if (job.kind === "compile") {
    return compileFrom(job.options.files ? memoryFiles(job.options.files) : diskFiles, job.options);
  }
  const { files, reads } = recordingFiles();
  const { diagnostics, output } = await buildPath(files, job.path, job.options);
  const error = diagnostics.find((diagnostic) => severityOf(diagnostic) === "error");
  const report = renderAll(diagnostics, false, false).trimEnd();
  return { output, report, firstError: error && publicDiagnostic(error), reads };
}
