/** Patterns, apart from those that start with a name from the module's scope. */
import { bindingKey } from "../macros/documents.ts";
import { labelAt } from "../names/declarations.ts";
import { knownType } from "../names/well-known.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr, Local, Pattern } from "../typed.ts";
import { resolveType } from "../types/annotations.ts";
import { sameType } from "../types/identity.ts";
import { quoted } from "../types/show.ts";
import { caseOf } from "../types/signatures.ts";
import { BOOL, ERROR, nominal, numberFamily, resolve, STR, tupleOf, type Type } from "../types/type.ts";
import { count, quotedList, suggest } from "../wording.ts";
import { checked } from "./arguments.ts";
import { asLiteral } from "./constant-values.ts";
import { chooseMember, coerce, convert, describe } from "./coerce.ts";
import { fail, readLocal, temporary, type Context } from "./context.ts";
import { inferLiteral } from "./literals.ts";
import { checkNamedPattern, constantOfPattern } from "./named-patterns.ts";
import { compare } from "./operators.ts";

/** The state of one whole pattern. */
export interface PatternContext {
  readonly cx: Context;
  readonly subject: Span;
  readonly bound: Map<string, Local>;
  /** In a later alternative of `|`, the variables of the first. */
  readonly shared?: ReadonlyMap<string, Local>;
  /** Shared by all parts, and cleared by any error. */
  readonly state: { sound: boolean };
}

export function checkPattern(
  cx: Context,
  syntax: ast.Pattern,
  subject: Pick<Expr, "type" | "span">,
): { pattern: Pattern; bindings: Local[]; sound: boolean } {
  const px: PatternContext = { cx, subject: subject.span, bound: new Map(), state: { sound: true } };
  const pattern = subpattern(px, syntax, subject.type);
  return { pattern, bindings: [...px.bound.values()], sound: px.state.sound };
}

export function reject(
  px: PatternContext,
  ...error: Parameters<typeof fail> extends [Context, ...infer Rest] ? Rest : never
): Pattern {
  px.state.sound = false;
  return { kind: "any", span: fail(px.cx, ...error).span };
}

export function subpattern(px: PatternContext, span: ast.Pattern, type: Type): Pattern {
  const { cx } = px;
  const fresh = (): Type => cx.inference.fresh(span, "the type of this pattern");
  switch (span.kind) {
    case "wildcard":
      return { kind: "any", span };
    case "binding":
      return {
        kind: "bind",
        local: bindName(px, span.name, span.mut, type),
        inner: span.inner ? subpattern(px, span.inner, type) : { kind: "any", span },
        span,
      };
    case "literal":
      return equalTo(px, inferLiteral(cx, span.value, { type }), type);
    case "range":
      return checkRange(px, span, type);
    case "path":
    case "constructor":
      return checkNamedPattern(px, span, type);
    case "tuple": {
      const known = cx.inference.known(type);
      const own = known.kind === "tuple" ? known : tupleOf(span.fields.map(fresh));
      if (known.kind === "variable" && (span.open || span.fields.some(({ name }) => name)))
        return reject(px, "cannot-infer", span, "the type of this tuple must be known here");
      return narrow(px, span, own, type, (tuple) => ({
        kind: "case",
        variant: 0,
        fields: checkFields(px, span, tuple, 0, "this tuple"),
        span,
      }));
    }
    case "array": {
      const element = fresh();
      return narrow(px, span, nominal(knownType(cx.world, "Array"), element), type, (array) => {
        const each = (patterns: readonly ast.Pattern[]): Pattern[] =>
          patterns.map((pattern) => subpattern(px, pattern, element));
        const before = each(span.before);
        const any: Pattern = { kind: "any", span };
        const rest: Pattern | undefined =
          span.rest?.name && span.rest.name.text !== "_"
            ? { kind: "bind", local: bindName(px, span.rest.name, false, array), inner: any, span }
            : span.rest && any;
        return { kind: "array", before, rest, after: each(span.after), span };
      });
    }
    case "cons": {
      const element = fresh();
      return narrow(px, span, nominal(knownType(cx.world, "List"), element), type, (list) => ({
        kind: "case",
        variant: 1,
        fields: [subpattern(px, span.head, element), subpattern(px, span.tail, list)],
        span,
      }));
    }
    case "or":
      return checkAlternatives(px, span, type);
    case "typed":
      return checkTyped(px, span, type);
  }
}

function bindName(px: PatternContext, name: ast.Name, mut: boolean, type: Type): Local {
  const { cx } = px;
  if (px.bound.has(bindingKey(name)))
    reject(px, "duplicate-name", name, `this pattern binds \`${name.text}\` twice`, {
      hint: "to test that two parts are equal, use a guard",
    });
  const first = px.shared?.get(bindingKey(name));
  if (first && !cx.inference.unify(first.type, type)) {
    reject(
      px,
      "type-mismatch",
      name,
      `\`${name.text}\` is ${describe(type)} here, but ${describe(first.type)} in the first alternative`,
    );
  }
  const local: Local = first ?? {
    name: name.text,
    type,
    span: name,
    routine: cx.routine,
    mode: mut ? "mutable" : "fixed",
  };
  cx.world.observer?.resolved(cx.module, name, { kind: "variable", local });
  px.bound.set(bindingKey(name), local);
  cx.body.declared.add(local);
  if (mut) cx.body.patternMuts.add(local);
  return local;
}

/** Builds a pattern for values of type `own`, which the subject's type must be, or have as a member. */
export function narrow(
  px: PatternContext,
  span: Span,
  own: Type,
  subject: Type,
  build: (type: Type) => Pattern,
): Pattern {
  const { cx } = px;
  const type = cx.inference.known(subject);
  const variant = type.kind === "union" ? chooseMember(cx, type.members, own) : -1;
  if (variant >= 0) return { kind: "case", variant, fields: [build(own)], span };
  if (!cx.inference.unify(own, type)) {
    reject(px, "type-mismatch", span, `this pattern is for ${describe(own)}, but the value is ${describe(type)}`, {
      labels: [labelAt(cx.module, px.subject, "the value comes from here")],
    });
  }
  if (type.kind === "error") px.state.sound = false;
  return build(own);
}

/** A pattern for every field, from those written by position and by name. */
export function checkFields(
  px: PatternContext,
  syntax: ast.PatternOf<"tuple" | "constructor">,
  owner: Type,
  variant: number,
  subject: string,
): Pattern[] {
  const { fields } = caseOf(owner, variant);
  const patterns: (Pattern | undefined)[] = fields.map(() => undefined);
  const isTuple = resolve(owner).kind === "tuple";
  const wrongCount = (span: Span): Pattern =>
    reject(
      px,
      isTuple ? "type-mismatch" : "bad-arguments",
      span,
      `${subject} has ${count(fields.length, "field")}, but this pattern has ${syntax.fields.length}`,
      {
        hint: syntax.fields.length < fields.length ? "end it with `...` to ignore the rest" : undefined,
      },
    );
  let matches = true;
  for (const [position, { name, pattern }] of syntax.fields.entries()) {
    const index = name ? fields.findIndex((field) => field.name === name.text) : position;
    if (name && index >= 0)
      px.cx.world.observer?.resolved(px.cx.module, name, { kind: "field", owner, variant, index });
    if (fields[index] && !patterns[index]) {
      patterns[index] = subpattern(px, pattern, fields[index].type);
      continue;
    }
    subpattern(px, pattern, ERROR);
    if (fields[index]) reject(px, "bad-arguments", name ?? pattern, "this field already has a pattern");
    else if (name)
      reject(px, "unknown-name", name, `${subject} has no field named \`${name.text}\``, {
        hint: suggest(
          name.text,
          fields.flatMap((field) => field.name ?? []),
        ),
      });
    else if (matches) wrongCount(syntax);
    matches = false;
  }
  if (matches && !syntax.open && patterns.includes(undefined)) wrongCount(syntax);
  return patterns.map((pattern) => pattern ?? { kind: "any", span: syntax });
}

/** Matches `inner` with what `compute` makes of the value. */
export function view(
  px: PatternContext,
  type: Type,
  span: Span,
  compute: (input: Expr) => Expr,
  inner: (output: Type) => Pattern,
): Pattern {
  const input = temporary(px.cx, type, span);
  const result = compute(readLocal(px.cx, input, span));
  if (result.kind === "invalid") px.state.sound = false;
  return {
    kind: "view",
    input,
    view: result,
    output: temporary(px.cx, result.type, span),
    inner: inner(result.type),
    span,
  };
}

export function isTrue(span: Span): Pattern {
  return { kind: "range", low: 1n, high: 1n, span };
}

export function equalTo(px: PatternContext, value: Expr, subject: Type): Pattern {
  const { span } = value;
  const literal = asLiteral(value);
  return narrow(px, span, value.type, subject, (type) => {
    if (literal.kind === "integer") return { kind: "range", low: literal.value, high: literal.value, span };
    if (literal.kind === "string") return { kind: "text", value: literal.value, span };
    return view(
      px,
      type,
      span,
      (input) => compare(px.cx, "==", input, checked(value), span),
      () => isTrue(span),
    );
  });
}

function checkRange(px: PatternContext, span: ast.PatternOf<"range">, subject: Type): Pattern {
  const { cx } = px;
  const end = (syntax: ast.Pattern, type: Type): Expr =>
    syntax.kind === "literal" ? inferLiteral(cx, syntax.value, { type }) : constantOfPattern(px, syntax);
  const from = end(span.from, subject);
  const to = coerce(cx, end(span.to, from.type), { type: from.type });
  return narrow(px, span, from.type, subject, (type) => {
    const [low, high] = [asLiteral(from), asLiteral(to)];
    if (low.kind === "integer" && high.kind === "integer") {
      const last = span.inclusive ? high.value : high.value - 1n;
      return low.value <= last
        ? { kind: "range", low: low.value, high: last, span }
        : reject(px, "literal-range", span, "this range is empty", { hint: "the lower end comes first" });
    }
    if (
      !numberFamily(type) &&
      resolve(type) !== STR &&
      resolve(type).kind !== "primitive" &&
      resolve(type).kind !== "error"
    ) {
      return reject(px, "type-mismatch", span, `a range pattern cannot match ${describe(type)}`);
    }
    const within = (input: Expr): Expr => ({
      kind: "logical",
      operator: "&&",
      type: BOOL,
      span,
      left: compare(cx, ">=", input, checked(from), span),
      right: compare(cx, span.inclusive ? "<=" : "<", input, checked(to), span),
    });
    return view(px, type, span, within, () => isTrue(span));
  });
}

function checkAlternatives(px: PatternContext, span: ast.PatternOf<"or">, type: Type): Pattern {
  const before = new Map(px.bound);
  const alternatives = span.alternatives.map((syntax, index) => {
    if (index === 0) return subpattern(px, syntax, type);
    const bound = new Map(before);
    const pattern = subpattern({ ...px, bound, shared: px.bound }, syntax, type);
    const odd = [...new Set([...bound.keys(), ...px.bound.keys()])].filter(
      (name) => bound.has(name) !== px.bound.has(name),
    );
    if (odd.length > 0)
      reject(px, "uninitialized", syntax, `every alternative must bind ${quotedList(odd)}, or none may`);
    for (const [name, local] of bound) px.bound.set(name, local);
    return pattern;
  });
  return { kind: "or", alternatives, span };
}

function checkTyped(px: PatternContext, span: ast.PatternOf<"typed">, subject: Type): Pattern {
  const own = resolveType(px.cx.scope, span.type);
  const type = px.cx.inference.known(subject);
  if (own.kind === "error") px.state.sound = false;
  if (own.kind !== "union" || type.kind !== "union" || sameType(own, type)) {
    return sameType(own, type)
      ? subpattern(px, span.inner, own)
      : narrow(px, span, own, type, () => subpattern(px, span.inner, own));
  }
  const inner = subpattern(px, span.inner, own);
  const alternatives = own.members.map((member): Pattern => {
    const variant = type.members.findIndex((other) => sameType(member, other));
    if (variant < 0)
      return reject(px, "type-mismatch", span.type, `${quoted(member)} is not a member of ${quoted(type)}`);
    return {
      kind: "case",
      variant,
      fields: [
        view(
          px,
          member,
          span,
          (input) => convert("widen", input, own),
          () => inner,
        ),
      ],
      span,
    };
  });
  return { kind: "or", alternatives, span };
}
