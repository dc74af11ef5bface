/** `if`, `match`, `return` and `?`. */
import { labelAt } from "../names/declarations.ts";
import { isKnown } from "../names/well-known.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import type { Cases, Expr, Local, Pattern } from "../typed.ts";
import { quoted } from "../types/show.ts";
import { BOOL, isNever, NEVER, nominal, resolve, UNIT, type Nominal, type Type } from "../types/type.ts";
import { checkCases, decideLater } from "./cases.ts";
import { acceptsUnit, asAnyType, coerce, describe } from "./coerce.ts";
import {
  bind,
  construct,
  fail,
  invalid,
  nested,
  readLocal,
  temporary,
  unit,
  type Context,
  type Expected,
} from "./context.ts";
import { check, checkResult, infer } from "./expressions.ts";
import { whenKnown } from "./obligations.ts";
import { isAmbiguous } from "./paths.ts";

/** What each branch must give: as the context says, or else as the first one does. */
function branchType(cx: Context, span: Span, first: Span | undefined, expected?: Expected): Expected {
  if (expected && cx.inference.known(expected.type).kind !== "variable") return expected;
  const type = expected?.type ?? cx.inference.fresh(span, "the type of this");
  return { type, because: first && labelAt(cx.module, first, "an earlier branch has that type") };
}

function joined(branches: readonly Expr[], { type }: Expected): Type {
  return branches.every((branch) => isNever(branch.kind === "convert" ? branch.operand.type : branch.type))
    ? NEVER
    : type;
}

/** `if condition` and `if let pattern = condition`, which `while` shares. */
export function conditional(
  cx: Context,
  { pattern, condition }: { pattern?: ast.Pattern; condition: ast.Expr },
  span: Span,
  wanted: Expected,
  then: (inner: Context) => Expr,
  otherwise: () => Expr,
): Expr {
  const isChained =
    pattern &&
    pattern.kind !== "literal" &&
    pattern.kind !== "binding" &&
    condition.kind === "binary" &&
    condition.operator.text === "&&";
  if (isChained) {
    return fail(cx, "syntax", condition.operator, "a `let` condition cannot be joined with `&&`", {
      hint: "nest an `if`, or use `match` with a guard",
    });
  }
  const subject = pattern ? asAnyType(cx, infer(cx, condition)) : check(cx, condition, { type: BOOL });
  const cases = pattern && checkCases(cx, subject, [{ pattern }, {}], span);
  const bodies = [then(cases ? bind(nested(cx), cases.arms[0].bindings) : cx), otherwise()];
  const type = joined(bodies, wanted);
  return cases
    ? { kind: "match", subject, cases, bodies, type, span }
    : { kind: "if", condition: subject, then: bodies[0], otherwise: bodies[1], type, span };
}

export function inferIf(cx: Context, expr: ast.ExprOf<"if">, expected?: Expected): Expr {
  const { otherwise } = expr;
  if (otherwise) {
    const wanted = branchType(cx, expr, expr.then.statements.at(-1), expected);
    return conditional(
      cx,
      expr,
      expr,
      wanted,
      (inner) => checkResult(inner, expr.then, wanted),
      () => checkResult(cx, otherwise, wanted),
    );
  }
  const wanted = { type: UNIT };
  const value = conditional(
    cx,
    expr,
    expr,
    wanted,
    (inner) => checkResult(inner, expr.then, wanted),
    () => unit(expr),
  );
  if (!expected || acceptsUnit(cx, expected.type)) return value;
  const head = { start: expr.start, end: expr.condition.end };
  return fail(cx, "type-mismatch", head, `this \`if\` has no \`else\`, so it cannot give ${describe(expected.type)}`, {
    labels: expected.because && [expected.because],
  });
}

export function inferMatch(cx: Context, expr: ast.ExprOf<"match">, expected?: Expected): Expr {
  const subject = asAnyType(cx, infer(cx, expr.subject));
  const build = (): Expr => checkArms(cx, expr, subject, expected);
  const isUndecided = resolve(subject.type).kind === "variable" && needsSubjectType(cx, expr.arms);
  return isUndecided ? whenKnown(cx, subject, expr, build) : build();
}

/** Whether the patterns cannot tell the type that they are for: they name members of a union, or ambiguous variants. */
function needsSubjectType(cx: Context, arms: ast.ExprOf<"match">["arms"]): boolean {
  const first = arms.at(0)?.pattern;
  if (first?.kind === "typed") return arms.length > 1;
  return (
    (first?.kind === "path" || first?.kind === "constructor") &&
    first.path.length === 1 &&
    isAmbiguous(cx, first.path[0])
  );
}

function checkArms(cx: Context, expr: ast.ExprOf<"match">, subject: Expr, expected?: Expected): Expr {
  const cases = checkCases(cx, subject, expr.arms, { start: expr.start, end: expr.subject.end });
  if (expr.arms.length === 0) return { kind: "match", subject, cases, bodies: [], type: NEVER, span: expr };
  const wanted = branchType(cx, expr, expr.arms[0].body, expected);
  const bodies = expr.arms.map(({ body }, index) =>
    checkResult(bind(nested(cx), cases.arms[index].bindings), body, wanted),
  );
  return { kind: "match", subject, cases, bodies, type: joined(bodies, wanted), span: expr };
}

function exitOf(cx: Context, keyword: string, span: Span): Expected | undefined {
  if (typeof cx.exit !== "string") return cx.exit;
  fail(cx, "misplaced", span, `\`${keyword}\` cannot leave ${cx.exit}`, {
    hint: "that code runs apart from the function around it",
  });
  return undefined;
}

export function inferReturn(cx: Context, expr: ast.ExprOf<"return">): Expr {
  const exit = exitOf(cx, "return", expr);
  if (!exit) return invalid(cx, expr);
  if (!expr.value && !acceptsUnit(cx, exit.type)) {
    return fail(cx, "type-mismatch", expr, `this \`return\` needs a value of type ${describe(exit.type)}`, {
      labels: exit.because && [exit.because],
    });
  }
  return {
    kind: "return",
    value: expr.value ? check(cx, expr.value, exit) : coerce(cx, unit(expr), exit),
    type: NEVER,
    span: expr,
  };
}

/** A match on an `Option` or `Result`, with the variables of the wanted variant and of the other. */
export function matchTwoWays(
  cx: Context,
  subject: Expr,
  type: Nominal,
  found: (local: Local) => Expr,
  other: (fields: Local[], variant: number) => Expr,
  result: Type,
): Expr {
  const { span } = subject;
  const wanted = type.decl.variants.findIndex(({ name }) => name === "Some" || name === "Ok");
  const locals = type.args.map((arg) => temporary(cx, arg, span));
  const arm = (variant: number, bindings: Local[]): Cases["arms"][number] => {
    const fields = bindings.map((local): Pattern => ({ kind: "bind", local, inner: { kind: "any", span }, span }));
    return { pattern: { kind: "case", variant, fields, span }, bindings };
  };
  const cases = {
    subject: temporary(cx, type, span),
    arms: [arm(wanted, locals.slice(0, 1)), arm(1 - wanted, locals.slice(1))],
  };
  decideLater(cx, cases, span, { written: 0 });
  return {
    kind: "match",
    subject,
    cases,
    bodies: [found(locals[0]), other(locals.slice(1), 1 - wanted)],
    type: result,
    span,
  };
}

export function inferTry(cx: Context, expr: ast.ExprOf<"try">): Expr {
  const operand = infer(cx, expr.operand);
  const exit = exitOf(cx, "?", expr);
  return whenKnown(cx, operand, expr, (type) => {
    if (!exit || type.kind === "error") return invalid(cx, expr);
    if (type.kind !== "nominal" || !(isKnown(type.decl, "Option") || isKnown(type.decl, "Result"))) {
      return fail(
        cx,
        "type-mismatch",
        expr,
        `\`?\` needs an \`Option\` or a \`Result\`, but this is ${describe(type)}`,
      );
    }
    const returned = nominal(type.decl, ...type.args.map(() => cx.inference.fresh(expr, "what this function returns")));
    if (!cx.inference.unify(returned, exit.type)) {
      const isOption = isKnown(type.decl, "Option");
      return fail(
        cx,
        "type-mismatch",
        expr,
        `\`?\` may return ${isOption ? "`None`" : "an `Err`"}, but this function returns ${quoted(exit.type)}`,
        {
          labels: exit.because && [exit.because],
          hint: isOption
            ? "return an `Option`, or give the error with `.ok_or(…)?`"
            : "return a `Result`, or handle the error with `match` or `unwrap()`",
        },
      );
    }
    const leave = (fields: Local[], variant: number): Expr => {
      const errors = fields.map((local) => coerce(cx, readLocal(cx, local, expr), { ...exit, type: returned.args[1] }));
      return { kind: "return", value: construct(returned, variant, errors, expr), type: NEVER, span: expr };
    };
    return {
      ...matchTwoWays(cx, operand, type, (local) => readLocal(cx, local, expr), leave, type.args[0]),
      span: expr,
    };
  });
}
