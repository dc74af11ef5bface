/** The JavaScript that bindings are assembled from. A module gets only the pieces that it asks for. */
import { ADDRESSES, PANIC_RECORD } from "../../runtime/abi.ts";

const field = (name: keyof typeof PANIC_RECORD): string => `word(${ADDRESSES.PANIC + PANIC_RECORD[name]})`;

export const PANIC_MESSAGE_ADDRESS = ADDRESSES.PANIC + PANIC_RECORD.message;

const HELPERS = {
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

  wrongType: `function wrongType(where, wanted, value) {
  return new TypeError(\`\${where} must be \${wanted}, but is \${value === null ? "null" : typeof value}\`);
}`,

  float: `function float(value, where) {
  if (typeof value !== "number") throw wrongType(where, "a number", value);
  return value;
}`,

  integer: `function integer(value, least, most, where) {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  if (typeof value !== "number") throw wrongType(where, "a number", value);
  throw new RangeError(\`\${where} must be an integer from \${least} to \${most}, but is \${value}\`);
}`,

  bigint: `function bigint(value, least, most, where) {
  if (typeof value !== "bigint") throw wrongType(where, "a bigint", value);
  if (value < least || value > most) throw new RangeError(\`\${where} must be from \${least} to \${most}, but is \${value}\`);
  return value;
}`,

  boolean: `function boolean(value, where) {
  if (typeof value !== "boolean") throw wrongType(where, "a boolean", value);
  return value ? 1 : 0;
}`,

  hostFunction: `function hostFunction(imports, name) {
  const found = imports?.[name];
  if (typeof found === "function" && found !== Object.prototype[name]) return found.bind(imports);
  throw new TypeError(\`the import \${name} is missing: pass a function as imports.\${name}\`);
}`,

  takePanic: `/** The panic that the module has recorded, or that a stack overflow amounts to; otherwise the error itself. */
function takePanic(memory, error) {
  const view = memory && new DataView(memory.buffer);
  const word = (address) => view.getUint32(address, true);
  if (view && ${field("message")} !== 0) {
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    const text = (address, length) => decoder.decode(new Uint8Array(view.buffer, address, length));
    const message = text(${field("message")}, ${field("messageLength")});
    view.setUint32(${PANIC_MESSAGE_ADDRESS}, 0);
    if (${field("line")} === 0) return new SorrelPanic(message);
    return new SorrelPanic(message, text(${field("file")}, ${field("fileLength")}), ${field("line")}, ${field("column")});
  }
  const isOverflow = /^(Range|Internal)Error$/.test(error?.name) && /call stack|recursion/i.test(error.message);
  return isOverflow ? new SorrelPanic("stack overflow") : error;
}`,

  Exit: `class Exit extends Error {
  constructor(code) {
    super(\`the program exited with code \${code}\`);
    this.code = code;
  }
}`,

  textSink: `/** Takes bytes, and hands whole characters to the callback, the process's stream or the console. */
function textSink(callback, stream, log) {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  callback ??= stream ? (text) => stream.write(text) : (text) => log(text.replace(/\\n$/, ""));
  return (bytes) => {
    const text = decoder.decode(bytes, { stream: true });
    if (text !== "") callback(text);
  };
}`,
} as const;

export type HelperName = keyof typeof HELPERS;

const DEPENDENCIES: Partial<Record<HelperName, readonly HelperName[]>> = {
  float: ["wrongType"],
  integer: ["wrongType"],
  bigint: ["wrongType"],
  boolean: ["wrongType"],
};

export class Helpers {
  private readonly used = new Set<HelperName>();

  /** Includes a helper, and gives its name. */
  use(name: HelperName): HelperName {
    this.used.add(name);
    for (const dependency of DEPENDENCIES[name] ?? []) this.use(dependency);
    return name;
  }

  definitions(): string[] {
    return [...this.used].map((name) => HELPERS[name]);
  }
}
