import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { describeSystemError } from "../driver/node.ts";
import { UsageError } from "./terminal.ts";

function sourcesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? sourcesIn(path) : /\.sor$/i.test(entry.name) ? path : [];
    });
}

/** The file at `path`, or the `.sor` files under that folder, apart from hidden ones and those of installed packages. */
export function sourcesAt(path: string): string[] {
  try {
    return statSync(path).isDirectory() ? sourcesIn(path) : [path];
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${describeSystemError(error)}`);
  }
}
