/** `sorrel/vite`. A `.sor` module is its bindings; the Wasm is an asset in a build for browsers, and else a data URL. */
import { randomUUID } from "node:crypto";
import { basename, posix, resolve } from "node:path";
import type { Plugin, ResolvedConfig, Rollup, ViteDevServer } from "vite";
import type { Diagnostic } from "../../driver/api.js";
import type { ModuleOptions } from "../../driver/artifacts.ts";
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
  const { mode, inline, types = true } = options;
  // Both by the path of the imported file.
  const lastBuilds = new Map<string, LastBuild>();
  const mappedAssets = new Map<string, { readonly wasm: Uint8Array; readonly sourceMap: string }>();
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
      const isServing = command === "serve";
      const isAsset = !isServing && consumer === "client" && !build.lib && !inline;
      const debugging = debugOptions(isServing ? "inline" : build.sourcemap, isAsset);
      const { output, report, firstError, reads } = await buildImport(path, {
        mode: mode ?? (isServing ? "dev" : "release"),
        wasmFile: PLACEHOLDER,
        inline,
        ...debugging,
      });

      const files = Object.keys(reads).map((read) => resolve(read));
      lastBuilds.set(path, { files: new Set(files), failed: !output });
      // In the dev server, `addWatchFile` would take each for an import, and is forgotten after an error.
      if (isServing) server?.watcher.add(files.filter((file) => file.endsWith(".sor")));
      else for (const file of files) this.addWatchFile(file);
      if (!output) throw overlayError(report, firstError!);
      if (report !== "") this.warn(report);
      try {
        if (types) updateDeclarations(path, output.dts);
      } catch (error) {
        this.warn(`the types of ${basename(path)} are out of date: ${(error as Error).message}`);
      }

      const { js, wasm, sourceMap } = output;
      if (debugging.sourceMap) mappedAssets.set(path, { wasm, sourceMap: sourceMap! });
      const asset = isAsset && this.emitFile({ type: "asset", name: `${basename(path, ".sor")}.wasm`, source: wasm });
      const code = js.replaceAll(`"./${PLACEHOLDER}", import.meta.url`, () =>
        // Streamed as `application/wasm`, the module would have the whole data URL as its name in stack traces.
        asset
          ? `import.meta.ROLLUP_FILE_URL_${asset}, import.meta.url`
          : JSON.stringify(dataUrl("application/octet-stream", wasm)),
      );
      return { code, map: { mappings: "" }, moduleType: "js" };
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
      for (const [fileName, asset] of Object.entries(bundle)) {
        if (asset.type !== "asset" || !fileName.endsWith(".wasm") || `${fileName}.map` in bundle) continue;
        const bytes = Buffer.from(asset.source);
        const mapped = [...mappedAssets.values()].find(({ wasm }) => bytes.equals(wasm));
        if (!mapped) continue;
        this.emitFile({ type: "asset", fileName: `${fileName}.map`, source: mapped.sourceMap });
        if (this.environment.config.build.sourcemap === "hidden") continue;
        asset.source = linkSourceMap(bytes, mapUrlBeside(posix.basename(fileName)));
      }
    },
  };
}

/** Only an asset can have a map beside it. Other modules hold theirs, unless maps are to be hidden. */
function debugOptions(setting: ResolvedConfig["build"]["sourcemap"], isAsset: boolean): Partial<ModuleOptions> {
  if (setting === "inline" || (setting === true && !isAsset)) return { debug: "inside" };
  return { names: setting === true, sourceMap: setting !== false && isAsset };
}

function overlayError(report: string, { file, line, column }: Diagnostic): Error & Rollup.RollupError {
  const [message, ...frame] = report.split("\n");
  const id = resolve(file);
  // The plugin's own stack would only distract.
  return Object.assign(new Error(message), { id, loc: { file: id, line, column }, frame: frame.join("\n"), stack: "" });
}
