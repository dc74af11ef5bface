/** Bundles the package's entry points into dist/. Dependencies stay outside; shared code goes into chunks. */
import { createHash } from "node:crypto";
import { readdirSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";
import { inPackage, writeGenerated } from "./files.ts";

const ENTRIES = ["tools/cli.ts", "tools/worker.ts"];

const { outputFiles } = await build({
  absWorkingDir: inPackage("."),
  entryPoints: ENTRIES,
  outdir: "dist",
  entryNames: "[name]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  write: false,
});

// Chunks go first and stale files last, so that an entry on disk always finds what it imports.
const isEntry = (name: string): boolean => ENTRIES.some((entry) => `${basename(entry, ".ts")}.js` === name);
const buildId = outputFiles.reduce((hash, { text }) => hash.update(text), createHash("sha256")).digest("hex");
const outputs = new Map(outputFiles.map(({ path, text }) => [basename(path), text.replaceAll("%BUILD_ID%", buildId)]));
for (const [name, text] of outputs) if (!isEntry(name)) writeGenerated(`dist/${name}`, text);
for (const [name, text] of outputs) if (isEntry(name)) writeGenerated(`dist/${name}`, text);
for (const name of outputs.size > 0 ? readdirSync(inPackage("dist")) : []) {
  if (name.endsWith(".js") && !outputs.has(name)) rmSync(inPackage(`dist/${name}`), { force: true });
}
