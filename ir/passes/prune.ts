/** Removes the blocks, functions, globals and imports that cannot be reached. */
import { reachable } from "../graph.ts";
import type { Program } from "../program.ts";
import { entryPoints, mentions } from "./call-graph.ts";
import { sortBlocks } from "./edit.ts";

export function prune(program: Program): void {
  const globals = new Set<string>();
  const imports = new Set<string>();
  const functions = reachable(entryPoints(program), (name) => {
    const func = program.functions.get(name)!;
    sortBlocks(func);
    for (const { instructions } of func.blocks) {
      for (const each of instructions) {
        if (each.op === "global_get" || each.op === "global_set") globals.add(each.global);
        if (each.op === "call_import") imports.add(each.callee);
      }
    }
    return mentions(func);
  });
  keepOnly(program.functions, functions);
  keepOnly(program.globals, globals);
  keepOnly(program.imports, imports);
}

function keepOnly(table: Map<string, unknown>, names: ReadonlySet<string>): void {
  for (const name of table.keys()) if (!names.has(name)) table.delete(name);
}
