/** The things that a build gives the user: a module with its bindings, or one stage as text. */
import { generateBindings } from "../backend-wasm/bindings/index.ts";
import type { Diagnostic } from "../frontend/diagnostic.ts";
import type { Source, SourceHost } from "../frontend/names/load.ts";
import { decodeSource } from "../frontend/syntax/decode.ts";
import { parse } from "../frontend/syntax/parse.ts";
import { printProgram } from "../ir/print.ts";
import { build, lowerToIr, withinLimits, type BuildOptions } from "./pipeline.ts";

export type Stage = "ast" | "ir" | "wat";

export interface ModuleOptions extends BuildOptions {
  /** What the `.mjs` calls the Wasm file beside it. */
  readonly wasmFile: string;
  readonly inline?: boolean;
}

export interface Artifacts {
  readonly diagnostics: Diagnostic[];
  /** Absent after an error. */
  readonly output?: { readonly wasm: Uint8Array; readonly js: string; readonly dts: string };
}

export async function buildModule(entry: Source, host: SourceHost, options: ModuleOptions): Promise<Artifacts> {
  const { diagnostics, program, wasm } = await build(entry, host, options);
  if (!program || !wasm) return { diagnostics };
  const bindingOptions = { wasmFile: options.wasmFile, inline: options.inline ? wasm : undefined };
  return withinLimits(entry, () => ({ diagnostics, output: { wasm, ...generateBindings(program, bindingOptions) } }));
}

export async function printStage(
  stage: Stage,
  entry: Source,
  host: SourceHost,
  options: BuildOptions,
): Promise<{ diagnostics: Diagnostic[]; text?: string }> {
  if (stage === "wat") {
    const { diagnostics, wat } = await build(entry, host, { ...options, text: true });
    return { diagnostics, text: wat };
  }
  if (stage === "ir") {
    const { diagnostics, program } = lowerToIr(entry, host, options);
    return { diagnostics, text: program && printProgram(program) };
  }
  const decoded = decodeSource(entry.path, entry.contents);
  if (decoded.diagnostics.length > 0) return decoded;
  const { module, diagnostics } = parse(decoded.file);
  return withinLimits(entry, () => ({
    diagnostics,
    text: diagnostics.length > 0 ? undefined : JSON.stringify(module, null, 2),
  }));
}
