/**
 * Reference counting: `retain` and `release` for values of any type, and the functions that free dead objects.
 *
 * Invariant: freeing uses stack in proportion to the depth of the *types*, never of the data. Types that can reach one
 * another share one function, which keeps a list of dead objects for each of them, linked through their counts:
 *
 *     while (trees) { t = pop(trees); for each child c: if (c.count == 1) push(trees, c) else c.count--; free(t) }
 *
 * A tree is freed in the reverse of the order in which it was built, so its cells come back from the free list in order.
 */
import { isHostValue } from "../../ir/boundary.ts";
import type { ArrayType, DataType, Type } from "../../ir/types.ts";
import type { Code } from "../code/code.ts";
import { choose } from "../code/dispatch.ts";
import { apply, i32, load, plus, select, word, type Expr, type Local, type Place } from "../code/tree.ts";
import { words, type Unit } from "../unit.ts";
import { COUNT, type Packing } from "./layout.ts";
import { addToCount, check, CLOSURE_ENTRY, closureCell, elementBase, elementPlaces, free } from "./objects.ts";
import { isUnique, LENGTH, loadSlots, REF_IS_FULL, refCell, WEAK_OFFSET } from "./objects.ts";
import { inlineField, isStored, storedTag, type Slots } from "./variants.ts";

/** Does something with one value. */
type Visit = (type: Type, slots: Slots) => void;

/** Counting a value with more pointers than this is a call, which keeps code linear in the size of the source. */
const MOST_INLINE_POINTERS = 4;
/** Wasm's limit on parameters. */
const MOST_HELPER_SLOTS = 1000;
/** After freeing fewer objects than this at once, the allocator is not even asked to tidy up. */
const FEWEST_FREED_TO_TIDY = 4096;
const NEXT_DEAD = word(0);

/** Tells the host that the last reference to one of its values has gone. */
export const FORGET_IMPORT = "host:forget";

function isCounted(unit: Unit, type: Type): boolean {
  return unit.graph.pointersIn(type).length > 0;
}

function isUnboxed(type: Type): type is DataType & { boxed: false } {
  return type.kind === "data" && !type.boxed;
}

export function retain(unit: Unit, code: Code, type: Type, slots: Slots): void {
  if (!isCounted(unit, type)) return;
  if (isUnboxed(type)) return countFields(unit, code, "retain", type, slots);
  whenObject(unit, code, type, slots, () => {
    check(unit, code, "live", type, slots[0]);
    addToCount(code, slots[0], 1);
  });
}

export function release(unit: Unit, code: Code, type: Type, slots: Slots): void {
  if (!isCounted(unit, type)) return;
  if (isUnboxed(type)) return countFields(unit, code, "release", type, slots);
  if (type.kind === "token") return code.when(slots[0], () => free(unit, code, slots[0], slots[1]));
  const inPlace = (into: Code, pointer: Slots): void =>
    releasePointer(unit, into, type, pointer, () => destroy(unit, into, type, pointer[0]));
  if (code.inline) inPlace(code, slots);
  else code.call(unit.helper("release", type, words(1), inPlace), slots);
}

function whenObject(unit: Unit, code: Code, type: Type, slots: Slots, build: () => void): void {
  code.when(type.kind === "data" ? isStored(unit.layouts.data(type), slots) : i32(1), build);
}

function releasePointer(unit: Unit, code: Code, type: Type, slots: Slots, ifLast: () => void): void {
  whenObject(unit, code, type, slots, () => {
    check(unit, code, "owned", type, slots[0]);
    const count = code.variable(load(slots[0], COUNT));
    code.when(apply("eq", count, i32(1)), ifLast, () => code.store(slots[0], COUNT, plus(count, -1)));
  });
}

function forEachField(unit: Unit, code: Code, type: DataType, slots: Slots, visit: Visit): void {
  const layout = unit.layouts.data(type);
  code.when(isStored(layout, slots), () =>
    choose(code, storedTag(type, layout, slots), layout.stored, (variant) =>
      type.variants[variant].fields.forEach((field, i) => visit(field, inlineField(layout, slots, variant, i))),
    ),
  );
}

function countFields(unit: Unit, code: Code, job: "retain" | "release", type: DataType, slots: Slots): void {
  const count = job === "retain" ? retain : release;
  const inPlace = (into: Code, all: Slots): void =>
    forEachField(unit, into, type, all, (field, parts) => count(unit, into, field, parts));
  const { pointers, needed } = countedSlots(unit, type);
  const isSmall = pointers <= (code.inline ? MOST_INLINE_POINTERS : 1);
  if (isSmall || needed.length > MOST_HELPER_SLOTS) return inPlace(code, slots);
  const helper = unit.helper(job, type, words(needed.length), (into, params) => {
    const all = new Array<Expr>(slots.length).fill(i32(0));
    needed.forEach((slot, i) => (all[slot] = params[i]));
    inPlace(into, all);
  });
  const args = needed.map((slot) => slots[slot]);
  code.call(helper, args);
}

interface CountedSlots {
  /** In all variants together. */
  readonly pointers: number;
  /** The slots that counting reads. The others need not even be loaded. */
  readonly needed: readonly number[];
}

const countedSlotsOf = new WeakMap<object, CountedSlots>();

function countedSlots(unit: Unit, type: Type): CountedSlots {
  if (!isCounted(unit, type)) return { pointers: 0, needed: [] };
  if (!isUnboxed(type)) return { pointers: 1, needed: type.kind === "token" ? [0, 1] : [0] };
  const layout = unit.layouts.data(type);
  let found = countedSlotsOf.get(layout);
  if (found !== undefined) return found;
  const needed = new Set(layout.immediates ? [layout.immediates.slot] : layout.stored.length > 1 ? [0] : []);
  let pointers = 0;
  type.variants.forEach(({ fields }, variant) =>
    fields.forEach((field, index) => {
      const inner = countedSlots(unit, field);
      pointers += inner.pointers;
      for (const slot of inner.needed) needed.add(layout.fields[variant][index][slot]);
    }),
  );
  countedSlotsOf.set(layout, (found = { pointers, needed: [...needed] }));
  return found;
}

/** Visits the elements from index `from` to just before `to`, if they are counted. */
export function forEachElement(
  unit: Unit,
  code: Code,
  { element }: ArrayType,
  array: Expr,
  [from, to]: readonly [Expr, Expr],
  visit: Visit,
): void {
  if (!isCounted(unit, element)) return;
  const cursor = code.variable(elementBase(unit, element, array, from));
  const end = code.variable(elementBase(unit, element, array, to));
  code.while(apply("lt_u", cursor, end), () => {
    visit(element, loadSlots(code, cursor, elementPlaces(unit, element)));
    code.set(cursor, plus(cursor, unit.layouts.element(element).size));
  });
}

/** Frees an object whose last reference has gone. */
function destroy(unit: Unit, code: Code, type: Type, object: Expr): void {
  const cycle = unit.graph.cycleOf(type);
  if (cycle.length > 0) {
    const args = cycle.length > 1 ? [object, i32(cycle.indexOf(type))] : [object];
    const build = (into: Code, params: readonly Local[]): void => destroyCycle(unit, into, cycle, params);
    code.call(unit.helper("destroy", cycle[0], words(args.length), build), args);
  } else {
    const build = (into: Code, [dead]: readonly Local[]): void =>
      dismantle(unit, into, type, dead, (part, slots) => release(unit, into, part, slots));
    code.call(unit.helper("destroy", type, words(1), build), [object]);
  }
}

/** The parameters are the first dead object and, if there is a choice, the index of its type in `cycle`. */
function destroyCycle(unit: Unit, code: Code, cycle: readonly Type[], [first, kind = i32(0)]: Slots): void {
  const lists = new Map(
    cycle.map((type, i) => [type, code.variable(select(apply("eq", kind, i32(i)), first, i32(0)))]),
  );
  code.store(first, NEXT_DEAD, i32(0));

  function letGo(type: Type, slots: Slots): void {
    if (!unit.graph.pointersIn(type).some((pointer) => lists.has(pointer))) return release(unit, code, type, slots);
    if (isUnboxed(type)) return forEachField(unit, code, type, slots, letGo);
    releasePointer(unit, code, type, slots, () => {
      code.store(slots[0], NEXT_DEAD, lists.get(type)!);
      code.set(lists.get(type)!, slots[0]);
    });
  }

  const freed = code.variable(i32(0));
  code.nest("loop", (again) => {
    for (const [type, list] of lists) {
      code.while(list, () => {
        const dead = code.variable(list);
        code.set(list, load(dead, NEXT_DEAD));
        code.set(freed, plus(freed, 1));
        dismantle(unit, code, type, dead, letGo);
      });
    }
    for (const list of [...lists.values()].slice(0, -1)) code.br(again, list);
  });
  tidyAfter(code, freed);
}

function tidyAfter(code: Code, freed: Expr): void {
  code.when(apply("ge_u", freed, i32(FEWEST_FREED_TO_TIDY)), () => code.call("tidy", [freed]));
}

/** Hands each value in a dead object to `letGo`, then frees the object. */
function dismantle(unit: Unit, code: Code, type: Type, object: Expr, letGo: Visit): void {
  const letGoAll = (types: readonly Type[], places: readonly (readonly Place[])[]): void =>
    types.forEach((part, i) => letGo(part, loadSlots(code, object, places[i])));
  function emptyAndFree(types: readonly Type[], { places, size }: Packing): void {
    letGoAll(types, places);
    free(unit, code, object, i32(size));
  }

  switch (type.kind) {
    case "data": {
      const layout = unit.layouts.data(type);
      return choose(code, storedTag(type, layout, [object]), layout.stored, (variant) =>
        emptyAndFree(type.variants[variant].fields, unit.layouts.cell(type, variant)),
      );
    }
    case "closure": {
      const targets = new Map(unit.graph.targetsOf(type).map((target) => [target.index, target]));
      return choose(code, load(object, CLOSURE_ENTRY), [...targets.keys()], (index) =>
        emptyAndFree(targets.get(index)!.captures, closureCell(unit, targets.get(index)!)),
      );
    }
    case "array":
      if (isHostValue(type)) code.call(FORGET_IMPORT, [object]);
      forEachElement(unit, code, type, object, [i32(0), load(object, LENGTH)], letGo);
      if (isCounted(unit, type.element)) tidyAfter(code, load(object, LENGTH));
      code.call("array_free", [object, i32(unit.layouts.element(type.element).size)]);
      return;
    case "ref": {
      const { places, size } = refCell(unit, type);
      const weak = code.hold(plus(object, WEAK_OFFSET));
      code.store(object, COUNT, i32(0));
      code.when(load(object, REF_IS_FULL), () => letGoAll([type.content], places));
      return code.when(
        isUnique(weak),
        () => free(unit, code, object, i32(size)),
        () => addToCount(code, weak, -1),
      );
    }
    case "weak":
      return free(unit, code, code.hold(plus(object, -WEAK_OFFSET)), i32(refCell(unit, type).size));
    case "scalar":
    case "vector":
    case "token":
      throw new Error(`a ${type.kind} is not an object`);
  }
}
