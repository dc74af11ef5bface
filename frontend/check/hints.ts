/** Advice for the mistakes that newcomers make, beside the errors that they cause. */
import { isLibrary } from "../names/declarations.ts";
import { isKnown, knownTrait } from "../names/well-known.ts";
import { implIndex } from "../traits/impls.ts";
import type { Expr } from "../typed.ts";
import { sameType } from "../types/identity.ts";
import { showType } from "../types/show.ts";
import {
  arrayElement,
  BOOL,
  CHAR,
  I32,
  isUnit,
  numberFamily,
  resolve,
  STR,
  U8,
  variablesIn,
  type Type,
} from "../types/type.ts";
import type { Context } from "./context.ts";
import { fieldIndex, visibleFields } from "./fields.ts";
import { hasMethod } from "./method-calls.ts";

const UNWRAP = "unwrap it first, with `?`, `match` or `unwrap_or(…)`";

function wrapped(type: Type): Type | undefined {
  return type.kind === "nominal" && (isKnown(type.decl, "Option") || isKnown(type.decl, "Result"))
    ? type.args[0]
    : undefined;
}

export function mismatchHint(cx: Context, actual: Type, wanted: Type): string | undefined {
  const { inference } = cx;
  const holds = (outer: Type, inner: Type): boolean =>
    wrapped(outer) !== undefined && inference.canUnify(wrapped(outer) ?? inner, inner);
  if (numberFamily(actual) && numberFamily(wanted)) {
    if (actual.kind === "variable" && actual.number === "integer") return "write the literal as a float: `1.0`";
    if (wanted.kind === "variable") return "the literal that gave the other its type may need a `.0`, or a suffix";
    return `numbers never convert by themselves: write \`as ${showType(wanted)}\``;
  }
  if (holds(wanted, actual))
    return `wrap it: \`${wanted.kind === "nominal" && isKnown(wanted.decl, "Option") ? "Some" : "Ok"}(…)\``;
  if (holds(actual, wanted)) return UNWRAP;
  if (wanted === BOOL && numberFamily(actual)) return "compare it: `!= 0`";
  if (wanted === BOOL && actual.kind !== "variable") {
    const test = ["is_empty", "is_some", "is_ok"].find((name) => hasMethod(cx, actual, name));
    if (test) return `nothing counts as true or false by itself; ask \`.${test}()\``;
  }
  if (wanted === U8 && actual === CHAR) return "a byte is written `b'a'`; for characters, use `.chars()`";
  if (wanted === STR && actual.kind === "primitive") return 'to make text of it, write `f"{…}"` or `.show()`';
  if (wanted === I32 && actual.kind === "nominal" && actual.decl.module.inPrelude && actual.decl.name === "Range")
    return "for a part of an array or a `str`, write `.slice(from, to)`";
  if (actual.kind === "function" && inference.canUnify(actual.result, wanted)) return "call it, with `(…)`";
  const element = arrayElement(wanted);
  if (element && isUnit(actual))
    return "a verb such as `sort` changes in place and gives `()`; a participle such as `sorted` gives a new value";
  if (
    element &&
    actual.kind === "nominal" &&
    cx.solver.mayHold({ trait: knownTrait(cx.world, "Iterator"), self: actual, args: [element] })
  ) {
    return "collect the iterator: `.to_array()`";
  }
  const isInside = (part: Type, whole: Type): boolean => variablesIn([whole]).some((variable) => variable === part);
  return isInside(actual, wanted) || isInside(wanted, actual)
    ? "a type cannot contain itself; declare a record or an enum"
    : undefined;
}

const OPERATOR_TRAITS = new Map([
  ["+", "Add"],
  ["-", "Sub"],
  ["*", "Mul"],
  ["/", "Div"],
  ["%", "Rem"],
]);

export function operatorHint(cx: Context, type: Type, operator: string): string | undefined {
  const trait = OPERATOR_TRAITS.get(operator);
  if (type.kind === "param") return trait && `add a bound: \`${type.name}: ${trait}\``;
  if (wrapped(type)) return UNWRAP;
  if (numberFamily(type)) return operator === "**" || operator === "^" ? "for a power, write `x.pow(n)`" : undefined;
  if (operator === "+" && hasMethod(cx, type, "++")) return "join them with `++`";
  if (operator === "*" && type === STR) return "write `text.repeat(n)`";
  return `declare it in an impl: \`infix ${operator}(self, other: …)\``;
}

/** For a field or method that only the content of an `Option` or a `Result` has. */
export function contentHint(cx: Context, type: Type, name: string): string | undefined {
  const content = resolve(wrapped(type) ?? type);
  const isThere =
    content !== type &&
    content.kind !== "variable" &&
    (fieldIndex(visibleFields(cx, content), name) >= 0 || hasMethod(cx, content, name));
  return isThere ? UNWRAP : undefined;
}

const ADAPTERS = new Set("map filter flat_map flatten take drop take_while drop_while zip enumerate".split(" "));

/** For a member that a collection lacks, but that Rust's or JavaScript's would have. */
export function collectionHint(cx: Context, type: Type, name: string): string | undefined {
  if (ADAPTERS.has(name) && hasMethod(cx, type, "iter")) return `its iterator has that: \`.iter().${name}(…)\``;
  if (name !== "new" || type.kind !== "nominal") return undefined;
  if (hasMethod(cx, type, "of")) return `write \`${type.decl.name}.of()\` for an empty one`;
  return arrayElement(type)
    ? "an empty array is `[]`"
    : isKnown(type.decl, "Map")
      ? "an empty map is `[:]`"
      : undefined;
}

export function unknownValueHint(cx: Context, name: string): string | undefined {
  const self = cx.scope.self && resolve(cx.scope.self);
  if (name === "self")
    return self
      ? "a method takes `self` as its first parameter"
      : "`self` exists only in the methods of an `impl` or a `trait`";
  if (self && self.kind !== "error" && (fieldIndex(visibleFields(cx, self), name) >= 0 || hasMethod(cx, self, name)))
    return `write \`self.${name}\``;
  const isMethod = implIndex(cx.world)
    .members.get(name)
    ?.near({ kind: "variable" })
    .some(({ decl }) => decl.module.inPrelude && decl.kind === "function" && decl.syntax.visibility !== "private");
  return isMethod ? `\`${name}\` is a method: write \`value.${name}(…)\`` : undefined;
}

/** Why dropping this value is likely a mistake, if it is. */
export function droppedValueProblem(value: Expr): { message: string; hint: string } | undefined {
  const type = resolve(value.type);
  if (type.kind === "nominal" && isKnown(type.decl, "Result")) {
    return {
      message: "this `Result` may be an `Err`, and nothing looks at it",
      hint: "handle it, pass it on with `?`, or write `let _ = …`",
    };
  }
  if (
    ["integer", "float", "string", "local", "field", "arithmetic", "compare"].includes(value.kind) &&
    !isUnit(type) &&
    type.kind !== "error"
  ) {
    const hint =
      value.kind === "compare" && value.operator === "=="
        ? "to assign, write `=`"
        : "to return it, give the function a result type with `->`";
    return { message: "this value is computed, and then dropped", hint };
  }
  if (value.kind !== "call" || !isLibrary(value.decl.module) || value.decl.owner?.kind !== "impl") return undefined;
  const args = value.args.flatMap((arg) => ("value" in arg ? arg : []));
  const onlyComputes =
    args.every((arg) => !arg.mut && resolve(arg.value.type).kind !== "function") &&
    args.length > 0 &&
    sameType(args[0].value.type, type);
  return onlyComputes
    ? {
        message: `\`${value.decl.name}\` gives a new value, which is dropped here`,
        hint: "it changes nothing in place, so keep its result",
      }
    : undefined;
}
