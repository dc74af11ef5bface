/** Runs a built program on this machine's streams and files. */
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { LoadError, runCommand } from "../driver/host.ts";
import { nodeSystem } from "./node-system.ts";
import type { Execution } from "./tasks.ts";
import { EXIT, printError, UsageError } from "./terminal.ts";

/** An exception from one of the user's own functions. */
class HostError extends Error {}

export async function execute(
  wasm: Uint8Array,
  { file, args, release, dir = [], imports }: Execution,
): Promise<number> {
  for (const folder of dir) {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
      throw new UsageError(`cannot grant ${folder}: there is no such folder`);
  }
  const env = imports === undefined ? {} : await loadImports(imports);
  // V8 never moves a running function to optimised code, so a long loop in `main` would stay in its baseline tier.
  if (release || file.endsWith(".wasm")) setFlagsFromString("--no-liftoff");
  try {
    return runCommand(wasm, nodeSystem({ args: [file, ...args], folders: dir }), { env });
  } catch (error) {
    if (error instanceof LoadError) throw new UsageError(`cannot run ${file}: ${error.message}`);
    if (!(error instanceof HostError)) throw error;
    printError(`error: ${error.message}`);
    return EXIT.failure;
  }
}

/** The module's named exports, and the members of its default export. */
async function loadImports(path: string): Promise<WebAssembly.ModuleImports> {
  if (!statSync(path, { throwIfNoEntry: false })) throw new UsageError(`cannot read ${path}: there is no such file`);
  const loaded = await (import(pathToFileURL(resolve(path)).href) as Promise<Record<string, unknown>>).catch(
    (error: unknown) => {
      throw new UsageError(`cannot load ${path}: ${String(error)}`);
    },
  );
  const guard =
    (name: string, func: (...args: unknown[]) => unknown) =>
    (...args: unknown[]): unknown => {
      try {
        return func(...args);
      } catch (error) {
        throw new HostError(`\`${name}\` of ${path} threw ${String(error)}`);
      }
    };
  const members = Object.entries({ ...(loaded.default as object), ...loaded });
  return Object.fromEntries(
    members.flatMap(([name, value]) =>
      typeof value === "function" ? [[name, guard(name, value as () => unknown)]] : [],
    ),
  );
}
