/** Serves files from memory, to this machine only. No request can name anything on the disk. */
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { describeSystemError } from "../../driver/node.ts";
import { UsageError } from "../terminal.ts";

const HOST = "127.0.0.1";
/** A browser keeps drafts for each port apart, so the same few are tried before any free one. */
const DEFAULT_PORTS = [...Array.from({ length: 10 }, (_, index) => 7677 + index), 0];
const TYPES = new Map(Object.entries({ ".html": "text/html", ".css": "text/css", ".js": "text/javascript" }));

/** Gives the address. */
export async function serve(files: ReadonlyMap<string, string>, port?: number): Promise<string> {
  const server = createServer(({ method, url = "/" }, response) => {
    const name = url.split("?")[0].slice(1) || "index.html";
    if (method !== "GET" && method !== "HEAD") return response.writeHead(405, { allow: "GET, HEAD" }).end();
    if (!files.has(name)) return response.writeHead(404).end("Not found\n");
    const type = `${TYPES.get(extname(name)) ?? "text/plain"}; charset=utf-8`;
    response.writeHead(200, { "content-type": type, "cache-control": "no-cache", "x-content-type-options": "nosniff" });
    return response.end(files.get(name));
  });
  let problem = "";
  for (const candidate of port === undefined ? DEFAULT_PORTS : [port]) {
    try {
      await once(server.listen(candidate, HOST), "listening");
      return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
    } catch (error) {
      const isBusy = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
      problem = `port ${candidate}: ${isBusy ? "it is in use" : describeSystemError(error)}`;
    }
  }
  throw new UsageError(`cannot listen on ${problem}`);
}
