/** Blocks and branches. Their branches hand their value straight to where it is wanted, so tail calls stay tail calls. */
import type { Expr, ExprOf, Statement } from "../../frontend/typed.ts";
import type { Value } from "../program.ts";
import { SCALARS } from "../types.ts";
import { canBeTailCall, evaluateArguments, lowerCall } from "./calls.ts";
import { newJoin, type Join } from "./emitter.ts";
import { lower, run } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { keepIfNeeded, rejectKeptTailCall, keepUntilHere } from "./keep-alive.ts";
import { lowerCases } from "./matches.ts";
import { hasValue } from "./types.ts";

/** A value of type `()` is not passed along. A function builds what is to be returned around the value, and returns it. */
type Destination = "return" | Join | ((values: readonly Value[]) => void);

export function lowerBranching(frame: Frame, expr: Expr): Value | undefined {
  const done = newJoin();
  lowerInto(frame, expr, done);
  return frame.resume(done)[0];
}

function deliver(frame: Frame, values: readonly Value[], destination: Destination): void {
  if (typeof destination === "function") return frame.reachable ? destination(values) : undefined;
  if (destination !== "return") return frame.goTo(destination, values);
  keepUntilHere(frame);
  const changed = frame.routine.params.filter(({ mode }) => mode === "inout").map((param) => frame.get(param));
  frame.leave({ op: "return" }, [...values, ...changed]);
}

/** Leaves the frame's position at `expr`, or inside it. */
export function lowerInto(frame: Frame, expr: Expr, destination: Destination): void {
  if (!frame.reachable) return;
  frame.moveTo(expr);
  switch (expr.kind) {
    case "block":
      return lowerBlock(frame, expr, destination);
    case "if":
    case "logical": {
      const [yes, no] = [newJoin(), newJoin()];
      branchOn(frame, expr.kind === "if" ? expr.condition : expr.left, yes, no);
      for (const [join, outcome] of [
        [yes, true],
        [no, false],
      ] as const) {
        frame.resume(join);
        if (expr.kind === "if") lowerInto(frame, outcome ? expr.then : expr.otherwise, destination);
        else if (outcome === (expr.operator === "&&")) lowerInto(frame, expr.right, destination);
        else deliver(frame, [frame.constant(SCALARS.bool, Number(outcome))], destination);
      }
      return;
    }
    case "match":
      return lowerCases(frame, lower(frame, expr.subject), expr.cases, (arm) =>
        lowerInto(frame, expr.bodies[arm], destination),
      );
    case "call":
    case "invoke":
      if (destination !== "return" || !canBeTailCall(frame, expr)) break;
      if (frame.kept.length === 0) return void lowerCall(frame, expr, true);
      rejectKeptTailCall(frame, expr);
      break;
    case "construct":
      if (typeof destination !== "object" && lowerTailConstructor(frame, expr, destination)) return;
      break;
    case "convert":
      // Once specialised, what is dropped may turn out to be `()` already.
      if (frame.concrete(expr.operand.type) === frame.concrete(expr.type))
        return lowerInto(frame, expr.operand, destination);
  }
  if (hasValue(frame.concrete(expr.type))) return deliver(frame, [lower(frame, expr)], destination);
  run(frame, expr);
  deliver(frame, [], destination);
}

/** Builds the value in each branch of its last field, so that `tail-constructors` finds a self-call there. */
function lowerTailConstructor(frame: Frame, expr: ExprOf<"construct">, destination: Destination): boolean {
  const last = expr.args.at(-1);
  if (!last || !("value" in last) || !["if", "match", "block", "construct"].includes(last.value.kind)) return false;
  const { values } = evaluateArguments(frame, expr.args.slice(0, -1), [], expr.span);
  lowerInto(frame, last.value, ([value]) => {
    values[last.position] = value ?? frame.unit();
    deliver(frame, [frame.make(frame.irType(expr.type), expr.variant, [...values])], destination);
  });
  return true;
}

/** Goes to `yes` or `no` without making a `bool` of `&&`, `||` and `!`. */
export function branchOn(frame: Frame, condition: Expr, yes: Join, no: Join): void {
  frame.moveTo(condition);
  if (condition.kind === "unary") return branchOn(frame, condition.operand, no, yes);
  if (condition.kind !== "logical") return frame.branch(lower(frame, condition), yes, no);
  const undecided = newJoin();
  if (condition.operator === "&&") branchOn(frame, condition.left, undecided, no);
  else branchOn(frame, condition.left, yes, undecided);
  frame.resume(undecided);
  branchOn(frame, condition.right, yes, no);
}

function lowerBlock(frame: Frame, { statements, result }: ExprOf<"block">, destination: Destination): void {
  const keptBefore = frame.kept.length;
  for (const statement of statements) if (frame.reachable) lowerStatement(frame, statement);
  if (frame.kept.length === keptBefore || destination === "return") {
    lowerInto(frame, result, destination);
  } else {
    const done = newJoin();
    lowerInto(frame, result, done);
    const values = frame.resume(done);
    keepUntilHere(frame, keptBefore);
    deliver(frame, values, destination);
  }
  frame.kept.length = keptBefore;
}

function lowerStatement(frame: Frame, statement: Statement): void {
  switch (statement.kind) {
    case "functions":
      return;
    case "let":
      frame.blame(statement.local.span);
      if (statement.value) frame.set(statement.local, lower(frame, statement.value));
      return keepIfNeeded(frame, statement.local);
    case "destructure": {
      const { value, cases, otherwise } = statement;
      const matched = newJoin();
      frame.moveTo(value);
      lowerCases(frame, lower(frame, value), cases, (arm) =>
        arm > 0 && otherwise ? run(frame, otherwise) : frame.goTo(matched),
      );
      frame.resume(matched);
      return statement.isLet ? cases.arms[0].bindings.forEach((local) => keepIfNeeded(frame, local)) : undefined;
    }
    default:
      return run(frame, statement);
  }
}
