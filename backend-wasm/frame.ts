/** The state of one IR function while it is translated: the slots that stand for each of its values. */
import type { Func, Instruction, Value } from "../ir/program.ts";
import type { Type } from "../ir/types.ts";
import type { Code } from "./code/code.ts";
import type { Expr, Place } from "./code/tree.ts";
import { retain } from "./memory/counts.ts";
import { check } from "./memory/objects.ts";
import type { Slots } from "./memory/variants.ts";
import { findSplitIndices } from "./operations/indices.ts";
import { Panics } from "./operations/panics.ts";
import type { Unit } from "./unit.ts";

export type InstructionOf<Op extends Instruction["op"]> = Extract<Instruction, { readonly op: Op }>;

export class Frame {
  readonly panics: Panics;
  /** For a slot that `field` loaded, where from. With the next two, this lets an update store only what changed. */
  readonly loadedFrom = new Map<Expr, { readonly cell: Expr; readonly place: Place }>();
  /** For a token's address, what was opened to get it. */
  readonly opened = new Map<Expr, { readonly cell: Expr; readonly type: Type; readonly variant: number }>();
  /** For an array with a hole, what was taken out and from where. */
  readonly holes = new Map<Expr, { readonly base: Expr; readonly element: Slots }>();
  readonly emptyLiterals = new Set<Value>();

  readonly splitIndices: ReturnType<typeof findSplitIndices>;

  private readonly slots: Slots[] = [];
  private readonly literals = new Set<Value>();

  constructor(
    readonly unit: Unit,
    readonly code: Code,
    readonly func: Func,
  ) {
    this.panics = new Panics(code);
    this.splitIndices = code.inline ? findSplitIndices(func) : new Map<Value, never>();
  }

  typeOf<T extends Type = Type>(value: Value): T {
    return this.func.valueTypes[value] as T;
  }

  define(value: Value, slots: Slots): void {
    this.slots[value] = slots;
  }

  /** Computes a value of one slot here. */
  compute(value: Value, expr: Expr): void {
    this.define(value, [this.code.hold(expr)]);
  }

  defineAll(values: readonly Value[], slots: Slots): void {
    const types = values.map((value) => this.typeOf(value));
    this.unit.layouts.split(types, slots).forEach((part, i) => this.define(values[i], part));
  }

  /** A static object. It is counted only when it is handed on, so a literal that is just read and dropped costs nothing. */
  defineLiteral(value: Value, address: Expr): void {
    this.define(value, [address]);
    this.literals.add(value);
  }

  isLiteral(value: Value): boolean {
    return this.literals.has(value);
  }

  borrow(value: Value): Slots {
    return this.slots[value];
  }

  consume(value: Value): Slots {
    if (this.isLiteral(value)) retain(this.unit, this.code, this.typeOf(value), this.slots[value]);
    return this.slots[value];
  }

  consumeAll(values: readonly Value[]): Expr[] {
    return values.flatMap((value) => this.consume(value));
  }

  scalar(value: Value): Expr {
    return this.slots[value][0];
  }

  /** A borrowed pointer that is about to be followed. */
  object(value: Value): Expr {
    check(this.unit, this.code, "live", this.typeOf(value), this.scalar(value));
    return this.scalar(value);
  }

  /** A consumed pointer that is about to be followed. */
  ownedObject(value: Value): Expr {
    this.consume(value);
    return this.object(value);
  }
}
