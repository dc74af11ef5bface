/** Helpers that load a module, and that make sense of a call that failed. */
import { ADDRESSES, PANIC_RECORD } from "../../../runtime/abi.ts";

const field = (name: keyof typeof PANIC_RECORD): string => `word(${ADDRESSES.PANIC + PANIC_RECORD[name]})`;

export const PANIC_MESSAGE_ADDRESS = ADDRESSES.PANIC + PANIC_RECORD.message;

export const LOADING = {
  compile: `async function compile(source) {
  source = await source;
  if (source instanceof WebAssembly.Module) return source;
  if (source instanceof URL && source.protocol === "file:") {
    const fs = "node:fs/promises"; // Not a literal, so that bundlers leave it alone.
    source = await (await import(/* @vite-ignore */ /* webpackIgnore: true */ fs)).readFile(source);
  } else if (source instanceof URL) {
    source = await fetch(source);
  }
  if (typeof source?.arrayBuffer !== "function") return WebAssembly.compile(source);
  if (source.ok === false) throw new Error(\`cannot load \${source.url}: status \${source.status}\`);
  const canStream = source.headers?.get("content-type") === "application/wasm";
  return canStream ? WebAssembly.compileStreaming(source) : WebAssembly.compile(await source.arrayBuffer());
}`,

  memoryOf: `let emptyMemory;

function memoryOf({ memory }) {
  return memory ?? (emptyMemory ??= new WebAssembly.Memory({ initial: 0, maximum: 0 }));
}`,

  hostFunction: `function hostFunction(imports, name) {
  const found = imports?.[name];
  if (typeof found === "function" && found !== Object.prototype[name]) return found.bind(imports);
  throw new TypeError(\`the import \${name} is missing: pass a function as imports.\${name}\`);
}`,

  textSink: `/** Takes bytes, and hands whole characters to the callback, the process's stream or the console. */
function textSink(callback, stream, log) {
  const pending = new TextDecoder("utf-8", { ignoreBOM: true });
  callback ??= stream ? (text) => stream.write(text) : (text) => log(text.replace(/\\n$/, ""));
  return (chunk) => {
    const text = pending.decode(chunk, { stream: true });
    if (text !== "") callback(text);
  };
}`,
} as const;

export const RECOVERY = {
  takePanic: `/** The panic that the module has recorded, if it has. */
function takePanic(memory) {
  const view = memory && new DataView(memory.buffer);
  const word = (address) => view.getUint32(address, true);
  if (!view || ${field("message")} === 0) return undefined;
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  const text = (address, length) => utf8.decode(new Uint8Array(view.buffer, address, length));
  const message = text(${field("message")}, ${field("messageLength")});
  view.setUint32(${PANIC_MESSAGE_ADDRESS}, 0);
  if (${field("line")} === 0) return new SorrelPanic(message);
  return new SorrelPanic(message, text(${field("file")}, ${field("fileLength")}), ${field("line")}, ${field("column")});
}`,

  overflowAsPanic: `function overflowAsPanic(error) {
  const isOverflow = /^(Range|Internal)Error$/.test(error?.name) && /call stack|recursion/i.test(error.message);
  return isOverflow ? new SorrelPanic("stack overflow") : error;
}`,

  Exit: `class Exit extends Error {
  constructor(code) {
    super(\`the program exited with code \${code}\`);
    this.code = code;
  }
}`,
} as const;
