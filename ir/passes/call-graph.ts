import type { Func, Program } from "../program.ts";

/** The functions that the host calls. */
export function entryPoints({ main, exports }: Program): string[] {
  return [...(main === undefined ? [] : [main]), ...exports.map(({ func }) => func)];
}

/** The functions that this one calls or makes closures of, once for each mention. */
export function mentions(func: Func): string[] {
  const names: string[] = [];
  for (const { instructions, terminator } of func.blocks) {
    for (const each of instructions) if (each.op === "call" || each.op === "closure") names.push(each.callee);
    if (terminator.op === "tail_call") names.push(terminator.callee);
  }
  return names;
}

export function closureTargets(program: Program): Set<string> {
  const targets = new Set<string>();
  for (const func of program.functions.values()) {
    for (const { instructions } of func.blocks) {
      for (const each of instructions) if (each.op === "closure") targets.add(each.callee);
    }
  }
  return targets;
}
