import type { ParsedSource } from "../frontend/names/load.ts";
import type { Module } from "../frontend/syntax/ast.ts";
import { LIBRARY } from "../std/generated/library.js";

/** Each module's tree is read when first needed, and then serves every compilation. */
export const library: ReadonlyMap<string, () => ParsedSource> = new Map(
  Object.entries(LIBRARY).map(([name, { text, ast }]) => {
    let parsed: ParsedSource | undefined;
    return [name, () => (parsed ??= { file: { path: `${name}.sor`, text }, syntax: JSON.parse(ast) as Module })];
  }),
);
