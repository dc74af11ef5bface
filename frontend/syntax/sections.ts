/**
 * Turns `_` into lambdas. Each `_` waits in `context.placeholders` until an expression around it claims it:
 *
 *     xs.map(_ * 2)            the innermost argument that is more than a bare `_`
 *     xs.filter(!odd(_))       so a bare one passes to the next argument around it
 *     let add1 = add(1, _)     or to its own call, if the statement or lambda body has no such argument
 */
import type { Span } from "../source.ts";
import type { Expr, ExprOf } from "./ast.ts";
import type { Context, Placeholder } from "./context.ts";

export function buildPlaceholder(context: Context, { start, end }: Span): Expr {
  const placeholder: Placeholder = { kind: "placeholder", start, end, index: 0 };
  context.placeholders.push(placeholder);
  return placeholder;
}

/** For both of these, `mark` is how many placeholders were waiting before the expression was built. */
export function closeArgument(context: Context, mark: number, value: Expr): Expr {
  return value.kind === "placeholder" ? value : claim(context, mark, value);
}

export function closeCall(context: Context, mark: number, call: ExprOf<"call">): Expr {
  const isLambda = !context.inArgument && call.args.some(({ value }) => value.kind === "placeholder");
  return isLambda ? claim(context, mark, call) : call;
}

/** Builds a function's body, a constant's value or the like, which no `_` can leave. */
export function withOwnPlaceholders(context: Context, build: () => Expr): Expr {
  const mark = context.placeholders.length;
  const { inArgument } = context;
  context.inArgument = false;
  const body = build();
  context.inArgument = inArgument;
  if (context.placeholders.length === mark) return body;
  for (const { start, end } of context.placeholders.splice(mark)) {
    context.diagnostics.push({
      code: "misplaced",
      file: context.file,
      span: { start, end },
      message: "`_` makes a lambda only inside an argument of a call",
      hint: "name the parameter, as in `x => x + 1`; to drop a value, write `let _ = value`",
    });
  }
  return { kind: "invalid", start: body.start, end: body.end };
}

function claim(context: Context, mark: number, body: Expr): Expr {
  if (context.placeholders.length === mark) return body;
  const claimed = context.placeholders.splice(mark);
  claimed.forEach((placeholder, index) => (placeholder.index = index));
  return { kind: "section", start: body.start, end: body.end, arity: claimed.length, body };
}
