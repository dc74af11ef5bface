/** Patterns that start with a name: constructors, constants and extractors. */
import { bindingKey } from "../macros/documents.ts";
import type { VariantDecl } from "../names/declarations.ts";
import { isKnown } from "../names/well-known.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr, Pattern } from "../typed.ts";
import { lookupLocalType } from "../types/annotations.ts";
import { BOOL, ERROR, nominal, resolve, type Type } from "../types/type.ts";
import { checked } from "./arguments.ts";
import { apply, invoke } from "./calls.ts";
import { describe } from "./coerce.ts";
import { fail, invalid, lookupBinding } from "./context.ts";
import { asValue, meaningOf, notConstructible, recordVariant, valueMeaning, type Meaning } from "./paths.ts";
import { checkFields, equalTo, isTrue, narrow, reject, subpattern, view, type PatternContext } from "./patterns.ts";

type Named = ast.PatternOf<"path" | "constructor">;

function meaningOfPath({ cx }: PatternContext, [first, ...rest]: readonly ast.Name[], subject?: Type): Meaning {
  const isKnownName = lookupBinding(cx, bindingKey(first)) ?? lookupLocalType(cx.scope, first.text);
  if (!isKnownName && rest.length === 0 && subject && resolve(subject).kind === "error")
    return valueMeaning(invalid(cx, first));
  const start: ast.Expr = { kind: "name", name: first, start: first.start, end: first.end };
  const path = rest.reduce<ast.Expr>(
    (target, name) => ({ kind: "member", target, name, start: first.start, end: name.end }),
    start,
  );
  return meaningOf(cx, path, "value", subject && { type: subject });
}

export function constantOfPattern(px: PatternContext, syntax: ast.Pattern): Expr {
  const value = syntax.kind === "path" ? asValue(px.cx, meaningOfPath(px, syntax.path), syntax) : undefined;
  if (value?.kind === "constant") return value;
  px.state.sound = false;
  return value?.kind === "invalid"
    ? value
    : fail(px.cx, "type-mismatch", syntax, "the end of a range pattern is a literal or a constant");
}

export function checkNamedPattern(px: PatternContext, syntax: Named, subject: Type): Pattern {
  const { cx } = px;
  const meaning = meaningOfPath(px, syntax.path, subject);
  if (meaning.kind === "callable" && meaning.variant) {
    return checkVariant(
      px,
      syntax,
      meaning.variant,
      nominal(meaning.variant.owner, ...meaning.callable.typeArgs),
      subject,
    );
  }
  const record = meaning.kind === "type" ? recordVariant(cx, meaning.type) : undefined;
  if (meaning.kind === "type" && record) return checkVariant(px, syntax, record, meaning.type, subject);
  if (meaning.kind === "value" && meaning.value.kind === "constant" && syntax.kind === "path")
    return equalTo(px, meaning.value, subject);
  if (syntax.kind === "constructor" && meaning.kind === "callable") {
    return checkExtractor(px, syntax, subject, (input) => apply(cx, meaning.callable, [checked(input)], syntax));
  }
  if (syntax.kind === "constructor" && meaning.kind === "value" && meaning.value.kind !== "invalid") {
    return checkExtractor(px, syntax, subject, (input) => invoke(cx, meaning.value, [checked(input)], syntax));
  }
  if (meaning.kind === "type") notConstructible(cx, resolve(meaning.type), syntax);
  else if (meaning.kind !== "value" || meaning.value.kind !== "invalid")
    fail(cx, "type-mismatch", syntax, "this is not a constructor or a constant, so it is no pattern");
  return ignoreFields(px, syntax);
}

/** After an error, the pattern's variables still exist, so that their uses raise no more. */
function ignoreFields(px: PatternContext, syntax: Named): Pattern {
  px.state.sound = false;
  if (syntax.kind === "constructor") for (const { pattern } of syntax.fields) subpattern(px, pattern, ERROR);
  return { kind: "any", span: syntax };
}

function checkVariant(
  px: PatternContext,
  span: Named,
  { name, index }: VariantDecl,
  own: Type,
  subject: Type,
): Pattern {
  const syntax: ast.PatternOf<"constructor"> =
    span.kind === "constructor" ? span : { ...span, kind: "constructor", fields: [], open: false };
  return narrow(px, span, own, subject, (type) => ({
    kind: "case",
    variant: index,
    fields: checkFields(px, syntax, type, index, `\`${name}\``),
    span,
  }));
}

function checkExtractor(
  px: PatternContext,
  span: ast.PatternOf<"constructor">,
  subject: Type,
  call: (input: Expr) => Expr,
): Pattern {
  return view(px, subject, span, call, (output) => {
    const type = px.cx.inference.known(output);
    if (type === BOOL && span.fields.length === 0) return isTrue(span);
    if (type.kind === "nominal" && isKnown(type.decl, "Option") && span.fields.length > 0) {
      const [first, second] = span.fields;
      const parts: ast.Pattern = second || first.name || span.open ? { ...span, kind: "tuple" } : first.pattern;
      return {
        kind: "case",
        variant: type.decl.variants.findIndex(({ name }) => name === "Some"),
        fields: [subpattern(px, parts, type.args[0])],
        span,
      };
    }
    const wanted = span.fields.length === 0 ? "without parts must return `bool`" : "with parts must return an `Option`";
    if (type.kind !== "error")
      reject(px, "type-mismatch", span, `an extractor ${wanted}, but this one returns ${describe(type)}`);
    return ignoreFields(px, span);
  });
}
