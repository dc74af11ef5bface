/** Lowers an expression to the value that it gives. */
import { isNever } from "../../frontend/types/type.ts";
import type { Expr, ExprOf } from "../../frontend/typed.ts";
import type { Value } from "../program.ts";
import { evaluateArguments, lowerCall } from "./calls.ts";
import { lowerConstant } from "./constants.ts";
import { lowerBranching, lowerInto } from "./control.ts";
import { toDyn } from "./dyn.ts";
import { newJoin } from "./emitter.ts";
import type { Frame } from "./frame.ts";
import { constantOf, lowerArray, lowerConcat } from "./literals.ts";
import { lowerJump, lowerLoop } from "./loops.ts";
import { lowerArithmetic, lowerComparison } from "./operators.ts";
import { lowerAssignment, readStep } from "./places.ts";
import { innerInstance } from "./routines.ts";
import type { Concrete } from "./types.ts";

export function lower(frame: Frame, expr: Expr): Value {
  const outer = frame.moveTo(expr);
  const value = frame.reachable ? lowerReachable(frame, expr) : undefined;
  frame.at = outer;
  if (isNever(frame.concrete(expr.type))) frame.leave({ op: "unreachable" });
  if (!frame.reachable) return frame.nothing(frame.irType(expr.type));
  return value ?? frame.unit();
}

/** For an expression whose value is not needed. */
export function run(frame: Frame, expr: Expr): void {
  const outer = frame.moveTo(expr);
  if (frame.reachable) lowerReachable(frame, expr);
  frame.at = outer;
  if (isNever(frame.concrete(expr.type))) frame.leave({ op: "unreachable" });
}

/** Gives nothing for `()`. */
function lowerReachable(frame: Frame, expr: Expr): Value | void {
  switch (expr.kind) {
    case "integer":
    case "float":
      return frame.constant(frame.irType(expr.type), constantOf(expr));
    case "string":
      return frame.text(expr.value);
    case "concat":
      return lowerConcat(frame, expr);
    case "array":
      return lowerArray(frame, expr);
    case "construct": {
      const type = frame.concrete(expr.type);
      const { values } = evaluateArguments(
        frame,
        expr.args,
        type.kind === "nominal" ? (type.args as Concrete[]) : [],
        expr.span,
      );
      return frame.make(frame.irType(type), expr.variant, values);
    }
    case "local":
      return frame.get(expr.local);
    case "constant":
      return lowerConstant(frame, expr);
    case "field":
      return frame.field(lower(frame, expr.target), 0, expr.index);
    case "element":
    case "keyed":
      return readStep(frame, lower(frame, expr.target), expr, lower(frame, expr.index));
    case "call":
    case "invoke":
      return lowerCall(frame, expr, false);
    case "lambda": {
      const { callee, captured } = innerInstance(frame, expr.routine, expr.span);
      return frame.emit({ op: "closure", callee }, captured, frame.irType(expr.type));
    }
    case "arithmetic":
      return lowerArithmetic(frame, expr);
    case "unary":
      return frame.emit(
        { op: "unary", operator: expr.operator === "-" ? "neg" : "not" },
        [lower(frame, expr.operand)],
        frame.irType(expr.type),
      );
    case "compare":
      return lowerComparison(frame, expr);
    case "convert":
      return lowerConversion(frame, expr);
    case "assign":
    case "update":
    case "logical-assign":
      return lowerAssignment(frame, expr);
    case "logical":
    case "block":
    case "if":
    case "match":
      return lowerBranching(frame, expr);
    case "loop":
    case "for-range":
    case "for-array":
      return lowerLoop(frame, expr);
    case "break":
    case "continue":
      return lowerJump(frame, expr);
    case "return":
      return lowerInto(frame, expr.value, "return");
    case "invalid":
      throw new Error("an expression with errors reached lowering");
  }
}

function lowerConversion(frame: Frame, { how, operand, type: target }: ExprOf<"convert">): Value | void {
  if (how === "discard" || how === "never") return run(frame, operand);
  const value = lower(frame, operand);
  const [from, to] = [frame.concrete(operand.type), frame.concrete(target)];
  const type = frame.irType(to);
  if (!frame.reachable || from === to) return value;
  if (how === "number") return frame.convert(value, type);
  if (how === "repack") return frame.typeOf(value) === type ? value : frame.make(type, 0, frame.fields(value));
  if (how === "dyn") return toDyn(frame, value, from, to);

  const members = to.kind === "union" ? to.members : [];
  if (from.kind !== "union") return frame.make(type, members.indexOf(from), [value]);
  const done = newJoin();
  frame.forEachVariant(value, (variant) =>
    frame.goTo(done, [frame.make(type, members.indexOf(from.members[variant]), frame.fields(value, variant))]),
  );
  return frame.resume(done, [type])[0];
}
