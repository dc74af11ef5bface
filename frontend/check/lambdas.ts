/** Lambdas: written with `=>`, implied by `_`, or made by the checker to put off an expression. */
import { rejectRepeats } from "../names/declare.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr, Local, Routine, Statement } from "../typed.ts";
import { resolveType } from "../types/annotations.ts";
import { ERROR, functionOf, resolve, tupleOf, type FunctionType, type Type } from "../types/type.ts";
import { count } from "../wording.ts";
import { bindIrrefutable } from "./blocks.ts";
import { expectType } from "./coerce.ts";
import { expectedLike } from "./collections.ts";
import {
  bind,
  changed,
  fail,
  invalid,
  lookupBinding,
  nested,
  readLocal,
  temporary,
  unit,
  type Context,
  type Expected,
} from "./context.ts";
import { checkResult } from "./expressions.ts";
import { fieldAt } from "./fields.ts";

export function newRoutine(parent: Routine | undefined, result: Type, span: Span): Routine {
  return { parent, params: [], result, body: unit(span), reads: new Set(), calls: new Set() };
}

/** With a `barrier`, which says in words what the lambda stands for, `return` and `?` may not leave it. */
export function makeLambda(
  cx: Context,
  type: FunctionType,
  span: Span,
  barrier: string | undefined,
  build: (inner: Context) => Expr,
  declared: readonly (ast.Name | undefined)[] = [],
): Expr {
  const routine = newRoutine(cx.routine, type.result, span);
  for (const [index, param] of type.params.entries()) {
    const name = declared[index];
    routine.params.push({
      name: name?.text ?? "_",
      type: param,
      span: name ?? span,
      routine,
      mode: type.mut[index] ? "inout" : "fixed",
    });
  }
  routine.body = build(changed(nested(cx), { routine, exit: barrier ?? { type: type.result } }));
  return { kind: "lambda", routine, type, span };
}

export interface LambdaSyntax extends Span {
  readonly params: readonly ast.LambdaParam[];
  readonly barrier?: string;
  readonly body: (cx: Context, result: Expected) => Expr;
}

export function inferLambda(
  cx: Context,
  { params, body, start, end }: ast.ExprOf<"lambda">,
  expected?: Expected,
): Expr {
  return checkLambda(cx, { start, end, params, body: (inner, result) => checkResult(inner, body, result) }, expected);
}

/** No identifier can spell these names, and an inner section's hide an outer one's. */
function placeholderName(index: number): string {
  return `_#${index}`;
}

export function inferSection(
  cx: Context,
  { arity, body, start, end }: ast.ExprOf<"section">,
  expected?: Expected,
): Expr {
  const params = Array.from({ length: arity }, (_, index): ast.LambdaParam => ({
    pattern: { kind: "binding", name: { text: placeholderName(index), start, end }, mut: false, start, end },
  }));
  return inferLambda(cx, { kind: "lambda", params, body, start, end }, expected);
}

export function inferPlaceholder(cx: Context, expr: ast.ExprOf<"placeholder">): Expr {
  const local = lookupBinding(cx, placeholderName(expr.index));
  return local && !("kind" in local) ? readLocal(cx, local, expr) : invalid(cx, expr);
}

export function checkLambda(cx: Context, lambda: LambdaSyntax, expected?: Expected): Expr {
  const { inference } = cx;
  const { params } = lambda;
  const hint = expectedLike(cx, expected, (type) => type.kind === "function");
  const isLost = expected !== undefined && resolve(expected.type).kind === "error";
  const own = params.map(({ pattern, type }) =>
    type ? resolveType(cx.scope, type) : isLost ? ERROR : inference.fresh(pattern, "the type of this parameter"),
  );
  const takesTuple = hint?.params.length === 1 && params.length > 1 && spreadsOver(cx, hint.params[0], own);
  const fits = hint !== undefined && (takesTuple || hint.params.length === params.length);
  if (hint && !fits) {
    fail(
      cx,
      "type-mismatch",
      lambda,
      `expected a function of ${count(hint.params.length, "parameter")}, but this one has ${params.length}`,
      { labels: expected?.because && [expected.because] },
    );
    for (const type of own) inference.unify(type, ERROR);
  }
  const type: FunctionType = fits
    ? hint
    : {
        kind: "function",
        params: own,
        mut: own.map(() => false),
        result: inference.fresh(lambda, "the result of this lambda"),
      };
  if (fits && !takesTuple)
    params.forEach((param, index) =>
      expectType(cx, param.type ?? param.pattern, own[index], { type: hint.params[index] }),
    );

  const names = takesTuple
    ? []
    : params.map(({ pattern }, index) =>
        pattern.kind === "binding" && !pattern.inner && (!pattern.mut || type.mut[index]) ? pattern.name : undefined,
      );
  rejectRepeats(
    cx.module,
    names.flatMap((name) => name ?? []),
    "parameter",
  );
  const value = makeLambda(
    cx,
    type,
    lambda,
    lambda.barrier,
    (outer) => {
      const locals: readonly Local[] = outer.routine.params;
      let inner = bind(
        outer,
        locals.filter((_, index) => names[index]),
      );
      const statements: Statement[] = [];
      for (const [index, { pattern }] of params.entries()) {
        if (names[index]) continue;
        const argument = takesTuple
          ? fieldAt(readLocal(inner, locals[0], pattern), index, pattern)
          : readLocal(inner, locals[index], pattern);
        inner = bindIrrefutable(inner, pattern, argument, statements, lambda.barrier ? "`<-`" : "a parameter");
      }
      const result = lambda.body(inner, { type: type.result });
      return statements.length > 0
        ? { kind: "block", statements, result, type: result.type, span: result.span }
        : result;
    },
    names,
  );
  return hint && !fits ? invalid(cx, lambda) : value;
}

/** A function of several parameters as one of their tuple, if that is what is wanted. */
export function tupled(cx: Context, value: Expr, own: FunctionType, wanted: FunctionType): Expr | undefined {
  const fits =
    own.params.length > 1 &&
    ![...own.mut, ...wanted.mut].includes(true) &&
    cx.inference.unify(functionOf([tupleOf(own.params)], own.result), wanted);
  if (!fits) return undefined;
  const { span } = value;
  const local = temporary(cx, own, span);
  const result = makeLambda(cx, wanted, span, undefined, (inner) => {
    const args = own.params.map((_, position) => ({
      position,
      mut: false,
      value: fieldAt(readLocal(inner, inner.routine.params[0], span), position, span),
    }));
    return { kind: "invoke", callee: readLocal(inner, local, span), args, type: own.result, span };
  });
  return { kind: "block", statements: [{ kind: "let", local, value }], result, type: wanted, span };
}

/** Whether several parameters can stand for the one tuple that is passed. */
function spreadsOver({ inference }: Context, passed: Type, params: readonly Type[]): boolean {
  const type = inference.known(passed);
  return type.kind === "tuple"
    ? inference.unifyAll(type.elements, params)
    : type.kind !== "error" && inference.unify(type, tupleOf(params));
}
