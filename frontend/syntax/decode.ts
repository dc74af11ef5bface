/** Turns a file as an editor saved it into source text: no byte-order mark, LF line ends, and only whole characters. */
import type { Diagnostic } from "../diagnostic.ts";
import { positionAt, type SourceFile } from "../source.ts";

/** In bytes, or in the UTF-16 units of text. A reader need pass on only one more than this. */
export const LARGEST_FILE = 64 * 2 ** 20;

interface Decoded {
  readonly text: string;
  /** The first thing wrong, at an offset into `text`. */
  readonly fault?: { readonly at: number; readonly what: string; readonly cause: string };
}

/** With an `encoding` error the text is a best guess, fit to be shown but not to be parsed. */
export function decodeSource(
  path: string,
  input: Uint8Array | string,
): { file: SourceFile; diagnostics: Diagnostic[] } {
  if (input.length > LARGEST_FILE) {
    const file = { path, text: "" };
    const message = `this file is larger than ${LARGEST_FILE / 2 ** 20} MiB`;
    const hint = "split it into modules, or read the data when the program runs";
    return { file, diagnostics: [{ code: "limit", file, span: { start: 0, end: 0 }, message, hint }] };
  }
  const { text, fault } = typeof input === "string" ? checkText(input) : decodeBytes(input);
  const file = { path, text: normalize(text) };
  if (!fault) return { file, diagnostics: [] };
  const start = normalize(text.slice(0, fault.at)).length;
  const span = { start, end: Math.min(start + 1, file.text.length) };
  const message = `${fault.what} on line ${positionAt(file, start).line}: ${fault.cause}`;
  return { file, diagnostics: [{ code: "encoding", file, span, message, hint: "save the file as UTF-8" }] };
}

function normalize(text: string): string {
  return text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
}

function checkText(text: string): Decoded {
  const at = text.search(/\p{Surrogate}/u);
  if (at < 0) return { text };
  const fault = { at, what: "invalid UTF-16", cause: "half of a surrogate pair stands alone" };
  return { text: text.replace(/\p{Surrogate}/gu, "\ufffd"), fault };
}

function decodeBytes(bytes: Uint8Array): Decoded {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff)) {
    return {
      text: "",
      fault: { at: 0, what: "a byte-order mark for UTF-32", cause: "that encoding is not supported" },
    };
  }
  if (startsWith(0xff, 0xfe)) return decodeUtf16(bytes, true);
  if (startsWith(0xfe, 0xff)) return decodeUtf16(bytes, false);
  return decodeUtf8(bytes);
}

function decodeUtf16(bytes: Uint8Array, littleEndian: boolean): Decoded {
  // TextDecoder would hide lone surrogates, and has no big-endian form in some builds of Node.
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const units = Array.from({ length: bytes.length >> 1 }, (_, index) => view.getUint16(index * 2, littleEndian));
  const decoded = checkText(units.map((unit) => String.fromCharCode(unit)).join(""));
  if (decoded.fault || bytes.length % 2 === 0) return decoded;
  return { ...decoded, fault: { at: units.length, what: "invalid UTF-16", cause: "the file ends inside a character" } };
}

function decodeUtf8(bytes: Uint8Array): Decoded {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  const zero = text.indexOf("\0");
  if (zero >= 0) {
    const cause = zero < 2 ? "this looks like UTF-16 without a byte-order mark" : "this does not look like a text file";
    return { text, fault: { at: zero, what: "a zero byte", cause } };
  }
  // The decoder writes U+FFFD for bad bytes, but a file may also hold that character itself.
  const encoder = new TextEncoder();
  for (let from = 0, offset = 0, at = text.indexOf("\ufffd"); at >= 0; at = text.indexOf("\ufffd", at + 1)) {
    offset += encoder.encode(text.slice(from, at)).length;
    from = at;
    if (bytes[offset] === 0xef && bytes[offset + 1] === 0xbf && bytes[offset + 2] === 0xbd) continue;
    const byte = `0x${bytes[offset].toString(16).toUpperCase()}`;
    const cause = `the byte ${byte} suggests a legacy encoding, such as Latin-1 or Windows-1252`;
    return { text, fault: { at, what: "invalid UTF-8", cause } };
  }
  return { text };
}
