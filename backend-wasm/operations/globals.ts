/** Variables of the whole program: one Wasm global for each slot. */
import type { Global } from "../../ir/program.ts";
import type { DataType } from "../../ir/types.ts";
import type { Code } from "../code/code.ts";
import type { Const } from "../code/tree.ts";
import { release } from "../memory/counts.ts";
import { makeInline, type Slots } from "../memory/variants.ts";
import type { Unit } from "../unit.ts";

export function globalName(global: Global, slot: number): string {
  return `global:${global.name}/${slot}`;
}

export function initialSlots(unit: Unit, global: Global): readonly Const[] {
  return makeInline(unit.layouts.data(global.type as DataType), 0, []) as Const[];
}

export function readGlobal(unit: Unit, code: Code, global: Global): Slots {
  const types = unit.layouts.wasmTypes([global.type]);
  return types.map((type, slot) => code.variable({ op: "global", type, name: globalName(global, slot) }));
}

/** Forgets the old value. */
export function overwriteGlobal(code: Code, global: Global, slots: Slots): void {
  slots.forEach((value, slot) => code.add({ op: "set_global", name: globalName(global, slot), value }));
}

/** Releases the old value. */
export function replaceGlobal(unit: Unit, code: Code, global: Global, slots: Slots): void {
  const old = readGlobal(unit, code, global);
  overwriteGlobal(code, global, slots);
  release(unit, code, global.type, old);
}
