/** Bundles the package's entry points into dist/. Dependencies stay outside; shared code goes into chunks. */
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";
import { buildPlayground } from "./build-playground.ts";
import { inPackage, writeGenerated } from "./files.ts";

/** By their names in dist/, by which package.json and the code that starts workers know them. */
const ENTRIES = {
  cli: "tools/cli.ts",
  worker: "tools/worker.ts",
  node: "tools/api/node.ts",
  "lsp-worker": "tools/lsp/worker.ts",
  "repl-worker": "tools/repl/worker.ts",
  "api-worker": "tools/api/worker.ts",
  browser: "driver/browser.ts",
  vite: "tools/vite/plugin.ts",
  register: "tools/register/register.ts",
  "register-hooks": "tools/register/hooks.ts",
};

const DECLARATIONS = { index: "driver/api.d.ts", vite: "tools/vite/api.d.ts" };

const { outputFiles } = await build({
  absWorkingDir: inPackage("."),
  entryPoints: ENTRIES,
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  // Every command starts by reading this. Names stay, for the report of a crash.
  minifyWhitespace: true,
  write: false,
});

// Chunks go first and stale files last, so that an entry on disk always finds what it imports.
const isEntry = (name: string): boolean => Object.hasOwn(ENTRIES, basename(name, ".js"));
const buildId = outputFiles.reduce((hash, { text }) => hash.update(text), createHash("sha256")).digest("hex");
const outputs = new Map(outputFiles.map(({ path, text }) => [basename(path), text.replaceAll("%BUILD_ID%", buildId)]));
for (const [name, text] of outputs) if (!isEntry(name)) writeGenerated(`dist/${name}`, text);
for (const [name, text] of outputs) if (isEntry(name)) writeGenerated(`dist/${name}`, text);
for (const name of outputs.size > 0 ? readdirSync(inPackage("dist")) : []) {
  if (name.endsWith(".js") && !outputs.has(name)) rmSync(inPackage(`dist/${name}`), { force: true });
}

for (const [name, path] of Object.entries(DECLARATIONS)) {
  writeGenerated(`dist/${name}.d.ts`, readFileSync(inPackage(path), "utf8"));
}
writeGenerated("dist/register.d.ts", "export {};\n");

await buildPlayground();
