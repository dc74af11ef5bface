import type { ExprOf, Local } from "../../frontend/typed.ts";
import type { Value } from "../program.ts";
import type { ScalarType } from "../types.ts";
import { CHAR } from "../../frontend/types/type.ts";
import { newJoin, type Join } from "./emitter.ts";
import { lower, run } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { keepUntilHere } from "./keep-alive.ts";

const [LAST_BEFORE_SURROGATES, FIRST_AFTER_SURROGATES] = [0xd7ff, 0xe000];

export function lowerLoop(frame: Frame, expr: ExprOf<"loop" | "for-range" | "for-array">): void {
  const exit = newJoin();
  const pass = (): void => {
    const next = newJoin();
    frame.loops.set(expr.loop, { exit, next, kept: frame.kept.length });
    run(frame, expr.body);
    frame.goTo(next);
    frame.resume(next);
  };
  if (expr.kind === "loop") {
    const repeat = frame.startLoop(expr.loop.assigned);
    pass();
    keepUntilHere(frame);
    repeat();
  } else if (expr.kind === "for-range") {
    count(frame, expr, [lower(frame, expr.from), lower(frame, expr.to)], exit, (index) => {
      frame.set(expr.item, index);
      pass();
    });
  } else {
    const array = lower(frame, expr.array);
    count(frame, expr, [frame.int(0), frame.length(array)], exit, (index) => {
      frame.set(expr.item, frame.element(array, index));
      pass();
    });
  }
  frame.resume(exit);
}

/** An inclusive range tests before it steps, so that it can end at its type's greatest value. */
function count(
  frame: Frame,
  expr: ExprOf<"for-range" | "for-array">,
  [from, to]: readonly Value[],
  exit: Join,
  body: (index: Value) => void,
): void {
  const inclusive = expr.kind === "for-range" && expr.inclusive;
  const type = frame.typeOf(from) as ScalarType;
  const counter: Local = { ...expr.item, mode: "mutable" };
  frame.assign(counter, from);
  if (inclusive) frame.require(frame.binary("le", from, to), exit);
  const repeat = frame.startLoop([counter, ...expr.loop.assigned]);
  const index = frame.get(counter);
  if (!inclusive) frame.require(frame.binary("lt", index, to), exit);
  body(index);
  if (inclusive) frame.require(frame.binary("lt", index, to), exit);
  if (expr.kind === "for-range" && frame.concrete(expr.item.type) === CHAR) {
    const [gap, usual] = [newJoin(), newJoin()];
    frame.branch(frame.binary("eq", index, frame.constant(type, LAST_BEFORE_SURROGATES)), gap, usual);
    frame.resume(gap);
    frame.assign(counter, frame.constant(type, FIRST_AFTER_SURROGATES));
    repeat();
    frame.resume(usual);
  }
  frame.assign(counter, frame.binary("add", index, frame.constant(type, type.bits === 64 ? 1n : 1)));
  repeat();
}

export function lowerJump(frame: Frame, { kind, loop }: ExprOf<"break" | "continue">): void {
  const exits = frame.loops.get(loop);
  if (!exits) throw new Error(`\`${kind}\` outside its loop`);
  keepUntilHere(frame, exits.kept);
  frame.goTo(kind === "break" ? exits.exit : exits.next);
}
