/** The modules that `run` and `sorrel/register` have built. An entry that is stale, damaged or cannot be written only costs a build. */
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { writeOutputs } from "./outputs.ts";
import { digest, isCurrent, type Reads } from "./reads.ts";

/** The package's build replaces this with a hash of the compiler. */
const BUILD_ID = "%BUILD_ID%";
const MOST_ENTRIES = 200;

export interface CachedBuild {
  readonly reads: Reads;
  /** As they were printed. */
  readonly warnings: string;
  readonly wasm: Uint8Array;
  /** Its bindings, where they are what is run. */
  readonly js?: string;
}

/** Where this user's programs keep their caches. */
export function cachesFolder(): string {
  const { XDG_CACHE_HOME = "", LOCALAPPDATA } = process.env;
  // The XDG specification has a relative path ignored.
  return (isAbsolute(XDG_CACHE_HOME) && XDG_CACHE_HOME) || LOCALAPPDATA || join(homedir(), ".cache");
}

const folder = (): string => join(cachesFolder(), "sorrel");

function entryName(key: unknown): string {
  return digest(BUILD_ID, JSON.stringify(key));
}

export function readCache(key: unknown): CachedBuild | undefined {
  try {
    const [checksum, json] = readFileSync(join(folder(), entryName(key)), "utf8").split("\n");
    if (checksum !== digest(json)) return undefined;
    const entry = JSON.parse(json) as Omit<CachedBuild, "wasm"> & { wasm: string };
    return isCurrent(entry.reads) ? { ...entry, wasm: Buffer.from(entry.wasm, "base64") } : undefined;
  } catch {
    return undefined;
  }
}

export function writeCache(key: unknown, entry: CachedBuild): void {
  try {
    const json = JSON.stringify({ ...entry, wasm: Buffer.from(entry.wasm).toString("base64") });
    writeOutputs(folder(), { [entryName(key)]: `${digest(json)}\n${json}` });
    const paths = readdirSync(folder()).map((name) => join(folder(), name));
    if (paths.length <= MOST_ENTRIES) return;
    const oldestFirst = paths.map((path) => ({ path, time: statSync(path).mtimeMs })).sort((a, b) => a.time - b.time);
    for (const { path } of oldestFirst.slice(0, -MOST_ENTRIES / 2)) rmSync(path);
  } catch {
    // The next run builds again.
  }
}
