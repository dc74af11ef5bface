import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer, get } from "node:http";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { expect, test } from "@jest/globals";
import { fragmentFor, projectIn } from "../../tools/playground/links.ts";
import { readMarks, ROOT } from "../support/cases.ts";
import { COMMAND, project, sorrel } from "../support/cli.ts";
import { afterTest, browserTest, visit } from "./browser.ts";

/** Gives the address that it prints. */
async function startPlayground(...args) {
  const child = spawn(process.execPath, [COMMAND, "playground", ...args], { timeout: 110_000 });
  afterTest(() => child.kill());
  const [line] = await Promise.race([once(child.stdout, "data"), once(child.stderr, "data")]);
  return new URL(/http:\S+/.exec(line)?.[0] ?? line);
}

/** Unlike `fetch`, this sends the path as it is. */
async function statusOf({ hostname, port }, path) {
  const [response] = await once(get({ hostname, port, path, agent: false }), "response");
  return response.resume().statusCode;
}

test("the server has only its own files; a busy default port moves on, and a busy chosen one is an error", async () => {
  const url = await startPlayground();
  expect(url.hostname).toBe("127.0.0.1");
  const paths = ["/", "/main.js?x", "/../cli.js", "/%2e%2e/cli.js", "//main.js", "/%", "/constructor"];
  expect(await Promise.all(paths.map((path) => statusOf(url, path)))).toEqual([200, 200, 404, 404, 404, 404, 404]);
  expect((await startPlayground()).port).not.toBe(url.port);
  const stderr = `error: cannot listen on port ${url.port}: it is in use\n`;
  expect(sorrel(ROOT, ["playground", "--port", url.port])).toEqual({ code: 2, stdout: "", stderr });
});

test("-o writes the files with their licences, and writes over no file of the user's", () => {
  const folder = project({ "site/mine.js": "mine" });
  const read = (name) => readFileSync(join(folder, "site", name), "utf8");
  expect(sorrel(folder, ["playground", "-o", "site"]).code).toBe(0);
  expect(sorrel(folder, ["playground", "-o", "site"]).code).toBe(0);
  expect(readdirSync(join(folder, "site"))).toEqual([...readdirSync(join(ROOT, "dist/playground")), "mine.js"].sort());
  for (const name of ["@codemirror/view", "binaryen", "prettier"])
    expect(read("licenses.txt")).toContain(`== ${name} `);

  writeFileSync(join(folder, "site/index.html"), "mine");
  expect(sorrel(folder, ["playground", "-o", "site"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("index.html"),
  });
  expect(read("index.html")).toBe("mine");
});

const SHARED = { files: { "main.sor": 'fn main() { println("é😀") }' }, stdin: "a\n", mode: "size" };
/** Links like this one are in people's hands, and must open for ever. */
const FIRST_VERSION =
  "#v1=eJyrVkrLzEktVrKqVspNzMzTK84vUrJSSstTAPE0NBWqFQqKMvNKcvI0YpQOr_wwf0ZDjJKmQq1SrY5ScUlKZp6SlVJiTJ6SjlJufkqqkpVScWZVqlItABd_HZ0";

test("a link holds a project", async () => {
  expect(await projectIn(FIRST_VERSION)).toEqual(SHARED);
  expect(await projectIn(await fragmentFor(SHARED))).toEqual(SHARED);
  await expect(fragmentFor({ ...SHARED, stdin: "a".repeat(1e6) })).rejects.toThrow("too large");
});

const packed = (value) => `#v1=${deflateSync(JSON.stringify(value)).toString("base64url")}`;

test.each([
  ["cut short", FIRST_VERSION.slice(0, -4), "damaged"],
  ["changed", FIRST_VERSION.replace(/(?<=^.{40})./, "_"), "damaged"],
  ["not base64", "#v1=%%", "damaged"],
  ["without a version", "#top", "damaged"],
  ["without an entry", packed({ ...SHARED, files: { "other.sor": "" } }), "damaged"],
  ["not a project", packed(null), "damaged"],
  ["huge once unpacked", packed({ ...SHARED, stdin: "a".repeat(2e6) }), "damaged"],
  ["from the future", "#v2=abc", "newer version"],
])("a link that is %s gives a message", (_, fragment, message) => expect(projectIn(fragment)).rejects.toThrow(message));

/** Another address for the same files, at which one that ignores the sub-path is not found. */
async function underSubPath({ hostname, port }) {
  const server = createServer(({ url }, response) => {
    const path = /^\/some\/place(\/.*)/.exec(url)?.[1] ?? "/missing";
    get({ hostname, port, path }, (found) => found.pipe(response.writeHead(found.statusCode, found.headers)));
  });
  await once(server.listen(0, hostname), "listening");
  afterTest(() => server.close().closeAllConnections());
  return `http://${hostname}:${server.address().port}/some/place/`;
}

async function openPlayground(url) {
  const visited = await visit(url);
  const { page, shows } = visited;
  const source = page.getByLabel("Source code");
  async function write(text) {
    await source.press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
  }
  async function run(status) {
    await page.keyboard.press("Control+Enter");
    await shows(status);
    return page.locator("#output").textContent();
  }
  return { ...visited, source, write, run, click: (name) => page.getByRole("button", { name, exact: true }).click() };
}

browserTest("from a sub-path, it checks, builds, runs and stops programs", async () => {
  const url = await underSubPath(await startPlayground("--port", "0"));
  const { page, shows, problems, source, write, run, click } = await openPlayground(url);
  const requested = [];
  page.on("request", (request) => requested.push(request.url()));
  const waitFor = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

  expect(await run("Finished")).toContain("Together: 9.14");
  await waitFor(".tok-keyword", "match");

  await write('fn main() { println("😀"); let n: i32 = true }');
  await waitFor(".cm-lintRange-error", /^true$/);
  expect(await run("1 error")).toContain("error[type-mismatch]");

  await write('fn main(){print("<img src=x>");panic("<b>")}');
  await click("Format");
  await waitFor(".cm-line", "fn main() {");
  expect(await run("Panicked")).toMatch(/^<img src=x>panic: <b>.*main\.sor:/s);
  await source.press("ControlOrMeta+z");
  await waitFor(".cm-line", "fn main(){");

  await write("fn deep(n: i32) -> i32 { 1 + deep(n + 1) * 2 }\nfn main() { println(deep(0)) }");
  expect(await run("Stack overflow")).toBe("panic: stack overflow\n");

  await write('fn main() { loop { println("again") } }');
  await click("Run");
  await waitFor(".note", "too much output");
  await click("Stop");
  await shows("Stopped");
  expect((await page.locator("#output").textContent()).length).toBeLessThan(210_000);

  await write('fn main() { for i in 0..20000 { println(i) }; panic("at last") }');
  expect(await run("Panicked")).toMatch(/^0\n1\n.*too much output.*19999\npanic: at last/s);

  await write('test "right" {}\ntest "wrong" { assert(false) }');
  expect(await run("1 passed, 1 failed")).toMatch(/^ok {3}right\nFAIL wrong\n +panic/);

  for (const name of ["markup", "word_count"]) {
    await page.getByLabel("Example or draft").selectOption(name.replace("_", " "));
    expect(await run("Finished")).toBe(readMarks(readFileSync(join(ROOT, `examples/${name}.sor`), "utf8")).stdout);
  }

  await write("export fn triple(n: i32) -> i32 { n * 3 }");
  await page.getByLabel("Build mode").selectOption("size");
  await page.getByRole("tab", { name: "IR" }).click();
  await waitFor("#listing", /triple.*mul/s);
  await page.keyboard.press("ArrowRight");
  await waitFor("#listing", "i32.mul");
  await waitFor("#size", /^[\d,]+ bytes \(size\)$/);

  expect(requested.filter((each) => !each.startsWith(url) && !each.startsWith("data:"))).toEqual([]);
  expect(problems).toEqual([]);
});

browserTest("a draft outlives examples, links and reloads", async () => {
  const url = (await startPlayground("--port", "0")).href;
  const { page, problems, source, write, click } = await openPlayground(url);
  const holds = (hasText) => source.filter({ hasText }).waitFor();
  const menu = page.getByLabel("Example or draft");

  await write("// first");
  await click("Share");
  await page.waitForURL(/#v1=/);
  expect((await projectIn(new URL(page.url()).hash)).files).toEqual({ "main.sor": "// first" });

  await menu.selectOption("sudoku");
  await write("// second");
  await page.waitForURL(url);
  await page.goto(url + FIRST_VERSION);
  await holds("é😀");
  expect(await page.locator("#stdin").inputValue()).toBe("a\n");
  await write("// third");
  // The browser hears of the new address a moment after the page sets it, and until then would reload the link.
  await page.waitForURL(url);
  await page.reload();
  await holds("// third");

  await page.goto(url + FIRST_VERSION.slice(0, -9));
  await page.reload();
  await page.getByRole("alert").filter({ hasText: "damaged" }).waitFor();
  for (const [index, text] of ["// third", "// second", "// first"].entries()) {
    await menu.selectOption({ index });
    await holds(text);
  }

  page.once("dialog", (dialog) => dialog.accept());
  await click("Delete");
  await holds("// third");
  expect(await menu.locator("option", { hasText: "Draft" }).count()).toBe(2);
  expect(problems).toEqual([]);
});
