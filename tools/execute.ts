/** Runs a built program on this machine's streams and files. */
import { opendirSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { compileCommand, LoadError, runCommand } from "../driver/host.ts";
import { describeSystemError } from "../driver/node.ts";
import { HostError, loadExterns } from "./imports.ts";
import { nodeSystem } from "./node-system.ts";
import type { Execution } from "./tasks.ts";
import { EXIT, printError, UsageError } from "./terminal.ts";

function requireFolder(path: string): void {
  try {
    opendirSync(path).closeSync();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const problem = code === "ENOENT" || code === "ENOTDIR" ? "there is no such folder" : describeSystemError(error);
    throw new UsageError(`cannot grant ${path}: ${problem}`);
  }
}

export async function execute(
  wasm: Uint8Array,
  { file, args, release, dir = [], imports }: Execution,
): Promise<number> {
  dir.forEach(requireFolder);
  // V8 never moves a running function to optimised code, so a long loop in `main` would stay in its baseline tier.
  if (release || file.endsWith(".wasm")) setFlagsFromString("--no-liftoff");
  try {
    const module = compileCommand(wasm);
    const externs = imports === undefined ? undefined : await loadExterns(module, imports);
    return runCommand(module, nodeSystem({ args: [file, ...args], folders: dir }), externs);
  } catch (error) {
    if (error instanceof LoadError) throw new UsageError(`cannot run ${file}: ${error.message}`);
    if (!(error instanceof HostError)) throw error;
    printError(`error: ${error.message}`);
    return EXIT.failure;
  }
}
