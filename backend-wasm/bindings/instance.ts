/** Writes `prepare`, the function that holds one instance's state. It gives the module's imports, and `connect`. */
import { BINDINGS_MODULE, LINKS, type HostClass } from "../../ir/boundary.ts";
import { HOST_MODULE, RUNTIME_EXPORTS, WASI_MODULE } from "../../runtime/abi.ts";
import { callbackMethod, exportMethod, externMethod } from "./calls.ts";
import type { Script } from "./script.ts";
import { block, classBody, member, objectLiteral, propertyKey, quote } from "./text.ts";
import { takesArguments, wasiMethods, wasiState } from "./wasi.ts";

/** What a module needs that its boundary does not say. */
export interface Embedding {
  /** The WASI functions that it may import. */
  readonly wasi: readonly string[];
  readonly hasMain: boolean;
}

/** Without an `embedding`, a command's own host supplies WASI, runs `main`, and deals with whatever is thrown. */
export function writePrepare(script: Script, embedding?: Embedding): string {
  const { helpers, boundary } = script;
  const wasi = embedding?.wasi ?? [];
  const externs = boundary.imports.filter(({ link }) => link !== undefined);
  const hostFunctions = externs.map(
    ({ name }, index) => `const host${index} = ${helpers.call("hostFunction", "options.imports", quote(name))};`,
  );
  const externMethods = externs.map((each, index) => externMethod(script, each, `host${index}`));
  const classes = boundary.classes.map((each) => classMember(script, each));
  const exports = embedding ? boundary.exports.map((each) => exportMethod(script, each)) : [];
  const callbacks = callbackMethods(script);
  const callsOut = externs.length > 0 || script.callbacks.size > 0 || wasi.includes("fd_write");
  const modules = [
    [HOST_MODULE, externMethods],
    [BINDINGS_MODULE, callbacks],
    [WASI_MODULE, wasiMethods(wasi)],
  ] as const;
  const imports = modules
    .filter(([, methods]) => methods.length > 0)
    .map(([name, methods]) => `${propertyKey(name)}: ${objectLiteral(methods)}`);
  const state = [
    "let wasm;",
    ...(callsOut
      ? [
          "/** How many of the host's functions are running, and what one last threw. */\nlet hostDepth = 0;\nlet hostError;",
        ]
      : []),
    ...hostFunctions,
    ...wasiState(wasi, helpers),
  ];
  const ending = embedding ? embeddedEnding(script, embedding, exports, callsOut) : commandEnding(script);
  const sections = [
    state.join("\n"),
    ...helpers.definitions("instance"),
    ...script.definitions(),
    ...(classes.length > 0 ? [`const classes = ${objectLiteral(classes)};`] : []),
    `const imports = ${objectLiteral(imports)};`,
    ...ending,
  ];
  return `function prepare(options) ${block([sections.join("\n\n")])}`;
}

function classMember(script: Script, { type, statics, methods }: HostClass): string {
  const { name } = script.typeAt(type).declared!;
  const members = [
    ...statics.map((each) => `static ${exportMethod(script, each, name)}`),
    ...methods.map((each) => exportMethod(script, each, name)),
  ];
  return `${propertyKey(name)}: class extends ${script.helpers.use("Handle")} ${classBody(members)}`;
}

/** Comes after all else that passes values, since any of that may take a function. */
function callbackMethods(script: Script): string[] {
  const methods: string[] = [];
  script.definitions();
  for (const id of script.callbacks) {
    methods.push(callbackMethod(script, id));
    script.definitions();
  }
  if (!script.helpers.has("hostValues")) return methods;
  return [...methods, `${LINKS.forget}(address) ${block(["hostValues.delete(address >>> 0);"])}`];
}

function commandEnding({ helpers }: Script): string[] {
  return [
    `function recover(error) ${block(["return error;"])}`,
    `return ${objectLiteral([
      "imports",
      `connect(instance) ${block(["wasm = instance.exports;"])}`,
      `disconnect() ${block([helpers.has("releaseCell") && "for (const cell of liveCells) releaseCell(cell);"])}`,
    ])};`,
  ];
}

function embeddedEnding(script: Script, embedding: Embedding, exports: readonly string[], callsOut: boolean): string[] {
  const classNames = script.boundary.classes.map(({ type }) => script.typeAt(type).declared!.name);
  const members = [
    // Not a getter: V8 would keep the object as a dictionary, and a call would take three times as long.
    `$memory: ${script.helpers.call("memoryOf", "wasm")}`,
    ...(embedding.hasMain ? [mainMethod(script, embedding)] : []),
    ...classNames.map((name) => `${propertyKey(name)}: ${member("classes", name)}`),
    ...exports,
  ];
  const connect = block([
    "wasm = instance.exports;",
    embedding.hasMain && startsAfresh(script) && "let hasRun = false;",
    `const api = ${objectLiteral(members)};`,
    "return api;",
  ]);
  return [
    recover(script, embedding, callsOut),
    `function connect(instance, module) ${connect}`,
    "return { imports, connect };",
  ];
}

function recover({ helpers }: Script, { wasi }: Embedding, callsOut: boolean): string {
  const own = helpers.call("overflowAsPanic", "error");
  const hasState = [callsOut && "hostDepth > 0", helpers.has("liveCells") && "liveCells.size > 0"].filter(Boolean);
  const reset = `${member("wasm", RUNTIME_EXPORTS.reset)}?.(${hasState.join(" || ") || "false"})`;
  return `/** Tidies up after a call that was abandoned, and gives what to throw. */\nfunction recover(error) ${block([
    `const failure = ${helpers.call("takePanic", "wasm.memory")} ?? ${callsOut ? `(error === hostError ? error : ${own})` : own};`,
    callsOut && "hostError = undefined;",
    helpers.has("hostValues") ? `if (${reset}) hostValues.clear();` : `${reset};`,
    wasi.includes("fd_write") && `${member("wasm", RUNTIME_EXPORTS.flush)}?.();`,
    "return failure;",
  ])}`;
}

/** Whether each run of `main` gets a new Wasm instance, as it can if nothing else reaches the old one. */
function startsAfresh({ boundary }: Script): boolean {
  return boundary.exports.length + boundary.classes.length + boundary.handedOut.length === 0;
}

function mainMethod(script: Script, { wasi }: Embedding): string {
  const { helpers } = script;
  const restart = block([
    "wasm = new WebAssembly.Instance(module, imports).exports;",
    "api.$memory = wasm.memory;",
    helpers.has("refreshViews") && "bytes = new Uint8Array(0);",
    helpers.has("hostValues") && "hostValues.clear();",
  ]);
  const failure = [
    "const failure = recover(error);",
    `if (failure instanceof ${helpers.use("Exit")}) return failure.code;`,
    "throw failure;",
  ];
  return `main(args = []) ${block([
    'if (!Array.isArray(args) || args.some((arg) => typeof arg !== "string")) {',
    '  throw new TypeError("main: args must be an array of strings");',
    "}",
    takesArguments(wasi) && 'argv = ["main", ...args].map((arg) => new TextEncoder().encode(`${arg}\\0`));',
    startsAfresh(script) && `if (hasRun && hostDepth === 0) ${restart}\nhasRun = true;`,
    `try ${block(["wasm._start();", "return 0;"])} catch (error) ${block(failure)}`,
  ])}`;
}
