/** The things that a build gives the user: a module with its bindings, or one stage as text. */
import { generateBindings } from "../backend-wasm/bindings/index.ts";
import { checkProgram, diagnosticsOf } from "../frontend/check-program.ts";
import type { Diagnostic } from "../frontend/diagnostic.ts";
import { expandedText } from "../frontend/macros/documents.ts";
import type { Source, SourceHost } from "../frontend/names/load.ts";
import { decodeSource } from "../frontend/syntax/decode.ts";
import { parse } from "../frontend/syntax/parse.ts";
import { printProgram } from "../ir/print.ts";
import { build, lowerToIr, withinLimits, type BuildOptions } from "./pipeline.ts";
import { embeddedMapUrl, linkSourceMap, mapUrlBeside } from "./source-maps.ts";

export type Stage = "ast" | "expanded" | "ir" | "wat";

export interface ModuleOptions extends BuildOptions {
  /** What the `.mjs` calls the Wasm file beside it. */
  readonly wasmFile: string;
  readonly inline?: boolean;
  /** Builds for a debugger: with names, and with a link to the source map, which lies beside the module or inside it. */
  readonly debug?: "beside" | "inside";
}

export interface Artifacts {
  readonly diagnostics: Diagnostic[];
  /** Absent after an error. */
  readonly output?: {
    readonly wasm: Uint8Array;
    readonly js: string;
    readonly dts: string;
    readonly sourceMap?: string;
    /** Whether it has neither a `main` nor anything for a host to call. */
    readonly isEmpty: boolean;
  };
}

/** The `NAME` of the files that are built from `path`. */
export function moduleName(path: string): string {
  return path.replace(/^.*[/\\]/s, "").replace(/(?<=.)\.sor$/is, "");
}

export async function buildModule(entry: Source, host: SourceHost, options: ModuleOptions): Promise<Artifacts> {
  const { debug, wasmFile } = options;
  const built = await build(entry, host, debug ? { ...options, sourceMap: true, names: true } : options);
  const { diagnostics, program, sourceMap } = built;
  if (!program || !built.wasm) return { diagnostics };
  const mapUrl = debug && sourceMap && (debug === "inside" ? embeddedMapUrl(sourceMap) : mapUrlBeside(wasmFile));
  const wasm = mapUrl ? linkSourceMap(built.wasm, mapUrl) : built.wasm;
  const bindingOptions = { wasmFile, inline: options.inline ? wasm : undefined };
  const { exports, classes } = program.boundary!;
  const isEmpty = program.main === undefined && exports.length + classes.length === 0;
  return withinLimits(entry, () => ({
    diagnostics,
    output: { wasm, sourceMap, isEmpty, ...generateBindings(program, bindingOptions) },
  }));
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
  if (stage === "expanded") {
    return withinLimits(entry, () => {
      const checked = checkProgram(entry, host);
      const { root } = checked;
      return { diagnostics: diagnosticsOf(checked), text: expandedText(root.document(), root.file.text) };
    });
  }
  const decoded = decodeSource(entry.path, entry.contents);
  if (decoded.diagnostics.length > 0) return decoded;
  const { module, diagnostics } = parse(decoded.file);
  return withinLimits(entry, () => ({
    diagnostics,
    text: diagnostics.length > 0 ? undefined : JSON.stringify(module, null, 2),
  }));
}
