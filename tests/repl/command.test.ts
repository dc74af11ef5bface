import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { afterEach, expect, test } from "@jest/globals";
import { addToHistory, HISTORY_SIZE, readHistory } from "../../tools/repl/history.ts";
import { COMMAND, project, sorrel } from "../support/cli.ts";

test("from a pipe, it prints only answers, goes on after failures, and keeps no history", () => {
  const folder = project({ "geo.sor": "pub const SIDES = 4" });
  const input = Buffer.concat([
    Buffer.from('\ufeffimport { SIDES } from "./geo"\r\nlet mut n = SIDES\r\n'),
    Buffer.from('"caf\xe9"\n', "latin1"),
    Buffer.from("fn down(n: i32) -> i32 { 1 + down(n) }\nn = 0; down(1)\n[n]\n  .len() + n\nf(1,"),
  ]);
  const { code, stdout, stderr } = sorrel(folder, ["repl"], { input, env: { XDG_STATE_HOME: join(folder, "state") } });
  expect({ code, stdout }).toEqual({ code: 1, stdout: "5\n" });
  expect(stderr).toMatch(/^error\[encoding\].*panic: stack overflow\n.*`\(` is never closed\n --> <entry 7>:1:2/s);
  expect(existsSync(join(folder, "state"))).toBe(false);
});

test.each([
  ["1\n:quit\n2\n", 0],
  ['import { exit } from "std/io"\nprint(1); exit(3)\n2\n', 3],
])("it stops early at %j", (input, code) => {
  expect(sorrel(project(), ["repl"], { input })).toEqual({ code, stdout: "1\n", stderr: "" });
});

test("a program gets each answer while the pipe is open, and can interrupt an endless loop", async () => {
  const child = spawn(process.execPath, [COMMAND, "repl"], { timeout: 60_000, killSignal: "SIGKILL" });
  const [answers, errors] = [child.stdout, child.stderr].map((input) =>
    createInterface({ input })[Symbol.asyncIterator](),
  );
  const ask = async (line) => (child.stdin.write(`${line}\n`), (await answers.next()).value);
  expect(await ask("let mut n = 1; n")).toBe("1");
  expect(await ask('println("spinning"); loop { n += 1 }')).toBe("spinning");
  child.kill("SIGINT");
  expect((await errors.next()).value).toBe("interrupted");
  expect(await ask("n + 1")).toBe("2");
  child.stdin.end();
  await once(child, "close");
});

const { XDG_STATE_HOME = "" } = process.env;
afterEach(() => void Object.assign(process.env, { XDG_STATE_HOME }));

test("history is plain lines, of which the newest are kept", () => {
  process.env.XDG_STATE_HOME = project();
  const file = join(process.env.XDG_STATE_HOME, "sorrel/history");
  ["a", "b"].forEach(addToHistory);
  expect(readFileSync(file, "utf8")).toBe("a\nb\n");
  writeFileSync(file, `${"old\n".repeat(2 * HISTORY_SIZE)}new\n`);
  expect(readHistory()).toEqual([...Array(HISTORY_SIZE - 1).fill("old"), "new"]);
  expect(readFileSync(file, "utf8").split("\n")).toHaveLength(HISTORY_SIZE + 1);
});

test("history that cannot be written does no harm", () => {
  process.env.XDG_STATE_HOME = project({ sorrel: "a file is in the way" });
  addToHistory("a");
  expect(readHistory()).toEqual([]);
});
