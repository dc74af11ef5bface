/** `sorrel lsp`. This thread only talks; the compiler runs in a worker, which can fail without ending the server. */
import { PassThrough } from "node:stream";
import { Worker } from "node:worker_threads";
import { createConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { serve } from "../lsp/server.ts";
import { Supervisor } from "../lsp/supervisor.ts";
import { LIMITS } from "../tasks.ts";
import { EXIT } from "../terminal.ts";

/** For input that ends inside a message, or a job that is still running by then. */
const GRACE_MS = 30_000;

function startWorker(): Worker {
  const worker = new Worker(new URL("./lsp-worker.js", import.meta.url), { resourceLimits: LIMITS, stdout: true });
  // Stdout belongs to the protocol.
  worker.stdout.pipe(process.stderr, { end: false });
  return worker;
}

export function lspCommand(): void {
  // The end of the input counts as an `exit` after all that was sent, so that a script's last requests are answered.
  const input = process.stdin.pipe(new PassThrough(), { end: false });
  process.stdin.on("end", () => {
    const exit = JSON.stringify({ jsonrpc: "2.0", method: "exit" });
    input.write(`Content-Length: ${exit.length}\r\n\r\n${exit}`);
    setTimeout(() => process.exit(EXIT.failure), GRACE_MS);
  });
  for (const stream of [process.stdin, process.stdout]) stream.on("error", () => process.exit(EXIT.failure));
  const connection = createConnection(new StreamMessageReader(input), new StreamMessageWriter(process.stdout), {
    maxParallelism: 1,
  });
  serve(connection, new Supervisor(startWorker));
}
