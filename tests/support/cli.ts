/** Runs the built `sorrel` command, in folders and with a cache of its own. */
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "@jest/globals";

export const COMMAND = fileURLToPath(new URL("../../bin/sorrel.js", import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), "sorrel-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

export const CACHE = join(scratch, "cache");
const env = { ...process.env, XDG_CACHE_HOME: CACHE, NO_COLOR: "1" };

/** A new folder that holds these files. */
export function project(files = {}) {
  const folder = mkdtempSync(join(scratch, "project-"));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

export function sorrel(cwd, args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    cwd,
    encoding: "utf8",
    timeout: 110_000,
    maxBuffer: 2 ** 28,
    ...options,
    env: { ...env, ...options.env },
  });
  return { code: status, stdout, stderr };
}

/** Changes a file in one step, so that a watcher never reads it half written. */
export function save(folder, name, text) {
  writeFileSync(join(folder, "draft"), text);
  renameSync(join(folder, "draft"), join(folder, name));
}

/** For a command that goes on: `until` waits for text on either stream, and forgets all up to it. */
export function startSorrel(cwd, args) {
  const child = spawn(process.execPath, [COMMAND, ...args], { cwd, env, timeout: 110_000 });
  let output = "";
  let closed = false;
  let wake = () => {};
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => wake((output += text)));
  child.on("close", () => wake((closed = true)));
  async function until(text) {
    while (!output.includes(text)) {
      if (closed) throw new Error(`ended without printing ${text}: ${output}`);
      await new Promise((resolve) => (wake = resolve));
    }
    output = output.slice(output.indexOf(text) + text.length);
  }
  return { until, stop: () => child.kill() };
}
