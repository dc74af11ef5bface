/** Matches the arguments of a call with the callee's parameters, and checks them. */
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import type { Argument, Expr } from "../typed.ts";
import type { Param } from "../types/signatures.ts";
import { arrayElement, ERROR, functionOf, resolve, type Type } from "../types/type.ts";
import { count, quotedList, suggest } from "../wording.ts";
import { coerce, expectType } from "./coerce.ts";
import { checkSpread } from "./collections.ts";
import { fail, invalid, type Context, type Expected } from "./context.ts";
import { infer } from "./expressions.ts";
import { makeLambda } from "./lambdas.ts";
import { requireDisjoint, requireWritable } from "./places.ts";

/** An argument or operand that has yet to be checked, since what is expected of it depends on the callee. */
export interface Actual {
  readonly span: Span;
  readonly name?: ast.Name;
  readonly mut?: boolean;
  readonly spread?: boolean;
  /** It needs no `mut` to be changed, and may be a temporary. */
  readonly receiver?: boolean;
  /** Checked after the others, which may tell its parameters' types. */
  readonly lambda?: boolean;
  readonly infer: (cx: Context, expected?: Expected) => Expr;
}

export function actualOf(expr: ast.Expr): Actual {
  return {
    span: expr,
    lambda: expr.kind === "lambda" || expr.kind === "section",
    infer: (cx, expected) => infer(cx, expr, expected),
  };
}

export function actualsOf(args: readonly ast.Argument[]): Actual[] {
  return args.map(({ value, name, mut, spread }) => {
    const { span, lambda, infer } = actualOf(value);
    return { span, lambda, infer, name, mut, spread };
  });
}

export function checked(value: Expr): Actual {
  return { span: value.span, infer: () => value };
}

/** Checks the arguments of a call that is itself in error, for errors of their own. */
export function abandon(cx: Context, actuals: readonly Actual[], span: Span): Expr {
  for (const actual of actuals) actual.infer(cx, { type: ERROR });
  return invalid(cx, span);
}

interface Formals {
  /** Ready for a message: in backticks, or words. */
  readonly name: string;
  readonly params: readonly Param[];
  /** Runs once the receiver is checked, and before the rest are. */
  readonly afterReceiver?: () => void;
}

/** The parameter that each argument is for. */
function assignPositions(
  cx: Context,
  { name, params }: Formals,
  actuals: readonly Actual[],
  span: Span,
): number[] | undefined {
  const rest = params.findIndex(({ mode }) => mode === "rest");
  if (rest < 0 && actuals.length === params.length && !actuals.some(({ name, spread }) => name ?? spread))
    return actuals.map((_, index) => index);
  const hidden = actuals[0]?.receiver ? 1 : 0;
  const positions: number[] = [];
  const filled = new Set<number>();
  const reject = (at: Span, message: string, hint?: string): undefined =>
    void fail(cx, "bad-arguments", at, message, { hint });
  for (const [index, actual] of actuals.entries()) {
    const label = actual.name?.text;
    const position = label
      ? params.findIndex((param) => param.name === label)
      : rest >= 0
        ? Math.min(index, rest)
        : index;
    if (actual.name && position < 0) {
      return reject(
        actual.name,
        `${name} has no parameter named \`${label}\``,
        suggest(
          actual.name.text,
          params.flatMap((param) => param.name ?? []),
        ),
      );
    }
    if (actual.name && filled.has(position)) return reject(actual.name, `\`${label}\` is given twice`);
    if (!label && actuals[index - 1]?.name)
      return reject(actual.span, "an argument without a name cannot follow one with a name");
    if (position >= params.length) {
      return reject(
        actual.span,
        `${name} takes ${count(params.length - hidden, "argument")}, but is given ${actuals.length - hidden}`,
        /^`e?print(ln)?`$/.test(name) ? 'put the values in an f-string: `f"{a} and {b}"`' : undefined,
      );
    }
    if (actual.spread && position !== rest) return reject(actual.span, "`...` can only fill a rest parameter");
    positions.push(position);
    filled.add(position);
  }
  const missing = params.filter((param, position) => !param.default && param.mode !== "rest" && !filled.has(position));
  if (missing.length === 0) return positions;
  const names = missing.flatMap((param) => param.name ?? []);
  return reject(
    span,
    names.length === missing.length
      ? `${name} also needs ${quotedList(names)}`
      : `${name} takes ${count(params.length - hidden, "argument")}, but is given ${actuals.length - hidden}`,
  );
}

/** Gives nothing if the arguments do not match the parameters. */
export function checkArguments(
  cx: Context,
  formals: Formals,
  actuals: readonly Actual[],
  span: Span,
): Argument[] | undefined {
  const { params } = formals;
  const positions = assignPositions(cx, formals, actuals, span);
  if (!positions) return void abandon(cx, actuals, span);

  const values: Expr[] = [];
  const checkAt = (index: number): void => {
    values[index] ??= checkArgument(cx, formals, params[positions[index]], actuals[index]);
  };
  if (actuals[0]?.receiver) checkAt(0);
  formals.afterReceiver?.();
  for (let index = 0; index < actuals.length; index++) if (!actuals[index].lambda) checkAt(index);
  for (let index = 0; index < actuals.length; index++) checkAt(index);
  requireDisjoint(
    cx,
    values.filter((_, index) => params[positions[index]].mode === "mut"),
  );
  const isPlain = values.length === params.length && params.every(({ mode }) => mode !== "rest");
  return isPlain
    ? positions.map((position, index) => ({ position, value: values[index], mut: params[position].mode === "mut" }))
    : completeArguments(params, actuals, positions, values, span);
}

/** Gathers the elements of a rest parameter, and fills in defaults. */
function completeArguments(
  params: readonly Param[],
  actuals: readonly Actual[],
  positions: readonly number[],
  values: readonly Expr[],
  span: Span,
): Argument[] {
  const args: Argument[] = [];
  const restElements: { spread: boolean; value: Expr }[] = [];
  const restArgument = (position: number): Argument => ({
    position,
    mut: false,
    value: { kind: "array", elements: restElements, type: params[position].type, span },
  });
  for (const [index, position] of positions.entries()) {
    const { mode } = params[position];
    if (mode !== "rest" || actuals[index].name) {
      args.push({ position, value: values[index], mut: mode === "mut" });
    } else if (restElements.push({ spread: actuals[index].spread ?? false, value: values[index] }) === 1) {
      args.push(restArgument(position));
    }
  }
  const filled = new Set(positions);
  params.forEach((param, position) => {
    if (!filled.has(position)) args.push(param.default ? { position, default: param.default } : restArgument(position));
  });
  return args;
}

function subjectOf({ name }: Param): string {
  return name ? `\`${name}\`` : "this argument";
}

function checkArgument(cx: Context, callee: Formals, param: Param, actual: Actual): Expr {
  const isElement = param.mode === "rest" && !actual.spread && !actual.name;
  const expected: Expected = {
    type: isElement ? (arrayElement(param.type) ?? ERROR) : param.type,
    because: param.location && {
      file: param.location.file,
      span: param.location.span,
      message: `${callee.name} asks for that here`,
    },
  };
  if (param.mode === "mut") {
    const value = actual.infer(cx);
    if (!actual.mut && !actual.receiver) {
      return fail(
        cx,
        "bad-arguments",
        actual.span,
        `${callee.name} changes ${subjectOf(param)}, so the call must say \`mut\``,
        {
          hint: "write `mut` before the argument",
        },
      );
    }
    expectType(cx, actual.span, value.type, expected);
    if (!actual.receiver) requireWritable(cx, value);
    return value;
  }
  if (actual.mut)
    fail(cx, "bad-arguments", actual.span, `${callee.name} does not change ${subjectOf(param)}`, {
      hint: "remove `mut`",
    });
  if (actual.spread) return checkSpread(cx, actual.infer(cx, expected), expected);
  if (param.mode !== "lazy") return coerce(cx, actual.infer(cx, expected), expected);
  return makeLambda(cx, functionOf([], param.type), actual.span, "a `lazy` argument", (inner) =>
    coerce(inner, actual.infer(inner, expected), expected),
  );
}

/** The parameters of a function value. */
export function paramsOfType(type: Type): Param[] {
  const found = resolve(type);
  return found.kind === "function"
    ? found.params.map((param, index) => ({ type: param, mode: found.mut[index] ? "mut" : "value" }))
    : [];
}
