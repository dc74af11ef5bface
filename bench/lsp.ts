/**
 * Times the language server as an editor sees it: the built command, over the protocol, by the wall clock. Every
 * request follows an edit, so none is answered from an earlier check. An argument gives the number of lines.
 * `--pause` leaves the server idle after the file opens, as a person would.
 */
import { spawn } from "node:child_process";
import { availableParallelism, loadavg } from "node:os";
import { setTimeout } from "node:timers/promises";
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
  type Position,
} from "vscode-languageserver-protocol/node";
import { largeProgram } from "./large-program.ts";
import { median, printMarkdown } from "./measure.ts";
import { SORREL } from "./peers.ts";

const ROUNDS = 15;
const PAUSE_MS = 3000;
const words = process.argv.slice(2);
const uri = "untitled:large";
const text = largeProgram(Number(words.find((word) => word !== "--pause") ?? 2000)).sorrel;
const lines = text.split("\n");
/** A blank line is put here, in a body half way down, and is what gets typed on. */
const line = lines.findIndex((each, index) => index > lines.length / 2 && each.includes("let report"));
if (line < 0) throw new Error("the number of lines must be at least 200");

const [command, ...args] = [...SORREL, "lsp", "--stdio"];
const server = spawn(command, args, { stdio: ["pipe", "pipe", "inherit"] });
const client = createProtocolConnection(new StreamMessageReader(server.stdout), new StreamMessageWriter(server.stdin));
let onDiagnostics: (published: unknown) => void = () => {};
client.onNotification("textDocument/publishDiagnostics", (published) => onDiagnostics(published));
client.listen();
const nextDiagnostics = (): Promise<unknown> => new Promise((resolve) => (onDiagnostics = resolve));

let [version, typed] = [1, ""];
function type(replacement: string): Promise<void> {
  const range = { start: { line, character: 0 }, end: { line, character: typed.length } };
  typed = `${replacement} // ${++version}`;
  return client.sendNotification("textDocument/didChange", {
    textDocument: { uri, version },
    contentChanges: [{ range, text: typed }],
  });
}

const request = (method: string, character: number, more?: object) => (): Promise<unknown> => {
  const position: Position = { line, character };
  return client.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position, ...more });
};

const WHOLE = "  println(items[0].stock)";
/** What is typed, what is then asked, and text that the answer must hold. */
const CASES: readonly (readonly [string, string, (() => Promise<unknown>) | undefined, string])[] = [
  ["Diagnostics", "  println(itemz)", undefined, "unknown-name"],
  ["Hover", WHOLE, request("hover", 20), "stock: i32"],
  ["Hover, in an unclosed call", WHOLE.slice(0, -1), request("hover", 20), "stock: i32"],
  ["Definition", WHOLE, request("definition", 20), uri],
  ["Completion after `.`", "  items.", request("completion", 8), "push"],
  ["Completion of a name", "  ref", request("completion", 5), "refused"],
  ["References", WHOLE, request("references", 20, { context: { includeDeclaration: true } }), uri],
  ["Rename", WHOLE, request("rename", 20, { newName: "left" }), "left"],
  ["Symbols", WHOLE, request("documentSymbol", 0), "simulate0"],
  ["Formatting", "  println( 1 )", request("formatting", 0, { options: {} }), "println(1)"],
];

const started = performance.now();
await client.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
await client.sendNotification("initialized", {});
const opened = nextDiagnostics();
await client.sendNotification("textDocument/didOpen", {
  textDocument: { uri, languageId: "sorrel", version, text: lines.toSpliced(line, 0, "").join("\n") },
});
await opened;
const startUp = performance.now() - started;
if (words.includes("--pause")) await setTimeout(PAUSE_MS);

const times = CASES.map((): number[] => []);
for (let round = 0; round < ROUNDS; round++) {
  for (const [index, [name, replacement, ask, wanted]] of CASES.entries()) {
    const published = nextDiagnostics();
    const start = performance.now();
    await type(replacement);
    const answer = await (ask?.() ?? published);
    times[index].push(performance.now() - start);
    if (!JSON.stringify(answer).includes(wanted)) throw new Error(`${name}: the answer lacks ${wanted}`);
    await published;
  }
}
await client.sendRequest("shutdown");
await client.sendNotification("exit");
client.dispose();

printMarkdown([
  ["An edit and its answer, ms", "First", "Median", "Slowest"],
  ...CASES.map(([name], index) => [
    name,
    ...[times[index][0], median(times[index]), Math.max(...times[index])].map((each) => each.toFixed(0)),
  ]),
]);
console.log(`${lines.length} lines, ${ROUNDS} rounds. From start to the first diagnostics: ${startUp.toFixed(0)} ms.`);
console.log(`Load average ${loadavg()[0].toFixed(1)} on ${availableParallelism()} cores, Node ${process.version}.`);
