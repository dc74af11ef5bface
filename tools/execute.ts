/** Runs a built program on this machine's streams and files. */
import { statSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { compileCommand, LoadError, runCommand } from "../driver/host.ts";
import { HostError, loadExterns } from "./imports.ts";
import { nodeSystem } from "./node-system.ts";
import type { Execution } from "./tasks.ts";
import { EXIT, printError, UsageError } from "./terminal.ts";

export async function execute(
  wasm: Uint8Array,
  { file, args, release, dir = [], imports }: Execution,
): Promise<number> {
  for (const folder of dir) {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
      throw new UsageError(`cannot grant ${folder}: there is no such folder`);
  }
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
