/** The built command, with a real client. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { expect, test } from "@jest/globals";
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver-protocol/node";
import { findServer } from "../../editors/vscode/find-server.js";
import { Supervisor } from "../../tools/lsp/supervisor.ts";
import { ROOT } from "../support/cases.ts";
import { CACHE, project, sorrel } from "../support/cli.ts";

/** Starts the server as the VS Code extension does, in a project that has Sorrel installed. */
function connect(files = {}) {
  const folder = project(files);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/sorrel"), "junction");
  const { command, args } = findServer([project(), folder]);
  const child = spawn(command, args, { env: { ...process.env, XDG_CACHE_HOME: CACHE }, timeout: 110_000 });
  const client = createProtocolConnection(new StreamMessageReader(child.stdout), new StreamMessageWriter(child.stdin));
  const published = [];
  let wake = () => {};
  client.onNotification("textDocument/publishDiagnostics", (params) => wake(published.push(params)));
  client.listen();
  const exited = once(child, "exit").then(([code]) => (client.dispose(), code));

  /** The codes in the next diagnostics for a file. */
  async function codesFor(uri) {
    while (!published.some((each) => each.uri === uri)) await new Promise((resolve) => (wake = resolve));
    const [{ diagnostics }] = published.splice(
      published.findIndex((each) => each.uri === uri),
      1,
    );
    return diagnostics.map(({ code }) => code);
  }
  const open = (uri, text) =>
    client.sendNotification("textDocument/didOpen", { textDocument: { uri, languageId: "sorrel", version: 1, text } });
  return { client, folder, exited, codesFor, open };
}

const range = (line, from, to = from) => ({ start: { line, character: from }, end: { line, character: to } });
const at = (uri, line, character) => ({ textDocument: { uri }, position: { line, character } });

test("an editing session", async () => {
  const library = "/// Twice.\npub fn double(n: i32) -> i32 { n * 2 }\n";
  const { client, folder, exited, codesFor, open } = connect({ "mö d+/lib.sor": library });
  // The folder is known by a link, and the editor escapes more than Node does.
  const link = join(project(), "link");
  symlinkSync(folder, link, "junction");
  const rootUri = pathToFileURL(link).href;
  const [main, lib] = [`${rootUri}/main.sor`, `${rootUri}/m%C3%B6%20d%2B/lib.sor`];
  const watchers = new Promise((resolve) => client.onRequest("client/registerCapability", resolve));

  await expect(client.sendRequest("textDocument/hover", at(main, 0, 0))).rejects.toMatchObject({ code: -32002 });
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  const started = await client.sendRequest("initialize", { processId: null, rootUri, capabilities });
  expect(started.capabilities.completionProvider.triggerCharacters).toEqual(["."]);
  await client.sendNotification("initialized", {});
  expect((await watchers).registrations[0].method).toBe("workspace/didChangeWatchedFiles");

  await open(main, '\ufeffimport { double } from "./mö d+/lib"\r\nfn main() { println(f"😀{double(1)}") }\r\n');
  expect(await codesFor(main)).toEqual([]);
  expect(await client.sendRequest("textDocument/hover", at(main, 1, 26))).toMatchObject({
    contents: { value: expect.stringContaining("Twice.") },
    range: range(1, 25, 31),
  });
  const found = await client.sendRequest("textDocument/definition", at(main, 1, 26));
  expect([decodeURIComponent(found.uri), found.range]).toEqual([decodeURIComponent(lib), range(1, 7, 13)]);

  // An unsaved change reaches the importer, and closing the buffer takes it back.
  await open(lib, library);
  expect(await codesFor(lib)).toEqual([]);
  const change = (uri, range, text) =>
    client.sendNotification("textDocument/didChange", {
      textDocument: { uri, version: 2 },
      contentChanges: [{ range, text }],
    });
  await change(lib, range(1, 17, 20), "str");
  expect([await codesFor(lib), await codesFor(main)]).toEqual([[expect.any(String)], ["type-mismatch"]]);
  const { changes } = await client.sendRequest("textDocument/rename", { ...at(lib, 1, 8), newName: "twice" });
  expect(changes).toEqual({
    [lib]: [{ range: range(1, 7, 13), newText: "twice" }],
    [main]: [range(0, 10, 16), range(1, 25, 31)].map((range) => ({ range, newText: "twice" })),
  });
  await client.sendNotification("textDocument/didClose", { textDocument: { uri: lib } });
  expect([await codesFor(lib), await codesFor(main)]).toEqual([[], []]);

  writeFileSync(join(folder, "mö d+/lib.sor"), "");
  await client.sendNotification("workspace/didChangeWatchedFiles", { changes: [{ uri: lib, type: 2 }] });
  expect(await codesFor(main)).toEqual(["unknown-name"]);

  const untitled = "untitled:Untitled-1";
  await open(untitled, "fn main() {\n  let xs=[1]\n  xs\n}");
  expect(
    await client.sendRequest("textDocument/formatting", { textDocument: { uri: untitled }, options: {} }),
  ).toHaveLength(1);
  await change(untitled, range(2, 4), ".");
  expect(await client.sendRequest("textDocument/completion", at(untitled, 2, 5))).toContainEqual(
    expect.objectContaining({ label: "push" }),
  );
  expect(
    await client.sendRequest("textDocument/references", {
      ...at(untitled, 2, 2),
      context: { includeDeclaration: true },
    }),
  ).toEqual([range(1, 6, 8), range(2, 2, 4)].map((range) => ({ uri: untitled, range })));
  expect(await client.sendRequest("textDocument/documentSymbol", { textDocument: { uri: untitled } })).toMatchObject([
    { name: "main" },
  ]);

  // None of these ends the server.
  await expect(client.sendRequest("textDocument/prepareRename", at(main, 1, 13))).rejects.toMatchObject({
    code: -32803,
    message: expect.stringContaining("standard library"),
  });
  await expect(client.sendRequest("textDocument/hover", { textDocument: {} })).rejects.toMatchObject({ code: -32602 });
  await expect(client.sendRequest("textDocument/unheardOf", {})).rejects.toMatchObject({ code: -32601 });
  expect(await client.sendRequest("textDocument/hover", at(`${rootUri}/missing.sor`, 99, 99))).toBeNull();
  await open("untitled:deep", `pub const A = ${"[".repeat(5000)}`);
  expect(await codesFor("untitled:deep")).toEqual(["limit"]);

  expect(await client.sendRequest("shutdown")).toBeNull();
  await expect(client.sendRequest("textDocument/hover", at(main, 0, 0))).rejects.toMatchObject({ code: -32600 });
  await client.sendNotification("exit");
  expect(await exited).toBe(0);
});

const framed = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
const message = (fields) => framed(JSON.stringify({ jsonrpc: "2.0", ...fields }));
const INITIALIZE = message({
  id: 1,
  method: "initialize",
  params: { processId: null, rootUri: null, capabilities: {} },
});

test("a script's requests are all answered, and stdout holds nothing else", () => {
  const uri = "untitled:a";
  const input = [
    INITIALIZE,
    framed("{ not json"),
    message({
      method: "textDocument/didOpen",
      params: { textDocument: { uri, version: 1, text: "#dump_ast fn é() {}" } },
    }),
    message({ id: 2, method: "textDocument/hover", params: at(uri, 0, 13) }),
    message({ id: 3, method: "shutdown" }),
  ].join("");
  const { code, stdout, stderr } = sorrel(project(), ["lsp"], { input });
  const bodies = stdout.split(/Content-Length: \d+\r\n\r\n/).slice(1);
  expect(bodies.map(framed).join("")).toBe(stdout);
  const messages = bodies.map((body) => JSON.parse(body));
  expect(messages.flatMap(({ id }) => id ?? [])).toEqual([1, 2, 3]);
  expect(messages.find(({ id }) => id === 2).result.contents.value).toContain("fn é()");
  expect(messages.find(({ method }) => method === "textDocument/publishDiagnostics").params.diagnostics).toHaveLength(
    1,
  );
  expect([code, stderr]).toEqual([0, ""]);
});

test.each([
  ["`exit`", INITIALIZE + message({ method: "exit" })],
  ["the end of the input", INITIALIZE],
])("%s without `shutdown` exits with 1", (_, input) => {
  expect(sorrel(project(), ["lsp", "--stdio"], { input }).code).toBe(1);
});

test("a worker that fails costs one answer", async () => {
  const code = `const { parentPort } = require("node:worker_threads");
    parentPort.on("message", (job) => {
      if (job === "throw") throw new Error("oops");
      if (job === "exit") process.exit(3);
      parentPort.postMessage({ result: job });
    });`;
  const supervisor = new Supervisor(() => new Worker(code, { eval: true }));
  const outcomes = await Promise.all(["throw", "a", "exit", "b"].map((job) => supervisor.run(job)));
  await supervisor.stop();
  expect(outcomes).toEqual([
    { failure: "the compiler stopped: oops" },
    { result: "a" },
    { failure: "the compiler stopped" },
    { result: "b" },
  ]);

  const stuck = new Supervisor(() => new Worker("for (;;);", { eval: true }), 50);
  expect(await stuck.run("a")).toEqual({ failure: "the compiler gave no answer in 0.05 seconds" });
});
