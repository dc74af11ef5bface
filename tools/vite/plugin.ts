/** `sorrel/vite`. A `.sor` module is its bindings; the Wasm is an asset in a build for browsers, and else a data URL. */
import { randomUUID } from "node:crypto";
import { basename, posix, resolve } from "node:path";
import type { Plugin, Rollup, ViteDevServer } from "vite";
import type { Diagnostic } from "../../driver/api.js";
import { checkOptions, FLAG, MODE } from "../../driver/options.ts";
import { dataUrl, linkSourceMap, mapUrlBeside } from "../../driver/source-maps.ts";
import { buildImport } from "../api/client.ts";
import type { SorrelOptions } from "./api.js";
import { updateDeclarations } from "./declarations.ts";

/** With one of these queries, the file is Vite's to serve, as text or as an address. */
const NOT_COMPILED = /[?&](?:raw|url)\b/;

/** Stands for the Wasm file in the bindings until its address is known. No user's text can hold it. */
const PLACEHOLDER = randomUUID();

interface LastBuild {
  /** What it read or looked for, as absolute paths. */
  readonly files: ReadonlySet<string>;
  readonly failed: boolean;
}

export default function sorrel(options: SorrelOptions = {}): Plugin {
  checkOptions("sorrel/vite", options, { mode: MODE, inline: FLAG, types: FLAG });
  const { inline, types = true } = options;
  const lastBuilds = new Map<string, LastBuild>();
  /** By the reference to the module's asset. */
  const sourceMaps = new Map<string, string>();
  let server: ViteDevServer | undefined;

  return {
    name: "sorrel",
    enforce: "pre",
    // Vite builds workers apart, with only the plugins that are named for them.
    config: () => ({ worker: { plugins: () => [sorrel(options)] } }),
    configureServer: (started) => void (server = started),

    async load(id) {
      const path = id.replace(/\?.*/s, "");
      if (!path.endsWith(".sor") || path.startsWith("\0") || NOT_COMPILED.test(id)) return undefined;
      const { command, consumer, build } = this.environment.config;
      const isAsset = command === "build" && consumer === "client" && !build.lib && !inline;
      const wantsMap = command === "serve" || Boolean(build.sourcemap);
      const embedsMap = command === "serve" || build.sourcemap === "inline" || (build.sourcemap === true && !isAsset);
      const { output, report, firstError, reads } = await buildImport(path, {
        mode: options.mode ?? (command === "serve" ? "dev" : "release"),
        wasmFile: PLACEHOLDER,
        inline,
        ...(embedsMap ? { debug: "inside" } : { sourceMap: wantsMap && isAsset, names: wantsMap }),
      });

      const files = new Set(Object.keys(reads).map((read) => resolve(read)));
      lastBuilds.set(path, { files, failed: !output });
      // In the dev server, `addWatchFile` would take each for an import, and is forgotten after an error.
      if (command === "serve") server?.watcher.add([...files].filter((file) => file.endsWith(".sor")));
      else for (const file of files) this.addWatchFile(file);
      if (!output) throw overlayError(report, firstError!);
      if (report !== "") this.warn(report);
      if (types) {
        try {
          updateDeclarations(path, output.dts);
        } catch (error) {
          this.warn(`the types of ${basename(path)} are out of date: ${(error as Error).message}`);
        }
      }

      let address: string;
      if (isAsset) {
        const asset = this.emitFile({ type: "asset", name: `${basename(path, ".sor")}.wasm`, source: output.wasm });
        if (output.sourceMap && !embedsMap) sourceMaps.set(asset, output.sourceMap);
        address = `import.meta.ROLLUP_FILE_URL_${asset}`;
      } else {
        // Streamed as `application/wasm`, the module would have the whole URL as its name in stack traces.
        address = JSON.stringify(dataUrl("application/octet-stream", output.wasm));
      }
      return {
        code: output.js.replaceAll(`"./${PLACEHOLDER}"`, () => address),
        map: { mappings: "" },
        moduleType: "js",
      };
    },

    hotUpdate({ file, modules }) {
      const { moduleGraph, hot } = this.environment;
      const readers = [...lastBuilds].filter(([, { files }]) => files.has(resolve(file)));
      const stale = readers.flatMap(([path]) => [...(moduleGraph.getModulesByFile(path) ?? [])]);
      if (stale.length === 0) return undefined;
      if (!readers.some(([, { failed }]) => failed)) return [...new Set([...modules, ...stale])];
      // The page's imports never finished, so there is nothing that could accept an update.
      for (const module of stale) moduleGraph.invalidateModule(module);
      hot.send({ type: "full-reload" });
      return [];
    },

    /** Only now do the assets have their names, after which their maps are named. */
    generateBundle(_, bundle) {
      for (const [reference, source] of sourceMaps) {
        const fileName = this.getFileName(reference);
        const asset = bundle[fileName];
        if (asset?.type !== "asset" || `${fileName}.map` in bundle) continue;
        this.emitFile({ type: "asset", fileName: `${fileName}.map`, source });
        if (this.environment.config.build.sourcemap === "hidden") continue;
        asset.source = linkSourceMap(asset.source as Uint8Array, mapUrlBeside(posix.basename(fileName)));
      }
    },
  };
}

function overlayError(report: string, { file, line, column }: Diagnostic): Error & Rollup.RollupError {
  const [message, ...frame] = report.split("\n");
  const id = resolve(file);
  // The plugin's own stack would only distract.
  return Object.assign(new Error(message), { id, loc: { file: id, line, column }, frame: frame.join("\n"), stack: "" });
}
