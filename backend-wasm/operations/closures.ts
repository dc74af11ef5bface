/**
 * Closures. Each target has an entry in the table, which takes the arguments and then the closure, consumes the closure,
 * and tail-calls the target with the captures.
 */
import type { Value } from "../../ir/program.ts";
import { i32, load, type Expr } from "../code/tree.ts";
import type { Frame, InstructionOf } from "../frame.ts";
import { retain } from "../memory/counts.ts";
import { addToCount, allocate, CLOSURE_ENTRY, closureCell, free, isUnique } from "../memory/objects.ts";
import { loadSlots, storeSlots } from "../memory/objects.ts";
import { functionName, type Unit } from "../unit.ts";
import { closureKey, type ClosureTarget } from "../usage.ts";

export function makeClosure(frame: Frame, { callee, args, results }: InstructionOf<"closure">): void {
  const { unit, code } = frame;
  const target = unit.usage.closures.get(closureKey(callee, args.length))!;
  if (args.length === 0) return frame.defineLiteral(results[0], unit.statics.closure(target.index));
  const { places, size } = closureCell(unit, target);
  const captures = frame.consumeAll(args);
  const closure = allocate(unit, code, target.type, size);
  code.store(closure, CLOSURE_ENTRY, i32(target.index));
  storeSlots(code, closure, places.flat(), captures);
  frame.define(results[0], [closure]);
}

export function closureCall(frame: Frame, [closure, ...args]: readonly Value[]): { callee: Expr; args: Expr[] } {
  const object = frame.ownedObject(closure);
  return { callee: load(object, CLOSURE_ENTRY), args: [...frame.consumeAll(args), object] };
}

export function defineEntry(unit: Unit, target: ClosureTarget): string {
  const { type, func, captures } = target;
  const { layouts } = unit;
  const signature = { params: layouts.wasmTypes([...type.params, type]), results: layouts.wasmTypes(type.results) };
  return unit.define(`entry:${closureKey(func.name, captures.length)}`, signature, (code, params) => {
    const closure = params.at(-1)!;
    const { places, size } = closureCell(unit, target);
    const captured = places.map((each) => loadSlots(code, closure, each));
    if (unit.usage.allocated.has(type)) {
      code.when(
        captures.length > 0 ? isUnique(closure) : i32(0),
        () => free(unit, code, closure, i32(size)),
        () => {
          captures.forEach((capture, i) => retain(unit, code, capture, captured[i]));
          addToCount(code, closure, -1);
        },
      );
    }
    code.add({ op: "tail_call", callee: functionName(func.name), args: [...captured.flat(), ...params.slice(0, -1)] });
  });
}
