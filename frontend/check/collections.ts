/** Tuple, array and map literals. */
import { labelAt, type TypeDecl } from "../names/declarations.ts";
import { knownType } from "../names/well-known.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr } from "../typed.ts";
import { tupleNames } from "../types/annotations.ts";
import { arrayElement, nominal, resolve, tupleOf, type Type } from "../types/type.ts";
import { callKnown } from "./calls.ts";
import { asAnyType, coerce } from "./coerce.ts";
import { construct, type Context, type Expected } from "./context.ts";
import { check, infer } from "./expressions.ts";
import { callMethod, hasMethod } from "./method-calls.ts";

/** The expected type, or the one member of an expected union, that passes `test`. */
export function expectedLike<Found extends Type>(
  cx: Context,
  expected: Expected | undefined,
  test: (type: Type) => type is Found,
): Found | undefined {
  const type = expected && cx.inference.known(expected.type);
  const found = (type?.kind === "union" ? type.members : type ? [type] : []).filter(test);
  return found.length === 1 ? found[0] : undefined;
}

export function inferTuple(cx: Context, tuple: ast.ExprOf<"tuple">, expected?: Expected): Expr {
  const hint = expectedLike(
    cx,
    expected,
    (type): type is Extract<Type, { kind: "tuple" }> =>
      type.kind === "tuple" && type.elements.length === tuple.elements.length,
  );
  const names = tupleNames(cx.scope, tuple.elements, tuple);
  // Named fields may come in any order when the expected type says where they go.
  const order =
    names?.every((name) => hint?.names?.includes(name)) && new Set(names).size === names.length ? hint?.names : names;
  const args = tuple.elements.map(({ name, value }, index) => {
    const position = name && order && order !== names ? order.indexOf(name.text) : index;
    return {
      position,
      mut: false,
      value: hint ? check(cx, value, { ...expected, type: hint.elements[position] }) : asAnyType(cx, infer(cx, value)),
    };
  });
  const elements = args.toSorted((a, b) => a.position - b.position).map(({ value }) => value.type);
  const type: Type = { kind: "tuple", elements, names: order };
  for (const [at, { name }] of tuple.elements.entries())
    if (name)
      cx.world.observer?.resolved(cx.module, name, {
        kind: "field",
        owner: type,
        variant: 0,
        index: args[at].position,
      });
  return { kind: "construct", variant: 0, args, type, span: tuple };
}

/** What each part of a literal must be: as the expected type says, or else as the first one is. */
function expectedParts(
  cx: Context,
  decl: TypeDecl,
  firsts: readonly (Span | undefined)[],
  span: Span,
  expected?: Expected,
): Expected[] {
  if (expected && resolve(expected.type).kind === "error") return firsts.map(() => expected);
  const hint = expectedLike(
    cx,
    expected,
    (type): type is Extract<Type, { kind: "nominal" }> => type.kind === "nominal" && type.decl === decl,
  );
  return firsts.map((first, index) =>
    hint
      ? { ...expected, type: hint.args[index] }
      : {
          type: cx.inference.fresh(span, "what this holds"),
          because: first && labelAt(cx.module, first, "the first one has that type"),
        },
  );
}

export function inferArray(cx: Context, array: ast.ExprOf<"array">, expected?: Expected): Expr {
  const decl = knownType(cx.world, "Array");
  const [element] = expectedParts(cx, decl, [array.elements[0]?.value], array, expected);
  const type = nominal(decl, element.type);
  const elements = array.elements.map(({ spread, value }) => ({
    spread,
    value: spread ? checkSpread(cx, infer(cx, value, { type }), { type }) : check(cx, value, element),
  }));
  return { kind: "array", elements, type, span: array };
}

/** `...` takes an array, or any other sequence. */
export function checkSpread(cx: Context, value: Expr, expected: Expected): Expr {
  const type = cx.inference.known(value.type);
  const { span } = value;
  const isOther = type.kind !== "variable" && !arrayElement(type) && hasMethod(cx, type, "to_array");
  const name = { text: "to_array", start: span.start, end: span.end };
  return coerce(cx, isOther ? callMethod(cx, { receiver: value, name, actuals: [], span }) : value, expected);
}

export function inferMap(cx: Context, map: ast.ExprOf<"map">, expected?: Expected): Expr {
  const [key, value] = expectedParts(
    cx,
    knownType(cx.world, "Map"),
    [map.entries[0]?.key, map.entries[0]?.value],
    map,
    expected,
  );
  const pair = tupleOf([key.type, value.type]);
  const elements = map.entries.map((entry) => ({
    spread: false,
    value: construct(pair, 0, [check(cx, entry.key, key), check(cx, entry.value, value)], entry.key),
  }));
  const entries: Expr = { kind: "array", elements, type: nominal(knownType(cx.world, "Array"), pair), span: map };
  return callKnown(cx, "map_from_entries", [entries], map, "the key of a map");
}
