import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The absolute path of a file in the package. */
export function inPackage(path: string): string {
  return join(fileURLToPath(new URL("..", import.meta.url)), path);
}

/** Writes a file of the package so that a reader, or a second build, never sees half of it. */
export function writeGenerated(path: string, contents: string): void {
  const target = inPackage(path);
  if (existsSync(target) && readFileSync(target, "utf8") === contents) return;
  mkdirSync(dirname(target), { recursive: true });
  const temporary = `${target}.${process.pid}.tmp`;
  writeFileSync(temporary, contents);
  renameSync(temporary, target);
}
