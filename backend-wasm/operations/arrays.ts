/** Arrays. The test for a unique array with room is written out where it is needed; the rest is a call. */
import type { Instruction, Value } from "../../ir/program.ts";
import type { ArrayType, ScalarType } from "../../ir/types.ts";
import { ARRAY, SIZES } from "../../runtime/abi.ts";
import type { Code } from "../code/code.ts";
import { apply, i32, known, load, plus, type Expr, type Local, type Place } from "../code/tree.ts";
import type { Frame } from "../frame.ts";
import { forEachElement, release, retain } from "../memory/counts.ts";
import { COUNT, roundUp, storageOf } from "../memory/layout.ts";
import { allocate, CAPACITY, elementBase, elementPlaces, isUnique, LENGTH } from "../memory/objects.ts";
import { loadSlots, recordType, storeSlots } from "../memory/objects.ts";
import { words, type Unit } from "../unit.ts";

type ArrayInstruction = Extract<Instruction, { readonly op: `array_${string}` | "const_array" }>;

const VECTOR: Place = { storage: "v128", offset: ARRAY.elements };

export function arrayOperation(frame: Frame, instruction: ArrayInstruction): void {
  const { unit, code } = frame;
  const { args, results } = instruction;
  const makesArray = instruction.op === "const_array" || instruction.op === "array_new";
  const type = frame.typeOf<ArrayType>(makesArray ? results[0] : args[0]);
  const places = elementPlaces(unit, type.element);
  const baseOf = (array: Expr, index: Expr): Expr => code.hold(elementBase(unit, type.element, array, index));
  const indexParts: readonly Value[] = frame.splitIndices.get(args[1]) ?? [args[1]];
  const indexed = (array: Expr): Expr => indexParts.reduce((base, part) => baseOf(base, frame.scalar(part)), array);
  const give = (array: Expr): void => frame.define(results[0], [array]);
  const updatable = (): Local =>
    "unique" in instruction ? knownUnique(frame, instruction) : uniqueArray(frame, args[0]);

  switch (instruction.op) {
    case "const_array":
      if (instruction.values.length === 0) frame.emptyLiterals.add(results[0]);
      return frame.defineLiteral(
        results[0],
        unit.statics.array(storageOf(type.element as ScalarType), instruction.values),
      );
    case "array_new":
      if (args.length > 0) return give(newArray(frame, type, args));
      frame.emptyLiterals.add(results[0]);
      return frame.defineLiteral(results[0], unit.statics.array("u8", []));
    case "array_len":
      return frame.compute(results[0], load(frame.object(args[0]), LENGTH));
    case "array_get":
      return frame.define(results[0], loadSlots(code, indexed(frame.object(args[0])), places));
    case "array_set": {
      const element = frame.consume(args[2]);
      const array = updatable();
      const base = indexed(array);
      const old = loadSlots(code, base, places);
      storeSlots(code, base, places, element);
      release(unit, code, type.element, old);
      return give(array);
    }
    case "array_take": {
      const array = updatable();
      const base = indexed(array);
      const element = loadSlots(code, base, places);
      frame.holes.set(array, { base, element });
      frame.define(results[1], element);
      return give(array);
    }
    case "array_put": {
      const array = frame.object(args[0]);
      const hole = frame.holes.get(array);
      const base = hole?.base ?? indexed(array);
      frame.consume(args[2]).forEach((slot, i) => slot === hole?.element[i] || code.store(base, places[i], slot));
      return give(array);
    }
    case "array_push": {
      const element = frame.consume(args[1]);
      const array = code.variable(frame.ownedObject(args[0]));
      const length = code.variable(load(array, LENGTH));
      const isFull = apply("eq", length, load(array, CAPACITY));
      code.when(apply("or", isShared(array), isFull), () => reserve(unit, code, type, array, i32(1)));
      storeSlots(code, baseOf(array, length), places, element);
      code.store(array, LENGTH, plus(length, 1));
      return give(array);
    }
    case "array_pop": {
      const array = updatable();
      const length = code.variable(plus(load(array, LENGTH), -1));
      code.store(array, LENGTH, length);
      frame.define(results[1], loadSlots(code, baseOf(array, length), places));
      return give(array);
    }
    case "array_reserve": {
      if (frame.emptyLiterals.has(args[0])) {
        const array = freshArray(frame, type, frame.scalar(args[1]));
        code.store(array, LENGTH, i32(0));
        return give(array);
      }
      const array = code.variable(frame.ownedObject(args[0]));
      reserve(unit, code, type, array, frame.scalar(args[1]));
      return give(array);
    }
    case "array_append": {
      const operands = [
        frame.ownedObject(args[0]),
        frame.object(args[1]),
        frame.scalar(args[2]),
        frame.scalar(args[3]),
      ];
      return give(code.call(appendHelper(unit, type), operands, ["i32"])[0]);
    }
    case "array_truncate":
      return give(
        code.call(truncateHelper(unit, type), [frame.ownedObject(args[0]), frame.scalar(args[1])], ["i32"])[0],
      );
    case "array_grow": {
      if (frame.emptyLiterals.has(args[0])) return give(freshArray(frame, type, frame.scalar(args[1])));
      const array = code.variable(frame.ownedObject(args[0]));
      const count = frame.scalar(args[1]);
      code.when(apply("lt_s", count, i32(0)), () => code.call("out_of_memory", []));
      reserve(unit, code, type, array, count);
      code.store(array, LENGTH, apply("add", load(array, LENGTH), count));
      return give(array);
    }
    case "array_is_unique": {
      const array = frame.ownedObject(args[0]);
      frame.compute(results[1], isUnique(array));
      return give(array);
    }
    case "array_own":
      return give(updatable());
    case "array_load": {
      const place: Place = { ...VECTOR, storage: unit.layouts.of(frame.typeOf(results[0])).slots[0] };
      return frame.compute(results[0], load(indexed(frame.object(args[0])), place));
    }
    case "array_store": {
      const array = updatable();
      code.store(indexed(array), VECTOR, frame.scalar(args[2]));
      return give(array);
    }
  }
}

/** Under `checkLeaks`, this stops if the array is shared after all. Only `array_own` may be given an empty, static one. */
function knownUnique(frame: Frame, { op, args }: ArrayInstruction): Local {
  const { unit, code } = frame;
  const array = code.variable(frame.ownedObject(args[0]));
  if (unit.options.checkLeaks && op !== "array_own") code.when(isShared(array), () => code.add({ op: "unreachable" }));
  return array;
}

function isShared(array: Expr): Expr {
  return apply("ne", load(array, COUNT), i32(1));
}

function strideOf(unit: Unit, type: ArrayType): number {
  return unit.layouts.element(type.element).size;
}

/** The caller fills in the `count` elements, or lowers the length. */
function allocateArray({ unit, code }: Frame, type: ArrayType, count: number): Expr {
  const stride = strideOf(unit, type);
  const size = roundUp(ARRAY.elements + count * stride, 8);
  const array = allocate(unit, code, type, size);
  code.store(array, CAPACITY, i32(Math.floor((size - ARRAY.elements) / stride)));
  code.store(array, LENGTH, i32(count));
  return array;
}

/** Making room in `[]` has nothing to copy, which spares it the general path. */
function freshArray(frame: Frame, type: ArrayType, length: Expr): Expr {
  const { unit, code } = frame;
  const count = known(length);
  if (count !== undefined && count >= 0 && count <= SIZES.SMALL_BLOCK) return allocateArray(frame, type, count);
  const [array] = code.call("array_create", [length, i32(strideOf(unit, type))], ["i32"]);
  recordType(unit, code, type, array);
  return array;
}

function newArray(frame: Frame, type: ArrayType, elements: readonly Value[]): Expr {
  const { unit, code } = frame;
  const stride = strideOf(unit, type);
  const places = elementPlaces(unit, type.element);
  const array = allocateArray(frame, type, elements.length);
  elements.forEach((element, index) => {
    const shifted = places.map(({ storage, offset }) => ({ storage, offset: offset + index * stride }));
    storeSlots(code, array, shifted, frame.consume(element));
  });
  return array;
}

/** Consumes an array, and gives it, or its copy if it is shared. */
export function uniqueArray(frame: Frame, value: Value): Local {
  const { unit, code } = frame;
  const array = code.variable(frame.ownedObject(value));
  code.when(isShared(array), () => code.callInto(array, copyHelper(unit, frame.typeOf<ArrayType>(value)), [array]));
  return array;
}

/** Apart from `reserve`, so that a program whose arrays never grow has no code for that. */
function copyHelper(unit: Unit, type: ArrayType): string {
  return unit.helper("copy", type, words(1, 1), (code, [array]) => {
    copyStart(unit, code, type, array, code.variable(load(array, LENGTH)));
    code.add({ op: "return", values: [array] });
  });
}

/** Replaces a shared array with a copy of its first `length` elements. */
function copyStart(unit: Unit, code: Code, type: ArrayType, array: Local, length: Expr): void {
  retainElements(unit, code, type, array, [i32(0), length]);
  code.callInto(array, "array_copy", [array, length, i32(0), i32(strideOf(unit, type))]);
  recordType(unit, code, type, array);
}

function retainElements(unit: Unit, code: Code, type: ArrayType, array: Expr, range: readonly [Expr, Expr]): void {
  forEachElement(unit, code, type, array, range, (element, slots) => retain(unit, code, element, slots));
}

/** Replaces `target` with a unique array that has room for `count` more. */
function reserve(unit: Unit, caller: Code, type: ArrayType, target: Local, count: Expr): void {
  const helper = unit.helper("reserve", type, words(2, 1), (code, [array, extra]) => {
    code.when(isShared(array), () => retainElements(unit, code, type, array, [i32(0), load(array, LENGTH)]));
    code.callInto(array, "array_reserve", [array, extra, i32(strideOf(unit, type))]);
    recordType(unit, code, type, array);
    code.add({ op: "return", values: [array] });
  });
  caller.callInto(target, helper, [target, count]);
}

function appendHelper(unit: Unit, type: ArrayType): string {
  return unit.helper("append", type, words(4, 1), (code, [array, source, from, to]) => {
    const count = code.hold(apply("sub", to, from));
    const length = code.variable(load(array, LENGTH));
    const total = code.hold(apply("add", length, count));
    const isTooSmall = apply("gt_u", total, load(array, CAPACITY));
    code.when(apply("or", isShared(array), isTooSmall), () => reserve(unit, code, type, array, count));
    retainElements(unit, code, type, source, [from, to]);
    const addressOf = (of: Expr, index: Expr): Expr => plus(elementBase(unit, type.element, of, index), ARRAY.elements);
    code.call("copy", [
      addressOf(array, length),
      addressOf(source, from),
      apply("mul", count, i32(strideOf(unit, type))),
    ]);
    code.store(array, LENGTH, total);
    code.add({ op: "return", values: [array] });
  });
}

function truncateHelper(unit: Unit, type: ArrayType): string {
  return unit.helper("truncate", type, words(2, 1), (code, [array, length]) => {
    code.when(
      isUnique(array),
      () => {
        const tail = [length, load(array, LENGTH)] as const;
        forEachElement(unit, code, type, array, tail, (element, slots) => release(unit, code, element, slots));
        code.store(array, LENGTH, length);
      },
      () => copyStart(unit, code, type, array, length),
    );
    code.add({ op: "return", values: [array] });
  });
}
