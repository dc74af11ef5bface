/** What a program offers to JavaScript and asks of it. */
import { ENTRY } from "../../ir/cfg.ts";
import type { Export, Program } from "../../ir/program.ts";
import { HOST_MODULE, WASI_MODULE } from "../../runtime/abi.ts";
import { LimitError } from "../limit-error.ts";
import { findUsage } from "../usage.ts";
import { marshalFor, type Marshal } from "./marshal.ts";
import { quote } from "./text.ts";

export interface Parameter {
  /** As the source has it. */
  readonly name: string;
  /** A legal name in JavaScript, unique in its function. */
  readonly identifier: string;
  readonly marshal: Marshal;
}

export interface BoundFunction {
  readonly name: string;
  readonly params: readonly Parameter[];
  readonly result?: Marshal;
  readonly doc?: string;
}

export interface Interface {
  readonly exports: readonly BoundFunction[];
  readonly imports: readonly BoundFunction[];
  /** The WASI functions that the module may import. */
  readonly wasi: readonly string[];
  readonly hasMain: boolean;
}

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name) && !RESERVED.has(name);
}

/** The name as it is written in a method definition, where even `__proto__` is an ordinary key. */
export function propertyKey(name: string): string {
  return isIdentifier(name) ? name : quote(name);
}

export function interfaceOf(program: Program): Interface {
  const usage = findUsage(program);
  const hasMain = program.main !== undefined;
  const imports = new Map<string, BoundFunction>();
  const wasi = new Set(hasMain ? ["fd_write", "proc_exit"] : usage.streams.size > 0 ? ["fd_write"] : []);
  for (const { module, field, params, result } of usage.imports) {
    if (module === WASI_MODULE) wasi.add(field);
    if (module !== HOST_MODULE) continue;
    const named = params.map(({ type }, i) => ({ name: `arg${i}`, identifier: `arg${i}`, marshal: marshalFor(type) }));
    imports.set(field, { name: field, params: named, result: result && marshalFor(result) });
  }
  const exports = program.exports.map((each) => bindExport(program, each));
  return { exports, imports: [...imports.values()], wasi: [...wasi], hasMain };
}

function bindExport(program: Program, { name, func: target, paramNames, doc }: Export): BoundFunction {
  // An object with a `then` method cannot be the result of a promise.
  if (name === "then" || name === "$memory" || (name === "main" && program.main !== undefined)) {
    throw new LimitError(`a function cannot be exported as \`${name}\`: JavaScript's bindings need that name`);
  }
  const func = program.functions.get(target)!;
  const params = func.blocks[ENTRY].params.map((value, i) => {
    const own = paramNames[i];
    const identifier = isIdentifier(own) && paramNames.indexOf(own) === i ? own : `$${i}`;
    return { name: own, identifier, marshal: marshalFor(func.valueTypes[value]) };
  });
  return { name, params, result: func.results.length > 0 ? marshalFor(func.results[0]) : undefined, doc };
}
