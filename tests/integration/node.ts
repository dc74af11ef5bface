/** Runs JavaScript in a Node of its own, as a user would: Jest has other stack traces, and its own module loader. */
import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/cases.ts";
import { CACHE, project } from "../support/cli.ts";

export const ENV = { ...process.env, XDG_CACHE_HOME: CACHE, NO_COLOR: "1" };

/** A new folder that holds these files, with this package linked into it. */
export function application(files = {}) {
  const folder = project({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/sorrel"), "junction");
  return folder;
}

export function node(cwd, args, env = {}) {
  const options = { cwd, env: { ...ENV, ...env }, encoding: "utf8", timeout: 110_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  return { code: status, stdout, stderr };
}

/** What a module prints. It must succeed, and say nothing else. */
export function printedBy(cwd, script) {
  const { code, stdout, stderr } = node(cwd, ["--input-type=module", "--eval", script]);
  if (code !== 0 || stderr !== "") throw new Error(`exit ${code}: ${stderr}`);
  return stdout;
}

/** What `tsc` says of a project. */
export function typeErrors(cwd, ...flags) {
  const { stdout, stderr } = node(cwd, [join(ROOT, "node_modules/typescript/bin/tsc"), ...flags]);
  return stdout + stderr;
}
