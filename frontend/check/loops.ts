/** Loops, and the jumps that leave them. */
import { bindingKey } from "../macros/documents.ts";
import { isKnown, knownMethod, knownTrait } from "../names/well-known.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr, Local, Statement } from "../typed.ts";
import { arrayElement, CHAR, NEVER, numberFamily, resolve, STR, UNIT, type Type } from "../types/type.ts";
import { suggest } from "../wording.ts";
import { checked } from "./arguments.ts";
import { bindIrrefutable } from "./blocks.ts";
import { conditional, matchTwoWays } from "./branches.ts";
import { apply, functionCallable } from "./calls.ts";
import { describe } from "./coerce.ts";
import { changed, fail, invalid, nested, readLocal, temporary, type Context, type LoopScope } from "./context.ts";
import { checkResult, infer } from "./expressions.ts";
import { callMethod, hasMethod } from "./method-calls.ts";
import { whenKnown } from "./obligations.ts";

function enterLoop(cx: Context, label?: ast.Name): { inner: Context; scope: LoopScope } {
  if (label) cx.world.observer?.resolved(cx.module, label, { kind: "label", declared: label });
  const scope: LoopScope = {
    loop: { assigned: new Set() },
    label,
    routine: cx.routine,
    outer: cx.loops,
    state: "open",
  };
  return { inner: changed(nested(cx), { loops: scope }), scope };
}

export function inferLoop(cx: Context, expr: ast.ExprOf<"while" | "loop">): Expr {
  const { inner, scope: own } = enterLoop(cx, expr.label);
  const { loop } = own;
  const wanted = { type: UNIT };
  const pass = (scope: Context): Expr => checkResult(scope, expr.body, wanted);
  if (expr.kind === "while" && (expr.pattern || expr.condition.kind !== "bool" || !expr.condition.value)) {
    const body = conditional(inner, expr, expr, wanted, pass, () => ({ kind: "break", loop, type: NEVER, span: expr }));
    return { kind: "loop", loop, body, type: UNIT, span: expr };
  }
  const body = pass(inner);
  cx.inference.settle();
  if (own.state === "open") own.state = "endless";
  return { kind: "loop", loop, body, type: own.state === "endless" ? NEVER : UNIT, span: expr };
}

export function inferJump(cx: Context, expr: ast.ExprOf<"break" | "continue">): Expr {
  const scopes: LoopScope[] = [];
  for (let scope = cx.loops; scope; scope = scope.outer) scopes.push(scope);
  const { label } = expr;
  const target = scopes.find((scope) => !label || (scope.label && bindingKey(scope.label) === bindingKey(label)));
  if (label && target?.label) cx.world.observer?.resolved(cx.module, label, { kind: "label", declared: target.label });
  if (!target && label) {
    return fail(cx, "unknown-name", label, `no loop around this has the label \`${label.text}\``, {
      hint: suggest(
        label.text,
        scopes.flatMap((scope) => (scope.label ? bindingKey(scope.label) : [])),
      ),
    });
  }
  if (!target) return fail(cx, "misplaced", expr, `\`${expr.kind}\` must be inside a loop`);
  if (target.routine !== cx.routine) {
    return fail(
      cx,
      "misplaced",
      expr,
      `\`${expr.kind}\` cannot leave ${typeof cx.exit === "string" ? cx.exit : "a function"} for the loop around it`,
    );
  }
  if (expr.kind === "break" && target.state === "endless") {
    return fail(cx, "cannot-infer", expr, "this `break` depends on a type that is only known after its loop", {
      hint: "annotate the variables that the loop uses",
    });
  }
  if (expr.kind === "break") target.state = "broken";
  return { kind: expr.kind, loop: target.loop, type: NEVER, span: expr };
}

/** Arrays and literal ranges get loops of their own, so that even a dev build runs them without an iterator. */
export function inferFor(cx: Context, span: ast.ExprOf<"for">): Expr {
  const source = infer(cx, span.source);
  return whenKnown(cx, source, span, (type) => {
    const { inner, scope: own } = enterLoop(cx, span.label);
    const { loop } = own;
    const pass = (item: Local): Expr => {
      const statements: Statement[] = [];
      const scope = bindIrrefutable(inner, span.pattern, readLocal(inner, item, span.source), statements, "`for`");
      return {
        kind: "block",
        statements,
        result: checkResult(scope, span.body, { type: UNIT }),
        type: UNIT,
        span: span.body,
      };
    };
    const itemOf = (itemType: Type): Local => temporary(cx, itemType, span.pattern);

    const element = type.kind === "error" ? type : arrayElement(type);
    if (element) {
      const item = itemOf(element);
      return { kind: "for-array", loop, item, array: source, body: pass(item), type: UNIT, span };
    }
    const [from, to] =
      source.kind === "call" && span.source.kind === "binary"
        ? source.args.flatMap((arg) => ("value" in arg ? arg.value : []))
        : [];
    const operator = span.source.kind === "binary" ? span.source.operator.text : "";
    if (
      (operator === ".." || operator === "..=") &&
      from &&
      (numberFamily(from.type) === "integer" || resolve(from.type) === CHAR)
    ) {
      const item = itemOf(from.type);
      return {
        kind: "for-range",
        loop,
        item,
        from,
        to,
        inclusive: operator === "..=",
        body: pass(item),
        type: UNIT,
        span,
      };
    }

    const iterator = iteratorOf(cx, source, type);
    const state = temporary(cx, iterator.type, span.source, "mutable");
    const next = functionCallable(inner, knownMethod(cx.world, "Iterator", "next"), span.source);
    const step = apply(
      inner,
      next,
      [{ mut: true, ...checked(readLocal(inner, state, span.source)) }],
      span.source,
      undefined,
      "`for`",
    );
    const option = resolve(step.type);
    if (option.kind !== "nominal" || !isKnown(option.decl, "Option")) return invalid(cx, span);
    const body = matchTwoWays(inner, step, option, pass, () => ({ kind: "break", loop, type: NEVER, span }), UNIT);
    return {
      kind: "block",
      statements: [{ kind: "let", local: state, value: iterator }],
      result: { kind: "loop", loop, body, type: UNIT, span },
      type: UNIT,
      span,
    };
  });
}

function iteratorOf(cx: Context, source: Expr, type: Type): Expr {
  if (cx.solver.mayHold({ trait: knownTrait(cx.world, "Iterator"), self: type, args: [{ kind: "variable" }] }))
    return source;
  const { span } = source;
  if (hasMethod(cx, type, "iter"))
    return callMethod(cx, {
      receiver: source,
      name: { text: "iter", start: span.start, end: span.end },
      actuals: [],
      span,
    });
  const hint =
    type === STR
      ? "write `.chars()` or `.bytes()`"
      : numberFamily(type)
        ? "to count, write a range: `0..n`"
        : undefined;
  return fail(
    cx,
    "missing-impl",
    span,
    `\`for\` needs an \`Iterator\`, or a value with an \`iter()\` method, but this is ${describe(type)}`,
    { hint },
  );
}
