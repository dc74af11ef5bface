/** Fields, through mixins too, indexing, and `copy`. */
import { seesInside } from "../names/declarations.ts";
import { knownTrait } from "../names/well-known.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import type { Argument, Expr } from "../typed.ts";
import { quoted } from "../types/show.ts";
import { caseOf, type Case } from "../types/signatures.ts";
import { arrayElement, I32, resolve, STR, U8, type Type } from "../types/type.ts";
import { suggest } from "../wording.ts";
import { abandon, checkArguments, type Actual } from "./arguments.ts";
import { describe } from "./coerce.ts";
import { fail, invalid, readLocal, temporary, type Context } from "./context.ts";
import { check, infer } from "./expressions.ts";
import { contentHint } from "./hints.ts";
import { findMembers } from "./method-lookup.ts";
import { requireBound, whenKnown } from "./obligations.ts";

/** The fields of a tuple or a record, whoever may see them. */
export function declaredFields(unresolved: Type): Case["fields"] {
  const type = resolve(unresolved);
  const hasFields =
    type.kind === "tuple" || (type.kind === "nominal" && type.decl.syntax.kind === "record" && !type.decl.builtin);
  return hasFields ? caseOf(type, 0).fields : [];
}

export function visibleFields(cx: Context, unresolved: Type): Case["fields"] {
  const type = resolve(unresolved);
  return type.kind === "nominal" && !seesInside(cx.module, type.decl) ? [] : declaredFields(type);
}

export function fieldAt(target: Expr, index: number, span: Span): Expr {
  return { kind: "field", target, index, type: caseOf(target.type, 0).fields[index].type, span };
}

/** The value itself, then its mixins, then theirs. */
export function mixinLevels(cx: Context, value: Expr): Expr[][] {
  const levels = [[value]];
  const own = resolve(value.type);
  if (own.kind !== "nominal" || !own.decl.variants[0]?.fields.some(({ inline }) => inline)) return levels;
  const seen = new Set<unknown>();
  for (const level of levels) {
    const next = level.flatMap((each) => {
      const type = resolve(each.type);
      if (type.kind !== "nominal" || seen.has(type.decl) || visibleFields(cx, type).length === 0) return [];
      seen.add(type.decl);
      return type.decl.variants[0].fields.flatMap((field, index) =>
        field.inline ? fieldAt(each, index, each.span) : [],
      );
    });
    if (next.length > 0) levels.push(next);
  }
  return levels;
}

export function fieldIndex(fields: Case["fields"], name: string): number {
  const index = fields.findIndex((field) => field.name === name);
  return index < 0 && /^\d+$/.test(name) && Number(name) < fields.length ? Number(name) : index;
}

export function inferField(cx: Context, target: Expr, name: ast.Name, span: Span): Expr {
  return whenKnown(cx, target, span, (type) => {
    if (type.kind === "error") return invalid(cx, span);
    const holders = /^\d/.test(name.text) ? [target] : mixinLevels(cx, target).flat();
    for (const holder of holders) {
      const index = fieldIndex(visibleFields(cx, holder.type), name.text);
      if (index < 0) continue;
      cx.world.observer?.resolved(cx.module, name, { kind: "field", owner: holder.type, variant: 0, index });
      return fieldAt(holder, index, span);
    }
    if (findMembers(cx, type, name.text).length > 0) {
      return fail(cx, "unknown-name", name, `\`${name.text}\` is a method of ${describe(type)}, not a field`, {
        hint: `call it: \`.${name.text}()\``,
      });
    }
    if (fieldIndex(declaredFields(type), name.text) >= 0) {
      return fail(cx, "private", name, `${quoted(type)} is opaque, so its fields are private to its module`);
    }
    const isEnum = type.kind === "nominal" && type.decl.syntax.kind === "enum";
    const names = holders.flatMap((holder) => visibleFields(cx, holder.type).flatMap((field) => field.name ?? []));
    return fail(cx, "unknown-name", name, `${describe(type)} has no field named \`${name.text}\``, {
      hint:
        contentHint(cx, type, name.text) ??
        suggest(name.text, names) ??
        (isEnum ? "use `match` to get at the fields of a variant" : undefined),
    });
  });
}

export function inferIndex(cx: Context, expr: ast.ExprOf<"index">): Expr {
  const target = infer(cx, expr.target);
  return whenKnown(cx, target, expr, (type) => {
    const element = type === STR ? U8 : arrayElement(type);
    if (element) {
      const index = check(cx, expr.index, { type: I32 });
      return resolve(index.type).kind === "error"
        ? index
        : { kind: "element", target, index, type: element, span: expr };
    }
    const [key, value] = [
      cx.inference.fresh(expr.index, "the type of this key"),
      cx.inference.fresh(expr, "the type of this element"),
    ];
    const goal = { trait: knownTrait(cx.world, "Index"), self: type, args: [key, value] };
    if (type.kind === "error" || !cx.solver.mayHold({ ...goal, self: type })) {
      if (type.kind !== "error")
        fail(cx, "missing-impl", expr.target, `${describe(type)} cannot be indexed`, {
          hint:
            type.kind === "tuple"
              ? "write `.0`, `.1` and so on"
              : "`[…]` needs an array, a `str` or an impl of `Index`",
        });
      infer(cx, expr.index);
      return invalid(cx, expr);
    }
    requireBound(cx, goal, expr, "indexing");
    return { kind: "keyed", target, index: check(cx, expr.index, { type: key }), type: value, span: expr };
  });
}

/** `record.copy(field = value)`. The fields that stay are read first, so that the old record can be given up early. */
export function inferCopy(cx: Context, original: Expr, actuals: readonly Actual[], span: Span): Expr {
  const fields = visibleFields(cx, original.type);
  if (fields.length === 0) {
    fail(cx, "private", span, `${quoted(original.type)} is opaque, so only its own module can \`copy\` it`);
    return abandon(cx, actuals, span);
  }
  for (const { name } of actuals) {
    const index = name ? fieldIndex(fields, name.text) : -1;
    if (name && index >= 0)
      cx.world.observer?.resolved(cx.module, name, { kind: "field", owner: original.type, variant: 0, index });
  }
  const unnamed = actuals.find(({ name }) => !name);
  if (unnamed) {
    fail(cx, "bad-arguments", unnamed.span, "`copy` takes named arguments", { hint: "write `field = value`" });
    return abandon(cx, actuals, span);
  }
  const local = temporary(cx, original.type, original.span);
  const isGiven = (name?: string): boolean => actuals.some((actual) => actual.name?.text === name);
  const changed = [...fields.entries()].filter(([, { name }]) => isGiven(name));
  const stranger = actuals.find(({ name }) => !fields.some((field) => field.name === name?.text))?.name;
  if (stranger) {
    const hint = suggest(
      stranger.text,
      fields.flatMap((field) => field.name ?? []),
    );
    fail(cx, "bad-arguments", stranger, `${quoted(original.type)} has no field named \`${stranger.text}\``, { hint });
    return abandon(cx, actuals, span);
  }
  const given = checkArguments(
    cx,
    { name: "`copy`", params: changed.map(([, field]) => ({ ...field, mode: "value" })) },
    actuals,
    span,
  );
  if (!given) return invalid(cx, span);
  const args: Argument[] = [
    ...fields.flatMap(({ name }, position) =>
      isGiven(name) ? [] : { position, mut: false, value: fieldAt(readLocal(cx, local, span), position, span) },
    ),
    ...given.map((arg) => ({ ...arg, position: changed[arg.position][0] })),
  ];
  const { type } = original;
  return {
    kind: "block",
    statements: [{ kind: "let", local, value: original }],
    result: { kind: "construct", variant: 0, args, type, span },
    type,
    span,
  };
}
