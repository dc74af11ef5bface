import { spawnSync } from "node:child_process";
import { readFileSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { createWasi } from "../../runtime/host/wasi.ts";
import { COMMAND, project, sorrel, startSorrel } from "../support/cli.ts";
import { buildSource, runWasm } from "../support/run.ts";

const TOOL = `import * from "std/io"

fn report<T: Show>(result: Result<T, IoError>) {
  match result {
    Ok(value) => println(value.inspect())
    Err(error) => println(f"{error} {(error.is_not_found(), error.is_denied())}")
  }
}

fn main() {
  match args() {
    ["lines"] => while let Some(line) = read_line() { println(line.inspect()) }
    ["echo"] => while let Some(line) = read_line() { println(line) }
    ["all"] => println(read_all().inspect())
    ["mixed"] => println((read_line(), read_all(), read_line()))
    ["bytes"] => println(read_all_bytes())
    ["ask"] => { print("name? "); println(read_line()) }
    ["read", ...paths] => for path in paths { report(read_file(path)) }
    ["write", ...paths] => for path in paths { report(write_file(path, "é\\r\\n")) }
    ["copy", from, to] => report(read_file_bytes(from).flat_map(write_file_bytes(to, _)))
    ["env", ...names] => println(names.map(env))
    ["now"] => println(now())
    ["yes"] => loop { println("y") }
    ["exit", ...held] => { print("before"); if held.len() > 0 { exit(held[0].parse().unwrap()) }; println(held) }
    other => println(other)
  }
}`;

const { wasm } = await buildSource(TOOL, { mode: "release", checkLeaks: true, purpose: "run" });
const tool = join(project({ "tool.wasm": wasm }), "tool.wasm");

const lines = (...each) => each.map((line) => `${line}\n`).join("");
const success = (stdout) => ({ code: 0, stdout, stderr: "" });
const bytes = (text) => Buffer.from(text, "latin1");

function byteByByte(input) {
  let at = 0;
  return (buffer) => (at < input.length ? ((buffer[0] = input[at++]), 1) : 0);
}

describe("standard input", () => {
  test.each([
    ["lines", "", ""],
    ["lines", "\ufeff", ""],
    ["lines", "\n", lines('""')],
    ["lines", "\ufeffa\r\n\r\n\ufeffé😀\rb\nlast\r", lines('"a"', '""', '"\ufeffé😀\\rb"', '"last\\r"')],
    ["all", "\ufeffa\r\nb\r\r\n", lines('"a\\nb\\r\\n"')],
    ["mixed", "\ufeffa\r\n\ufeffb\r\nc", lines('(Some("a"), "\ufeffb\\nc", None)')],
    ["bytes", "\ufeff\r\n", lines("[239, 187, 191, 13, 10]")],
  ])("%s of %j is the same in one read and in many", (command, input, expected) => {
    for (const stdin of [{ stdin: input }, { stdin: byteByByte(Buffer.from(input)) }])
      expect(runWasm(wasm, { args: [command], ...stdin })).toEqual(success(expected));
  });

  test.each([
    ["lines", "ok\n\xc3\xa9\xff\n", "invalid UTF-8 at line 2, column 2"],
    ["all", "a\r\nb\r\ncut \xe2\x82", "invalid UTF-8 at line 3, column 5"],
    ["mixed", "a\nb\n\xed\xa0\x80", "invalid UTF-8 at line 3, column 1"],
    ["lines", "\xff\xfea\0\n\0", "it is UTF-16, not UTF-8"],
  ])("%s of %j panics at the caller", (command, input, cause) => {
    const line = TOOL.split("\n").findIndex((text) => text.includes(`["${command}"]`)) + 1;
    const { code, stderr } = runWasm(wasm, { args: [command], stdin: bytes(input) });
    expect(code).toBe(101);
    expect(stderr).toContain(`panic: cannot read standard input: ${cause}\n  at main.sor:${line}:`);
  });

  test("megabytes go through a pipe, with lines longer than the buffer", () => {
    const text = Array.from({ length: 100_000 }, (_, i) => "é".repeat(i % 25_000 === 7 ? 200_000 : i % 40)).join("\n");
    const { code, stdout } = sorrel(project(), ["run", tool, "--", "echo"], { input: text.replaceAll("\n", "\r\n") });
    expect([code, stdout === `${text}\n`]).toEqual([0, true]);
  });

  test("a prompt appears before the program waits", async () => {
    const { until, stop } = startSorrel(project(), ["run", tool, "--", "ask"]);
    await expect(until("name? ").finally(stop)).resolves.toBeUndefined();
  });
});

describe("the process", () => {
  test("arguments and the environment arrive as they are", () => {
    expect(runWasm(wasm)).toEqual(success("[]\n"));
    expect(runWasm(wasm, { args: ["", "é b", ""] })).toEqual(success('["", "é b", ""]\n'));
    expect(runWasm(wasm, { args: ["env", "A", "AB", "É", "A=x", ""], env: { AB: "", A: "x=y", É: "😀" } })).toEqual(
      success('[Some("x=y"), Some(""), Some("😀"), None, None]\n'),
    );
  });

  test("now is in milliseconds", () => {
    const [before, printed, after] = [Date.now(), Number(runWasm(wasm, { args: ["now"] }).stdout), Date.now()];
    expect([before <= printed, printed <= after]).toEqual([true, true]);
  });

  test.each([0, 3])("exit(%d) flushes, and what is still held is no leak", (code) => {
    expect(runWasm(wasm, { args: ["exit", `${code}`] })).toEqual({ code, stdout: "before", stderr: "" });
  });

  test("a closed pipe ends the program quietly", () => {
    const script = 'set -o pipefail; "$0" "$1" run "$2" -- yes | head -n 2';
    const options = { encoding: "utf8", timeout: 60_000 };
    const ended = spawnSync("bash", ["-c", script, process.execPath, COMMAND, tool], options);
    expect(ended).toMatchObject({ status: 0, stdout: "y\ny\n", stderr: "" });
  });
});

describe("files", () => {
  const FILES = {
    "data/a.txt": "\ufeffa\r\nb",
    "data/sub/b.txt": "b",
    "data/latin.txt": bytes("ok\ncaf\xe9"),
    "database/c.txt": "c",
    "secret.txt": "secret",
  };
  const OUTSIDE = "it is outside the folders granted with --dir (false, true)";
  const run = (cwd, dirs, ...args) => sorrel(cwd, ["run", tool, ...dirs.flatMap((d) => ["--dir", d]), "--", ...args]);

  test("an error names the path and the cause", () => {
    const folder = project(FILES);
    symlinkSync("../secret.txt", join(folder, "data/link"));
    const cases = Object.entries({
      "data/none": "there is no such file or folder (true, false)",
      "": "there is no such file or folder (true, false)",
      "data/sub": "it is a folder (false, false)",
      data: "it is a folder (false, false)",
      "data/a.txt/x": "a part of the path is not a folder (false, false)",
      "data/latin.txt": "invalid UTF-8 at line 2, column 4 (false, false)",
      "secret.txt": OUTSIDE,
      "database/c.txt": OUTSIDE,
      "data/../secret.txt": OUTSIDE,
      "data/link": OUTSIDE,
      [join(folder, "secret.txt")]: OUTSIDE,
    });
    expect(run(folder, ["data"], "read", ...cases.map(([path]) => path))).toEqual(
      success(lines(...cases.map(([path, cause]) => `cannot read "${path}": ${cause}`))),
    );
    expect(run(folder, [], "write", "new.txt").stdout).toBe(`cannot write "new.txt": ${OUTSIDE}\n`);
  });

  test.each([["."], ["./sub/", ".."], ["../data/"], ["ABSOLUTE"]])("every path into %s works", (...dirs) => {
    const folder = realpathSync(project(FILES));
    const paths = ["a.txt", ".//sub/../a.txt", join(folder, "data/a.txt")];
    const grants = dirs.map((dir) => dir.replace("ABSOLUTE", folder));
    expect(run(join(folder, "data"), grants, "read", ...paths)).toEqual(success('"a\\nb"\n'.repeat(3)));
  });

  test("writing creates or replaces a file, but makes no folder", () => {
    const folder = project(FILES);
    expect(run(folder, [join(folder, "data")], "write", "data/a.txt", "data/é.txt", "data/no/x").stdout).toBe(
      lines("()", "()", 'cannot write "data/no/x": there is no such file or folder (true, false)'),
    );
    for (const name of ["a.txt", "é.txt"]) expect(readFileSync(join(folder, "data", name), "utf8")).toBe("é\r\n");
  });

  test("short and interrupted writes go on where they stopped", () => {
    const content = Buffer.from("0123456789");
    const written = [];
    const file = () => ({ read: byteByByte(content), write: (part) => written.push(...part), close() {} });
    const system = { args: ["tool", "copy", "a", "b"], env: {}, folders: [{ name: ".", open: file }], stdout() {} };
    const wasi = createWasi(system, () => memory.buffer);
    let calls = 0;
    function fd_write(fd, vector, count, out) {
      if (++calls % 2 === 1) return 6;
      const length = new Uint32Array(memory.buffer, vector + 4, 1);
      length[0] = Math.min(length[0], 3);
      return wasi.fd_write(fd, vector, count, out);
    }
    const imports = { wasi_snapshot_preview1: { ...wasi, fd_write } };
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(wasm), imports);
    const { memory } = exports;
    exports._start();
    expect(Buffer.from(written)).toEqual(content);
  });
});

describe("under node:wasi", () => {
  const HOST = `import { readFileSync } from "node:fs";
    import { WASI } from "node:wasi";
    const args = process.argv.slice(2);
    const wasi = new WASI({ version: "preview1", args, env: { A: "é" }, preopens: { ".": ".", "/mounted": "data" } });
    const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), wasi.getImportObject());
    process.exitCode = wasi.start(instance);`;
  const large = Buffer.from(Array.from({ length: 3_000_000 }, (_, i) => (i * i) % 251));
  const folder = project({ "host.mjs": HOST, "data/a.txt": "a\r\n", "data/large": large });

  function run(args, input = "") {
    const options = { cwd: folder, input, encoding: "utf8", timeout: 60_000 };
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      ["--no-warnings", "host.mjs", tool, ...args],
      options,
    );
    return { code: status, stdout, stderr };
  }

  test("input, the environment and exit work", () => {
    expect(run(["lines"], "a\r\nb")).toEqual(success('"a"\n"b"\n'));
    expect(run(["env", "A", "B"])).toEqual(success('[Some("é"), None]\n'));
    expect(run(["exit", "3"])).toEqual({ code: 3, stdout: "before", stderr: "" });
  });

  test("files work", () => {
    expect(run(["read", "data/a.txt", "/mounted/a.txt", "none", "/other"]).stdout).toMatch(
      /^"a\\n"\n"a\\n"\n.*no such file.*\n.*outside the folders.*\n$/,
    );
    expect(run(["copy", "/mounted/large", "copy"])).toEqual(success("()\n"));
    expect(readFileSync(join(folder, "copy")).equals(large)).toBe(true);
  });
});
