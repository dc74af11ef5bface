/**
 * What debuggers and profilers read: function names, and a source map (ECMA-426). In the map of a module there is one
 * generated line, whose columns are byte offsets. All that is changed here comes after the code, so no offset moves.
 */
import type { SourceText } from "../ir/program.ts";
import { HEADER_BYTES, Reader } from "./binary-reader.ts";

const CUSTOM_SECTION = 0;
const FUNCTION_NAMES = 1;

/** `mappings` refer to `sources` by index. */
export function writeSourceMap(sources: readonly SourceText[], mappings: string): string {
  return JSON.stringify({
    version: 3,
    sources: sources.map(({ name }) => name),
    sourcesContent: sources.map(({ text }) => text),
    ignoreList: sources.flatMap(({ isLibrary }, index) => (isLibrary ? [index] : [])),
    names: [],
    mappings,
  });
}

/** The module, with a section that tells debuggers where its source map is. */
export function linkSourceMap(wasm: Uint8Array, url: string): Uint8Array {
  return concat([wasm, section(CUSTOM_SECTION, [text("sourceMappingURL"), text(url)])]);
}

/** The module without a link to a source map, and with only its functions named, each as `rename` says. */
export function tidyDebugSections(wasm: Uint8Array, rename: (name: string) => string): Uint8Array {
  const kept = [wasm.subarray(0, HEADER_BYTES)];
  for (const { id, body } of new Reader(wasm.subarray(HEADER_BYTES)).sections()) {
    const reader = new Reader(body);
    const name = id === CUSTOM_SECTION ? reader.text() : undefined;
    if (name === "name") kept.push(section(id, [text(name), ...renameFunctions(reader, rename)]));
    else if (name !== "sourceMappingURL") kept.push(section(id, [body]));
  }
  return concat(kept);
}

function renameFunctions(names: Reader, rename: (name: string) => string): Uint8Array[] {
  const found = [...names.sections()].find(({ id }) => id === FUNCTION_NAMES);
  if (!found) return [];
  const reader = new Reader(found.body);
  const entries = Array.from({ length: reader.number() }, () =>
    concat([number(reader.number()), text(rename(reader.text()))]),
  );
  return [section(FUNCTION_NAMES, [number(entries.length), concat(entries)])];
}

/** As unsigned LEB128. */
function number(value: number): Uint8Array {
  const bytes: number[] = [];
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  return Uint8Array.of(...bytes, value);
}

function text(value: string): Uint8Array {
  const bytes = new TextEncoder().encode(value);
  return concat([number(bytes.length), bytes]);
}

function section(id: number, parts: readonly Uint8Array[]): Uint8Array {
  const body = concat(parts);
  return concat([number(id), number(body.length), body]);
}

function concat(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
