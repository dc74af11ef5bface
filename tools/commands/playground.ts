import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { serve } from "../playground/server.ts";
import { replaceStamped } from "../stamps.ts";
import { printLine, UsageError } from "../terminal.ts";

function builtFiles(): Map<string, string> {
  const folder = fileURLToPath(new URL("playground", import.meta.url));
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

export async function playgroundCommand({ port, folder }: { port?: number; folder?: string }): Promise<void> {
  if (folder === undefined)
    return printLine(`The playground is at ${await serve(builtFiles(), port)} (Ctrl+C stops it)`);
  if (port !== undefined) throw new UsageError("-o writes files and serves nothing, so it takes no --port");
  replaceStamped("playground", folder, builtFiles());
  printLine(`wrote the playground to ${folder}; serve that folder from any static host`);
}
