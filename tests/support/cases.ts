/**
 * A test case is a `.sor` file that says in comments what it must do:
 *
 * | `// => text`                                  | the next line of stdout                         |
 * | `// stdin: text`, `// args: a b`              | its input                                       |
 * | `// exit: N`, `// stderr: text`               | its exit code, and text that stderr must hold   |
 * | `// max allocations: N`, `// max copies: N`   | bounds on `--stats` in a release build          |
 * | `// max peakBytes: N`                         | the same                                        |
 * | `// error: code`, `// warning: code`          | this line has that diagnostic                   |
 */
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "@jest/globals";
import { interpretSource, runSource } from "./run.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** `[name, path]` of each `.sor` file under a folder of the project; a folder named `modules` holds imports, not cases. */
export function casesIn(folder) {
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter(
      (name) => name.endsWith(".sor") && !name.split(sep).some((part) => part === "modules" || part === "node_modules"),
    )
    .sort()
    .map((name) => [name, join(ROOT, folder, name)]);
}

/** So that every run of a case generates the same data. */
const sameSeed = (buffer) => buffer.fill(7);

export function readMarks(source) {
  const marks = (name) =>
    [...source.matchAll(new RegExp(`// ${name}(?: (.*))?$`, "gm"))].map((match) => match[1] ?? "");
  const lines = (name) =>
    marks(name)
      .map((line) => `${line}\n`)
      .join("");
  return {
    input: { stdin: lines("stdin:"), args: marks("args:").flatMap((line) => line.split(" ")), random: sameSeed },
    stdout: lines("=>"),
    code: Number(marks("exit:")[0] ?? 0),
    stderr: marks("stderr:"),
    bounds: ["allocations", "copies", "peakBytes"].flatMap((name) =>
      marks(`max ${name}:`).map((most) => [name, Number(most)]),
    ),
  };
}

export function expectMarks(result, { stdout, code, stderr }) {
  expect(result).toMatchObject({ code, stdout, ...(stderr.length === 0 && { stderr: "" }) });
  for (const text of stderr) expect(result.stderr).toContain(text);
}

export function expectWithinBounds(stderr, bounds) {
  const stats = JSON.parse(stderr.trim().split("\n").at(-1));
  for (const [name, most] of bounds) expect({ [name]: Math.max(stats[name], most) }).toEqual({ [name]: most });
}

/** The interpreter, dev Wasm and release Wasm must all do what the marks say, to the byte, and leak nothing. */
export async function expectCase(path, marks = readMarks(readFileSync(path, "utf8"))) {
  const reference = interpretSource({ path }, marks.input);
  expectMarks(reference, marks);
  for (const mode of ["dev", "release"])
    expect({ mode, ...(await runSource({ path }, { mode, ...marks.input })) }).toEqual({ mode, ...reference });
  if (marks.bounds.length > 0)
    expectWithinBounds(
      (await runSource({ path }, { checkLeaks: false, stats: true, ...marks.input })).stderr,
      marks.bounds,
    );
}
