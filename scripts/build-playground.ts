/** Bundles the playground into dist/playground/, a flat folder that any static host can serve. */
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, posix } from "node:path";
import { build } from "esbuild";
import { MAIN, type Example } from "../tools/playground/protocol.ts";
import { stamped } from "../tools/stamps.ts";
import { inPackage, writeGenerated } from "./files.ts";

const SOURCE = "tools/playground";
const TARGET = "dist/playground";
const ENTRIES = ["main.ts", "compiler-worker.ts", "runner-worker.ts", "style.css"];

const read = (path: string): string => readFileSync(inPackage(path), "utf8");

/** With the files that it imports, and the input that its `// stdin:` marks give. */
function exampleAt(folder: string, name: string): Example {
  const source = read(`${folder}/${name}`);
  const files = new Map([[MAIN, source]]);
  for (const [importer, text] of files) {
    for (const [, specifier] of text.matchAll(/\bfrom "(\.[^"]*?)(?:\.sor)?"/g)) {
      const path = posix.join(posix.dirname(importer), `${specifier}.sor`);
      files.set(path, read(`${folder}/${path}`));
    }
  }
  const stdin = [...source.matchAll(/\/\/ stdin: (.*)/g)].map(([, line]) => `${line}\n`).join("");
  return { name: basename(name, ".sor").replaceAll("_", " "), files: Object.fromEntries(files), stdin, mode: "dev" };
}

function examples(): Example[] {
  const names = readdirSync(inPackage("examples")).filter((name) => name.endsWith(".sor"));
  return [exampleAt(SOURCE, "welcome.sor"), ...names.sort().map((name) => exampleAt("examples", name))];
}

/** The licence of each package that these files belong to. */
function licences(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version } = JSON.parse(read(`${folder}/package.json`)) as { name: string; version: string };
    const file = readdirSync(inPackage(folder)).find((each) => /^licen[cs]e/i.test(each));
    if (!file) throw new Error(`${name} is bundled into the playground, but has no licence file`);
    return `==== ${name} ${version} ====\n\n${read(`${folder}/${file}`).trim()}\n`;
  });
  return ["\nThe Sorrel playground includes these packages.\n", ...notices].join("\n");
}

export async function buildPlayground(): Promise<void> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: inPackage("."),
    entryPoints: ENTRIES.map((name) => `${SOURCE}/${name}`),
    outdir: TARGET,
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: "es2023",
    define: { EXAMPLES: JSON.stringify(examples()) },
    // Binaryen is one module that a browser can load as it is, and bundling its 15 MB would slow every build.
    alias: { binaryen: "./binaryen.js" },
    external: ["./binaryen.js"],
    metafile: true,
    write: false,
  });
  const binaryen = "node_modules/binaryen/index.js";
  const files = new Map([
    ["binaryen.js", read(binaryen)],
    ["licenses.txt", licences([binaryen, ...Object.keys(metafile.inputs)])],
    ...outputFiles.map(({ path, text }) => [basename(path), text] as const),
    ["index.html", read(`${SOURCE}/index.html`)],
  ]);
  for (const [name, text] of files) writeGenerated(`${TARGET}/${name}`, stamped("playground", name, text));
  for (const name of readdirSync(inPackage(TARGET)))
    if (!files.has(name) && !name.endsWith(".tmp")) rmSync(inPackage(`${TARGET}/${name}`), { force: true });
}
