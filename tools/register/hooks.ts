/** Node's module hooks. A `.sor` file loads as its bindings, with the Wasm inside them. */
import type { InitializeHook, LoadHook } from "node:module";
import { fileURLToPath } from "node:url";
import type { ModuleOptions } from "../../driver/artifacts.ts";
import { buildImport } from "../api/client.ts";
import { readCache, writeCache } from "../cache.ts";
import { printError } from "../terminal.ts";

export interface Settings {
  readonly isDebugging: boolean;
}

let options: ModuleOptions;

export const initialize: InitializeHook<Settings> = ({ isDebugging }) => {
  options = {
    wasmFile: "",
    inline: true,
    ...(isDebugging ? { mode: "dev", debug: "inside" } : { mode: "release", names: true }),
  };
};

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith("file:") || !new URL(url).pathname.endsWith(".sor")) return next(url, context);
  return { format: "module", source: await bindingsOf(fileURLToPath(url)), shortCircuit: true };
};

/** Warnings are printed only by the build itself, not by each later start of the application. */
async function bindingsOf(path: string): Promise<string> {
  const key = ["register", path, options];
  const cached = readCache(key)?.js;
  if (cached !== undefined) return cached;
  const { output, report, reads } = await buildImport(path, options);
  if (!output) {
    const error = new SyntaxError(`cannot compile ${path}\n\n${report}\n`);
    // The loader's own frames would only distract.
    throw Object.assign(error, { stack: `${error.name}: ${error.message}` });
  }
  if (report !== "") printError(report);
  writeCache(key, { reads, warnings: report, wasm: output.wasm, js: output.js });
  return output.js;
}
