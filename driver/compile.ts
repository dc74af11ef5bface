/** The public `compile`, on the stack of its caller. */
import type * as api from "./api.js";
import { buildModule, moduleName, type Artifacts, type ModuleOptions } from "./artifacts.ts";
import { publicDiagnostic } from "./diagnostics.ts";
import { openSource, sourceHost, type FileSystem } from "./sources.ts";

/** As `buildModule`, but an entry that cannot be read is one more diagnostic. */
export async function buildPath(files: FileSystem, path: string, options: ModuleOptions): Promise<Artifacts> {
  const entry = openSource(files, path);
  if ("id" in entry) return buildModule(entry, sourceHost(files), options);
  const message = `cannot read ${path}: ${entry.problem}`;
  return { diagnostics: [{ code: "import-not-found", message, file: { path, text: "" }, span: { start: 0, end: 0 } }] };
}

export async function compileFrom(
  files: FileSystem,
  { entry, mode = "release", sourceMap: isLinked }: api.CompileOptions,
): Promise<api.CompileResult> {
  const built = await buildPath(files, entry, {
    mode,
    wasmFile: `${moduleName(entry)}.wasm`,
    sourceMap: true,
    debug: isLinked ? "beside" : undefined,
  });
  const diagnostics = built.diagnostics.map(publicDiagnostic);
  if (!built.output) return { ok: false, diagnostics };
  const { wasm, js, dts, sourceMap } = built.output;
  return { ok: true, diagnostics, wasm: new Uint8Array(wasm), js, dts, sourceMap: sourceMap! };
}
