/** How a module leads a debugger to its source map. Importing this loads none of the compiler. */
export { linkSourceMap } from "../backend-wasm/debug-info.ts";

export function dataUrl(type: string, bytes: Uint8Array): string {
  return `data:${type};base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))}`;
}

/** Where the map of `wasmFile` lies, seen from that file. */
export function mapUrlBeside(wasmFile: string): string {
  return `${encodeURIComponent(wasmFile)}.map`;
}

/** For a module that is compiled from bytes, and so has no address for a relative URL to start from. */
export function embeddedMapUrl(sourceMap: string): string {
  return dataUrl("application/json", new TextEncoder().encode(sourceMap));
}
