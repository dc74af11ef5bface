/** Each script in `cases/` uses the module beside it, in Node itself rather than in Jest's sandbox. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { casesIn } from "../support/cases.ts";
import { buildLibrary } from "./support.ts";

const watched = casesIn("tests/embedding/cases").map(([name, path]) => [name, "dev", path]);
// Optimised code counts references in its own way, which matters where calls are abandoned or objects are shared.
const optimised = watched
  .filter(([name]) => /host|recovery/.test(name))
  .map(([name, , path]) => [name, "release", path]);

test.each([...watched, ...optimised])("%s in %s", async (_, mode, path) => {
  const options = { mode, checkLeaks: mode === "dev", stats: mode === "dev" };
  const { folder } = await buildLibrary({ path }, options);
  const args = ["--expose-gc", "--stack-size=300", "--test-reporter=spec", path.replace(/sor$/, "mjs")];
  const env = { ...process.env, LIBRARY: join(folder, "lib.mjs") };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: "utf8", timeout: 100_000 });
  if (status !== 0) throw new Error(stdout + stderr);
  expect(stdout).toMatch(/pass [1-9]/);
});
