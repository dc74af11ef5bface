/** Removes the parameters that nothing depends on, also when they are passed on or around a recursion. */
import type { Program } from "../program.ts";
import { closureTargets, entryPoints } from "./call-graph.ts";
import { pinnedFunctions } from "./ref-holders.ts";
import { removeUnused } from "./usage.ts";

export function removeDeadParameters(program: Program): void {
  const flexible = new Set(program.functions.keys());
  for (const name of [...entryPoints(program), ...closureTargets(program)]) flexible.delete(name);
  removeUnused([...program.functions.values()], flexible, pinnedFunctions(program));
}
