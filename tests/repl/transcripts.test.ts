/** In a transcript, `> ` starts an entry and `| ` goes on with it; `// ` is a remark. `UPDATE=1` rewrites the answers. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { ROOT } from "../support/cases.ts";
import { startRepl } from "./support.ts";

const FOLDER = join(ROOT, "tests/repl/transcripts");
const read = (path) => readFileSync(join(FOLDER, path), "utf8");
const modules = Object.fromEntries(readdirSync(join(FOLDER, "modules")).map((name) => [name, read(`modules/${name}`)]));

function replay(transcript) {
  const enter = startRepl(modules);
  const parts = [...transcript.matchAll(/^> .*\n(?:\|.*\n)*|^\/\/ .*\n/gm)].map(([part], index) =>
    part.startsWith("//") ? `${index > 0 ? "\n" : ""}${part}` : part + enter(part.replace(/^[>|] ?/gm, "").trimEnd()),
  );
  return parts.join("");
}

test.each(readdirSync(FOLDER).filter((name) => name.endsWith(".txt")))("%s", (name) => {
  const answered = replay(read(name));
  if (process.env.UPDATE) writeFileSync(join(FOLDER, name), answered);
  expect(answered).toBe(read(name));
});

test("the transcripts in the manual are true", () => {
  const blocks = [...readFileSync(join(ROOT, "docs/repl.md"), "utf8").matchAll(/^```text\n(> .*?)^```/gms)];
  expect(blocks.length).toBeGreaterThan(0);
  for (const [, transcript] of blocks) expect(replay(transcript)).toBe(transcript);
});
