import { afterAll, describe, expect, test } from "@jest/globals";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { ERRNO } from "../../runtime/host/system.ts";
import { createWasi, ExitSignal } from "../../runtime/host/wasi.ts";
import { nodeSystem } from "../../tools/node-system.ts";
import { memorySystem } from "./support.ts";

function host(system) {
  const memory = Buffer.alloc(200_000);
  const words = new Uint32Array(memory.buffer);
  return { wasi: createWasi(system, () => memory.buffer), memory, words };
}

test("arguments and the environment are lists of terminated strings", () => {
  const { wasi, memory, words } = host(memorySystem({ args: ["p", "é"], env: { A: "b" } }));
  expect([wasi.args_sizes_get(0, 4), wasi.args_get(8, 100), ...words.slice(0, 4)]).toEqual([0, 0, 2, 5, 100, 102]);
  expect(memory.toString("utf8", 100, 105)).toBe("p\0é\0");
  expect([wasi.environ_sizes_get(0, 4), wasi.environ_get(8, 100), ...words.slice(0, 3)]).toEqual([0, 0, 1, 4, 100]);
  expect(memory.toString("utf8", 100, 104)).toBe("A=b\0");
});

test("bad calls give error numbers, and an exit throws", () => {
  const { wasi, words } = host(memorySystem());
  words.set([199_999, 2]);
  expect(wasi.fd_write(1, 0, 1, 8)).toBe(ERRNO.EFAULT);
  expect(wasi.fd_write(1, -8, 1, 8)).toBe(ERRNO.EFAULT);
  expect(wasi.fd_write(0, 0, 0, 8)).toBe(ERRNO.EBADF);
  expect(wasi.fd_prestat_get(3, 0)).toBe(ERRNO.EBADF);
  expect(wasi.clock_time_get(9, 0n, 0)).toBe(ERRNO.EINVAL);
  expect(() => wasi.proc_exit(3)).toThrow(new ExitSignal(3));
});

test("random bytes fill a buffer of any length", () => {
  const { wasi, words } = host(memorySystem());
  expect(wasi.random_get(0, 160_000)).toBe(0);
  expect(words.slice(39_990, 40_000).some((word) => word !== 0)).toBe(true);
  expect(words[40_000]).toBe(0);
});

describe("a granted folder", () => {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "sorrel-wasi-")));
  afterAll(() => fs.rmSync(root, { recursive: true }));
  const granted = path.join(root, "granted");
  fs.mkdirSync(path.join(granted, "inner"), { recursive: true });
  fs.writeFileSync(path.join(granted, "inner/file"), "inside");
  fs.writeFileSync(path.join(root, "outside"), "outside");
  const links = {
    near: "inner/file",
    whole: path.join(granted, "inner/file"),
    up: "..",
    far: path.join(root, "outside"),
    dangling: "../created",
    circle: "circle",
  };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(granted, name));

  const { wasi, memory, words } = host(nodeSystem({ args: [], folders: [granted] }));
  const [READ, WRITE, CREATE] = [2n, 64n, 1];
  const open = (name, flags, rights) => wasi.path_open(3, 1, 1000, memory.write(name, 1000), flags, rights, 0n, 0, 0);

  function read(name) {
    const error = open(name, 0, READ);
    if (error !== 0) return error;
    const [fd] = words;
    words.set([2000, 100], 2);
    expect([wasi.fd_read(fd, 8, 1, 4), wasi.fd_close(fd), wasi.fd_close(fd)]).toEqual([0, 0, ERRNO.EBADF]);
    return memory.toString("utf8", 2000, 2000 + words[1]);
  }

  test("is announced by name", () => {
    expect([wasi.fd_prestat_get(3, 0), wasi.fd_prestat_dir_name(3, 100, words[1])]).toEqual([0, 0]);
    expect(memory.toString("utf8", 100, 100 + words[1])).toBe(granted);
  });

  test.each([
    ["inner/file", "inside"],
    ["./inner/../inner//file", "inside"],
    ["near", "inside"],
    ["whole", "inside"],
    ["missing", ERRNO.ENOENT],
    ["inner/file/more", ERRNO.ENOTDIR],
    ["circle", ERRNO.ELOOP],
    ["../outside", ERRNO.ENOTCAPABLE],
    ["inner/../../outside", ERRNO.ENOTCAPABLE],
    ["up/outside", ERRNO.ENOTCAPABLE],
    ["far", ERRNO.ENOTCAPABLE],
    [path.join(root, "outside"), ERRNO.ENOTCAPABLE],
  ])("reading case %#", (name, expected) => {
    expect(read(name)).toBe(expected);
  });

  test("files can be created in it, and only in it", () => {
    expect(open("new", CREATE, WRITE)).toBe(0);
    const [fd] = words;
    words.set([2000, memory.write("written", 2000)], 2);
    expect([wasi.fd_write(fd, 8, 1, 4), wasi.fd_close(fd), read("new")]).toEqual([0, 0, "written"]);
    expect(open("dangling", CREATE, WRITE)).toBe(ERRNO.ENOTCAPABLE);
    expect(fs.existsSync(path.join(root, "created"))).toBe(false);
  });
});

test("Node's streams wait for a slow reader, and report one that has gone", () => {
  // Touching `process.stdout` makes the pipe non-blocking.
  const script = `import { nodeSystem } from ${JSON.stringify(new URL("../../tools/node-system.ts", import.meta.url).href)};
    process.stdout;
    try { for (;;) nodeSystem({ args: [] }).stdout(new Uint8Array(1e6)); } catch (error) { console.error(error.code); }`;
  const pipeline = `"$0" --import tsx --input-type=module -e "$1" | (sleep 1; head -c 3000000) | wc -c`;
  const { stdout, stderr } = spawnSync("sh", ["-c", pipeline, process.execPath, script], {
    encoding: "utf8",
    timeout: 60_000,
  });
  expect([stdout.trim(), stderr]).toEqual(["3000000", "EPIPE\n"]);
});
