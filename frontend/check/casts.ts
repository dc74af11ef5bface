/** `value as Type`. */
import { seesInside } from "../names/declarations.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr } from "../typed.ts";
import { resolveType } from "../types/annotations.ts";
import { quoted } from "../types/show.ts";
import { caseOf } from "../types/signatures.ts";
import { BOOL, CHAR, numberFamily, resolve, STR, tupleOf, U8, type Type } from "../types/type.ts";
import { coerce, convert, describe } from "./coerce.ts";
import { construct, fail, type Context } from "./context.ts";
import { infer, isBranching } from "./expressions.ts";
import { fieldAt, visibleFields } from "./fields.ts";
import { whenKnown } from "./obligations.ts";

/** What an opaque alias stands for, where this module may know it. */
function underlying(cx: Context, type: Type): Type | undefined {
  const isOpen = type.kind === "nominal" && type.decl.syntax.kind === "alias" && seesInside(cx.module, type.decl);
  return isOpen ? caseOf(type, 0).fields[0].type : undefined;
}

function asTuple(cx: Context, type: Type): Type | undefined {
  const fields = type.kind === "nominal" ? visibleFields(cx, type) : [];
  return fields.length > 0 ? tupleOf(fields.map((field) => field.type)) : undefined;
}

export function inferCast(cx: Context, cast: ast.ExprOf<"cast">): Expr {
  const target = resolve(resolveType(cx.scope, cast.type));
  const isScalar = numberFamily(target) !== undefined || target === CHAR;
  const inside = underlying(cx, target);
  const onlyAsserts = target.kind === "dyn" || target.kind === "union";
  const hint =
    isScalar || (isBranching(cast.operand) && !onlyAsserts)
      ? undefined
      : { type: inside ?? asTuple(cx, target) ?? target };
  const operand = infer(cx, cast.operand, hint);
  const castFrom = (source: Type): Expr => {
    const { inference } = cx;
    if (isScalar && convertsAsNumber(cx, source, target)) return { ...convert("number", operand, target), span: cast };
    if (inference.canUnify(source, target)) return coerce(cx, operand, { type: target });
    if (inside) return construct(target, 0, [coerce(cx, operand, { type: inside })], cast);
    const revealed = underlying(cx, source);
    if (revealed && inference.unify(revealed, target)) return fieldAt(operand, 0, cast);
    const [from, to] = [asTuple(cx, source) ?? source, asTuple(cx, target) ?? target];
    const isRepack =
      from.kind === "tuple" && to.kind === "tuple" && (source.kind === "tuple" || target.kind === "tuple");
    if (isRepack && inference.unifyAll(from.elements, to.elements)) return convert("repack", operand, target);
    if (onlyAsserts || source.kind === "error" || (source.kind === "primitive" && source.name === "never"))
      return coerce(cx, operand, { type: target });
    return fail(cx, "type-mismatch", cast, `\`as\` cannot convert ${describe(source)} to ${quoted(target)}`, {
      hint: castHint(source, target),
    });
  };
  // The result is a value of its own, never a place, even where nothing converts.
  const value = isScalar ? whenKnown(cx, operand, cast, castFrom) : castFrom(cx.inference.known(operand.type));
  cx.inference.unify(value.type, target);
  return { kind: "block", statements: [], result: value, type: value.type, span: cast };
}

function convertsAsNumber(cx: Context, source: Type, target: Type): boolean {
  if (target === CHAR) return source === U8 || (source.kind === "variable" && cx.inference.unify(source, U8));
  return (
    numberFamily(source) !== undefined || ((source === CHAR || source === BOOL) && numberFamily(target) === "integer")
  );
}

function castHint(source: Type, target: Type): string | undefined {
  if (target === STR) return "use `.show()` or an f-string";
  if (target === BOOL && numberFamily(source)) return "compare it: `!= 0`";
  if (target === CHAR && numberFamily(source))
    return "only a `u8` converts to `char`; `char.from_u32(n)` checks other numbers";
  if (source === STR && numberFamily(target)) return "use `.parse<T>()`";
  if (source.kind === "union") return "use `match` to find out which member it is";
  const isOpaque = (type: Type): boolean => type.kind === "nominal" && type.decl.syntax.kind === "alias";
  return isOpaque(source) || isOpaque(target)
    ? "an opaque type converts only in its own module, and only to and from what it stands for"
    : undefined;
}
