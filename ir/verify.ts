/**
 * Checks the invariants of a program, in the blocks that can be reached:
 * - The graph is reducible, nothing jumps to the entry, and only `jump` leads to a block with parameters.
 * - Each value is defined once, and its definition dominates its uses.
 * - An array with a hole is used only by `array_put`.
 * - Operands and results have the types that their operation asks for (`verify-types.ts`).
 * - Once counted, references balance on every path (`verify-ownership.ts`).
 */
import { dominators, ENTRY, positions, reversePostorder, successors } from "./cfg.ts";
import { paramTypes } from "./operations.ts";
import type { BlockId, Func, Program, Value } from "./program.ts";
import { SCALARS } from "./types.ts";
import { verifyOwnership } from "./verify-ownership.ts";
import { Inspection } from "./verify-walk.ts";
import { verifyTypes } from "./verify-types.ts";

/** Throws an error that names the function and instruction at fault. */
export function verifyProgram(program: Program): void {
  verifyDeclarations(program);
  for (const func of program.functions.values()) {
    if (func.blocks.length === 0) invalid(`${func.name} has no blocks`);
    verifyTargetsExist(func);
    const inspection = new Inspection(program, func, reversePostorder(func));
    verifyGraph(inspection);
    verifyTypes(inspection);
    if (program.counted) verifyOwnership(inspection);
  }
}

function invalid(message: string): never {
  throw new Error(`invalid IR: ${message}`);
}

function verifyDeclarations({ functions, globals, exports, main }: Program): void {
  const find = (name: string): Func => functions.get(name) ?? invalid(`there is no function ${name}`);
  for (const [name, func] of functions) if (name !== func.name) invalid(`${func.name} is listed as ${name}`);
  if (main !== undefined) {
    const func = find(main);
    const givesCode = func.results.length === 1 && func.results[0] === SCALARS.i32;
    if (!givesCode || paramTypes(func).length > 0) invalid(`${main} must have the type () -> i32`);
  }
  for (const { name, func: target } of exports) {
    const func = find(target);
    const overScalars = [...paramTypes(func), ...func.results].every(({ kind }) => kind === "scalar");
    if (!overScalars || func.results.length > 1) invalid(`export ${name} must take scalars and give at most one`);
  }
  for (const { name, type } of globals.values()) {
    const canStart = type.kind === "data" && type.variants[0]?.fields.length === 0;
    if (!canStart) invalid(`global ${name} needs a data type whose first variant has no fields`);
  }
}

function verifyTargetsExist(func: Func): void {
  const seen = new Set([ENTRY]);
  for (const block of seen) {
    for (const target of successors(func.blocks[block].terminator)) {
      if (!(target in func.blocks)) invalid(`in ${func.name}, block${block} leads to block${target}, which is missing`);
      seen.add(target);
    }
  }
}

function verifyGraph(inspection: Inspection): void {
  const { func, order } = inspection;
  const position = positions(func, order);
  const { dominates } = dominators(func, order);
  const homes = new Map<Value, BlockId>();
  const holed = new Set<Value>();

  function define(value: Value, block: BlockId): void {
    if (homes.has(value)) inspection.fail(`v${value} is defined twice`);
    homes.set(value, block);
  }
  function use(args: readonly Value[], block: BlockId, fillsHole: boolean): void {
    args.forEach((arg, index) => {
      const home = homes.get(arg);
      if (home === undefined || !dominates(home, block))
        inspection.fail(`v${arg} is not defined on every path to here`);
      const mustBeHoled = fillsHole && index === 0;
      if (holed.has(arg) !== mustBeHoled) inspection.fail(`v${arg} has ${mustBeHoled ? "no hole to fill" : "a hole"}`);
    });
  }

  inspection.walk({
    enter: (block) => func.blocks[block].params.forEach((param) => define(param, block)),
    instruction({ op, args, results }, block) {
      use(args, block, op === "array_put");
      for (const result of results) define(result, block);
      if (op === "array_take") holed.add(results[0]);
    },
    terminator(terminator, block) {
      use(terminator.args, block, false);
      for (const target of successors(terminator)) {
        if (target === ENTRY) inspection.fail("nothing may lead to the entry");
        if (terminator.op !== "jump" && func.blocks[target].params.length > 0) {
          inspection.fail(`block${target} has parameters`);
        }
        if (position[target] <= position[block] && !dominates(target, block)) {
          inspection.fail(`the loop at block${target} has a second entry`);
        }
      }
    },
  });
}
