/** Makes a value fit the type that is expected of it, by the few conversions that are implicit. */
import type { Span } from "../source.ts";
import type { Expr, ExprOf } from "../typed.ts";
import { sameType } from "../types/identity.ts";
import { quoted } from "../types/show.ts";
import { isNever, isUnit, resolve, UNIT, variablesIn, type Type } from "../types/type.ts";
import { fail, type Context, type Expected } from "./context.ts";
import { mismatchHint } from "./hints.ts";
import { tupled } from "./lambdas.ts";
import { requireBound, whenKnown } from "./obligations.ts";

export function convert(how: ExprOf<"convert">["how"], operand: Expr, type: Type): Expr {
  return { kind: "convert", how, operand, type, span: operand.span };
}

export function coerce(cx: Context, value: Expr, expected: Expected): Expr {
  const { inference } = cx;
  const wanted = inference.known(expected.type);
  const actual = resolve(value.type);
  if (isNever(actual)) {
    if (wanted.kind === "variable") inference.mayDiverge(wanted);
    return isNever(wanted) ? value : convert("never", value, wanted);
  }
  if (
    actual.kind === "variable" &&
    !actual.number &&
    value.kind === "invalid" &&
    (wanted.kind === "dyn" || wanted.kind === "union")
  ) {
    return whenKnown(cx, value, value.span, () => coerce(cx, value, expected));
  }
  if (inference.unify(actual, wanted)) return value;
  if (wanted.kind === "dyn") {
    requireBound(
      cx,
      { trait: wanted.trait, self: actual, args: wanted.args },
      value.span,
      `conversion to ${quoted(wanted)}`,
    );
    return convert("dyn", value, wanted);
  }
  if (wanted.kind === "union") {
    const fits =
      actual.kind === "union"
        ? actual.members.every((member) => wanted.members.some((other) => sameType(member, other)))
        : chooseMember(cx, wanted.members, actual) >= 0;
    if (fits) return convert("widen", value, wanted);
  }
  if (
    wanted.kind === "tuple" &&
    actual.kind === "tuple" &&
    !wanted.names &&
    inference.unifyAll(actual.elements, wanted.elements)
  ) {
    return convert("repack", value, wanted);
  }
  const adapted = actual.kind === "function" && wanted.kind === "function" && tupled(cx, value, actual, wanted);
  return adapted || mismatch(cx, value.span, actual, expected);
}

/** For a value that nothing is expected of: `???`, and whatever else never ends, takes the type that its uses ask for. */
export function asAnyType(cx: Context, value: Expr): Expr {
  return isNever(value.type) ? coerce(cx, value, { type: { kind: "variable" } }) : value;
}

export function acceptsUnit({ inference }: Context, unresolved: Type): boolean {
  const type = resolve(unresolved);
  return type.kind === "union" ? type.members.some(isUnit) : inference.canUnify(type, UNIT);
}

/** The index of the member of a union that `type` is, or becomes; -1 if there is not exactly one. */
export function chooseMember({ inference }: Context, members: readonly Type[], type: Type): number {
  const fitting = (): Type[] => members.filter((member) => inference.canUnify(member, type));
  if (fitting().length > 1) for (const variable of variablesIn([type])) inference.fixNumber(variable);
  const [member, another] = fitting();
  return member && !another && inference.unify(member, type) ? members.indexOf(member) : -1;
}

/** Requires two types to be equal, with no conversion. */
export function expectType(cx: Context, span: Span, actual: Type, expected: Expected): boolean {
  if (cx.inference.unify(actual, expected.type)) return true;
  mismatch(cx, span, actual, expected);
  return false;
}

function mismatch(cx: Context, span: Span, actual: Type, { type, because }: Expected): Expr {
  const [wanted, found] = [describe(type), describe(actual)];
  const hint =
    wanted === found
      ? "these are two different types with the same name"
      : mismatchHint(cx, resolve(actual), resolve(type));
  return fail(cx, "type-mismatch", span, `expected ${wanted}, but this is ${found}`, {
    labels: because && [because],
    hint,
  });
}

export function describe(unresolved: Type): string {
  const type = resolve(unresolved);
  if (type.kind !== "variable" || !type.number) return quoted(type);
  return type.number === "integer" ? "an integer" : "a float";
}
