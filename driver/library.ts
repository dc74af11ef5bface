import type { ParsedSource } from "../frontend/names/load.ts";
import { unpackModule } from "../frontend/syntax/shipped.ts";
import { LIBRARY } from "../std/generated/library.js";

/** Each module's tree is read when first needed, and then serves every compilation. */
export const library: ReadonlyMap<string, () => ParsedSource> = new Map(
  Object.entries(LIBRARY).map(([name, { text, ast }]) => {
    let parsed: ParsedSource | undefined;
    const file = { path: `${name}.sor`, text };
    return [name, () => (parsed ??= { file, syntax: unpackModule(file, ast) })];
  }),
);
