/** Parses the standard library, which ships as syntax trees so that no user's build has to. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import type { Diagnostic } from "../frontend/diagnostic.ts";
import { renderDiagnostic } from "../frontend/render.ts";
import { decodeSource } from "../frontend/syntax/decode.ts";
import { parse } from "../frontend/syntax/parse.ts";
import { packModule } from "../frontend/syntax/shipped.ts";
import { inPackage, writeGenerated } from "./files.ts";

const BANNER = "// Generated from the .sor files under std/ by scripts/generate-library.ts.\n";

const folder = inPackage("std");
const paths = (existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [])
  .filter((path) => path.endsWith(".sor"))
  .map((path) => `std/${path.replaceAll("\\", "/")}`)
  .sort();

const library: Record<string, { text: string; ast: string }> = {};
const problems: Diagnostic[] = [];
for (const path of paths) {
  const decoded = decodeSource(path, readFileSync(inPackage(path)));
  const parsed = parse(decoded.file);
  problems.push(...decoded.diagnostics, ...parsed.diagnostics);
  library[path.slice(0, -".sor".length)] = { text: decoded.file.text, ast: packModule(parsed.module) };
}

for (const problem of problems) console.error(`${renderDiagnostic(problem, { color: process.stderr.isTTY })}\n`);
if (problems.length > 0) process.exitCode = 1;

writeGenerated("std/generated/library.js", `${BANNER}export const LIBRARY = ${JSON.stringify(library, null, 2)};\n`);
writeGenerated(
  "std/generated/library.d.ts",
  `${BANNER}/** By module name, such as "std/io". \`ast\` is for \`unpackModule\`. */
export declare const LIBRARY: Record<string, { text: string; ast: string }>;
`,
);
