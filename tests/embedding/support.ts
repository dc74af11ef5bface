import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "@jest/globals";
import { buildModule } from "../../driver/artifacts.ts";
import { open, render } from "../support/run.ts";

const scratch = mkdtempSync(join(tmpdir(), "sorrel-embedding-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A name that a URL must escape. */
export const WASM_FILE = "a #1.wasm";

/** Builds `lib.mjs` and `lib.d.mts` in a new folder. The IR is verified after every pass. */
export async function buildLibrary(program, options = {}) {
  const { diagnostics, output } = await buildModule(...open(program), {
    mode: "dev",
    verify: true,
    wasmFile: WASM_FILE,
    ...options,
  });
  if (!output) throw new Error(render(diagnostics));
  const folder = mkdtempSync(join(scratch, "lib-"));
  writeFileSync(join(folder, WASM_FILE), output.wasm);
  writeFileSync(join(folder, "lib.mjs"), output.js);
  writeFileSync(join(folder, "lib.d.mts"), output.dts);
  return { folder, ...output };
}
