/** Trait bounds that a body relies on, and work that must wait for a type. */
import { isUnfinished } from "../macros/failures.ts";
import type { Explanation } from "../names/declarations.ts";
import type { Span } from "../source.ts";
import { describeFailure } from "../traits/failures.ts";
import type { Expr } from "../typed.ts";
import { quoted, showTrait } from "../types/show.ts";
import { resolve, variablesIn, type Bound, type Type, type Variable } from "../types/type.ts";
import { coerce } from "./coerce.ts";
import { fail, invalid, type Context } from "./context.ts";

/** `reason` completes "… needs it". */
export function requireBound(
  cx: Context,
  goal: Bound,
  span: Span,
  reason: string,
  more?: Explanation,
  root = goal,
): void {
  const verdict = cx.solver.prove(goal);
  // Impls that tie are reported where they are declared.
  if (verdict.kind === "holds" || verdict.kind === "ambiguous") return;
  if (verdict.kind !== "waits") {
    if (isUnfinished(verdict.cause.self)) return void invalid(cx, span);
    const { code, message, hint } = describeFailure(root, verdict, reason);
    fail(cx, code, span, message, { hint, ...more });
    return;
  }
  for (const rest of verdict.goals) {
    const what = `which impl of \`${showTrait(rest)}\` to use for ${quoted(rest.self)}`;
    cx.inference.wait(
      variablesIn([rest.self, ...rest.args]),
      { span, what },
      () => requireBound(cx, rest, span, reason, more, root),
      rest.args.length > 0,
    );
  }
}

/** The variable that hides a type's outermost shape, if any. An undecided number has shape enough. */
function blocker(cx: Context, type: Type): Variable | undefined {
  const found = cx.inference.known(type);
  const head = found.kind === "applied" ? resolve(found.head) : found;
  return head.kind === "variable" && !head.number ? head : undefined;
}

/** Builds an expression from the shape of `subject`'s type, now or as soon as that is known. */
export function whenKnown(
  cx: Context,
  subject: Pick<Expr, "type" | "span">,
  span: Span,
  build: (type: Type) => Expr,
): Expr {
  const variable = blocker(cx, subject.type);
  if (!variable) return build(resolve(subject.type));
  return putOff(cx, [variable], subject.span, span, () => whenKnown(cx, subject, span, build));
}

/** Each placeholder that is still empty, with those that turned out to stand for it. */
const standIns = new WeakMap<Expr, Expr[]>();

/** A placeholder that turns into what `build` gives, once any of `variables` is solved. */
export function putOff(cx: Context, variables: readonly Variable[], blame: Span, span: Span, build: () => Expr): Expr {
  const placeholder: Expr = { kind: "invalid", type: { kind: "variable" }, span };
  standIns.set(placeholder, []);
  cx.inference.wait(variables, { span: blame, what: "the type of this" }, () =>
    fill(placeholder, coerce(cx, build(), { type: placeholder.type })),
  );
  return placeholder;
}

/** The one change ever made to a typed node, whose parent already holds it. The value may have been put off in turn. */
function fill(placeholder: Expr, value: Expr): void {
  const waiting = standIns.get(value);
  if (waiting) return void waiting.push(placeholder);
  const others = standIns.get(placeholder) ?? [];
  standIns.delete(placeholder);
  Object.assign(placeholder, value);
  for (const other of others) fill(other, value);
}
