/** Reads the text form that `print.ts` writes. Only the syntax is checked; `verifyProgram` does the rest. */
import { parseFunc, parseType } from "./parse-function.ts";
import type { Export, Import, Passing, Program } from "./program.ts";
import { Cursor } from "./tokens.ts";
import { TypeTable, type Type, type Variant } from "./types.ts";

export function parseProgram(text: string): Program {
  const cursor = new Cursor(text);
  const program: Program = {
    types: declareTypes(cursor),
    functions: new Map(),
    globals: new Map(),
    imports: new Map(),
    exports: [],
    counted: false,
  };
  for (cursor.skipBlankLines(); cursor.peek().kind !== "end"; cursor.skipBlankLines()) {
    parseItem(cursor, program);
    cursor.expect("\n");
  }
  return program;
}

/** Types may be used before their definitions, so a first pass collects their names. */
function declareTypes(cursor: Cursor): TypeTable {
  const types = new TypeTable();
  while (cursor.peek().kind !== "end") {
    if (!cursor.at(":", 1) && cursor.accept("type")) {
      const name = cursor.name();
      if (types.dataTypes.has(name)) cursor.fail(`${name} is defined twice`);
      types.data(name, cursor.accept("recursive")).boxed = cursor.accept("boxed");
    }
    while (!cursor.accept("\n")) cursor.position++;
  }
  cursor.position = 0;
  return types;
}

function parseItem(cursor: Cursor, program: Program): void {
  const type = (): Type => parseType(cursor, program.types);
  function define<T extends { readonly name: string }>(table: Map<string, T>, item: T): void {
    if (table.has(item.name)) cursor.fail(`${item.name} is defined twice`);
    table.set(item.name, item);
  }

  if (cursor.accept("counted")) program.counted = true;
  else if (cursor.accept("main")) program.main = cursor.name();
  else if (cursor.accept("fn")) define(program.functions, parseFunc(cursor, program.types));
  else if (cursor.accept("import")) define(program.imports, parseImport(cursor, type));
  else if (cursor.accept("export")) program.exports.push(parseExport(cursor));
  else if (cursor.accept("global")) {
    const name = cursor.name();
    cursor.expect(":");
    define(program.globals, { name, type: type() });
  } else if (cursor.accept("type")) {
    const { variants } = program.types.dataTypes.get(cursor.name())!;
    cursor.accept("recursive");
    cursor.accept("boxed");
    if (cursor.accept("=")) cursor.separated("|", () => variants.push(parseVariant(cursor, type)));
  } else cursor.expected("an item");
}

function parseVariant(cursor: Cursor, type: () => Type): Variant {
  return { name: cursor.name(), fields: cursor.at("(") ? cursor.bracketed("(", ")", type) : [] };
}

const PASSINGS: readonly Passing[] = ["value", "bytes", "mut_bytes", "vector", "mut_vector", "out_u32", "out_u64"];

function parseImport(cursor: Cursor, type: () => Type): Import {
  const name = cursor.name();
  cursor.expect("=");
  const module = cursor.name();
  cursor.expect(".");
  const field = cursor.name();
  const params = cursor.bracketed("(", ")", () => ({
    passing: PASSINGS.find((passing) => cursor.accept(passing)) ?? cursor.expected("a way of passing"),
    type: type(),
  }));
  return { name, module, field, params, ...(cursor.accept("->") ? { result: type() } : {}) };
}

function parseExport(cursor: Cursor): Export {
  const name = cursor.name();
  cursor.expect("=");
  return { name, func: cursor.name() };
}
