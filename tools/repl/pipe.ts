/** Reads lines from a pipe or a file. */
import { Lines } from "./lines.ts";

/** Long enough for a writer's next chunk; short enough for a program that waits for each answer. */
const PATIENCE_MS = 40;
const LINE_FEED = 0x0a;

export function readPipe(input: AsyncIterable<Buffer> | Iterable<Buffer>): Lines {
  const lines = new Lines(PATIENCE_MS);
  // Input that cannot be read any further has ended.
  const end = (): void => lines.end();
  splitLines(asUtf8(input), lines).then(end, end);
  return lines;
}

/** A byte-order mark may say that the input is UTF-16, as PowerShell's can be. */
async function* asUtf8(input: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
  let decoder: TextDecoder | undefined;
  let isFirst = true;
  for await (const chunk of input) {
    if (isFirst && chunk[0] >= 0xfe) decoder = new TextDecoder(chunk[0] === 0xff ? "utf-16le" : "utf-16be");
    isFirst = false;
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
  }
}

async function splitLines(chunks: AsyncIterable<Buffer>, lines: Lines): Promise<void> {
  let parts: Buffer[] = [];
  const finishLine = (): void => {
    const bytes = Buffer.concat(parts).toString("latin1");
    lines.add(Buffer.from(bytes.replace(/^\xef\xbb\xbf|\r$/g, ""), "latin1"));
    parts = [];
  };
  for await (const chunk of chunks) {
    let start = 0;
    for (let end; (end = chunk.indexOf(LINE_FEED, start)) >= 0; start = end + 1) {
      parts.push(chunk.subarray(start, end));
      finishLine();
    }
    if (start < chunk.length) parts.push(chunk.subarray(start));
  }
  if (parts.length > 0) finishLine();
}
