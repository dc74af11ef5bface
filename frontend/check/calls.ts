/** Calls of functions, constructors and function values. */
import { attributeOf, type FunctionDecl, type Module, type VariantDecl } from "../names/declarations.ts";
import { isKnown, knownFunction } from "../names/well-known.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import type { Argument, Expr, Routine } from "../typed.ts";
import { resolveType } from "../types/annotations.ts";
import { constructorSignature, signatureOf, type Signature } from "../types/signatures.ts";
import {
  functionOf,
  isNever,
  resolve,
  substitute,
  substituteBound,
  substitution,
  type FunctionType,
  type Type,
} from "../types/type.ts";
import { noteUse } from "../uses.ts";
import { count } from "../wording.ts";
import { abandon, actualsOf, checkArguments, checked, paramsOfType, type Actual } from "./arguments.ts";
import { coerce, describe } from "./coerce.ts";
import { fail, invalid, readLocal, type Context, type Expected } from "./context.ts";
import { makeLambda } from "./lambdas.ts";
import { text } from "./literals.ts";
import { callMethod } from "./method-calls.ts";
import { requireBound } from "./obligations.ts";
import { asCallable, asValue, isReceiver, meaningOf, memberMeaning, whenUnambiguous } from "./paths.ts";
import { requireChangeableReceiver } from "./places.ts";

/** A function or constructor at one use, with variables for the type arguments that are still unknown. */
export interface Callable {
  readonly name: string;
  readonly signature: Signature;
  readonly typeArgs: readonly Type[];
  /** For a local function, whose captures its users must have too. */
  readonly local?: Routine;
  /** For a method: its name, where errors of the whole call point, since its receiver may start lines earlier. */
  readonly blame?: Span;
  readonly build: (args: Argument[], type: Type, span: Span) => Expr;
}

export function functionCallable(
  cx: Context,
  decl: FunctionDecl,
  span: Span,
  explicit?: readonly ast.TypeExpr[],
): Callable {
  const signature = signatureOf(decl);
  const name = `\`${decl.name}\``;
  const { generics } = signature.scope;
  const inherited = generics.length - signature.ownGenerics.length;
  const local = cx.body.localFunctions.get(decl);
  const typeArgs = generics.map((param, index): Type =>
    local && index < inherited ? param : cx.inference.fresh(span, `the type \`${param.name}\` of ${name}`),
  );
  if (explicit && explicit.length !== signature.ownGenerics.length) {
    fail(
      cx,
      "bad-arguments",
      span,
      `${name} takes ${count(signature.ownGenerics.length, "type argument")}, not ${explicit.length}`,
    );
  } else {
    explicit?.forEach((syntax, index) =>
      cx.inference.unify(
        typeArgs[inherited + index],
        resolveType(cx.scope, syntax, signature.ownGenerics[index].arity),
      ),
    );
  }
  cx.body.references.add(decl);
  if (attributeOf(decl.syntax, "deprecated")) noteUse(cx.module, decl, span);
  return {
    name,
    signature,
    typeArgs,
    local,
    build: (args, type, at) => ({ kind: "call", decl, name: span, typeArgs, args, type, span: at }),
  };
}

export function constructorCallable(cx: Context, variant: VariantDecl, span: Span, owner?: Type): Callable {
  const signature = constructorSignature(variant);
  const name = `\`${variant.name}\``;
  const typeArgs = signature.ownGenerics.map((param) =>
    cx.inference.fresh(span, `the type \`${param.name}\` of this \`${variant.owner.name}\``),
  );
  // Nothing may ever say how an `Ok(…)` could have failed, nor what an `Err(…)` could have held.
  if (isKnown(variant.owner, "Result")) cx.inference.mayBeImpossible(typeArgs[1 - variant.index]);
  if (owner) cx.inference.unify(owner, { kind: "nominal", decl: variant.owner, args: typeArgs });
  return {
    name,
    signature,
    typeArgs,
    build: (args, type, at) => ({ kind: "construct", variant: variant.index, args, type, span: at }),
  };
}

function instantiate({
  signature,
  typeArgs,
}: Callable): Pick<Signature, "params" | "result"> & Pick<Signature["scope"], "bounds"> {
  if (typeArgs.length === 0) return { params: signature.params, result: signature.result, bounds: [] };
  const replacements = substitution(signature.scope.generics, typeArgs);
  return {
    params: signature.params.map((param) => ({ ...param, type: substitute(param.type, replacements) })),
    result: substitute(signature.result, replacements),
    bounds: signature.scope.bounds.map((bound) => substituteBound(bound, replacements)),
  };
}

/** Lets the expected type decide type arguments, unless the result might reach it by a conversion. */
function hintResult({ inference }: Context, result: Type, expected?: Expected): void {
  const wanted = expected && inference.known(expected.type);
  if (!wanted || wanted.kind === "variable" || wanted.kind === "error" || isNever(wanted)) return;
  const converts =
    wanted.kind === "dyn" ||
    wanted.kind === "union" ||
    (wanted.kind === "tuple" && !wanted.names && wanted.elements.length > 0);
  if (!converts || resolve(result).kind !== "variable") inference.unify(result, wanted);
}

function observeLabels(cx: Context, module: Module, params: Signature["params"], actuals: readonly Actual[]): void {
  for (const { name } of actuals) {
    const param = name && params.find((each) => each.name === name.text);
    if (param) cx.world.observer?.resolved(cx.module, name, { kind: "parameter", module, param });
  }
}

export function apply(
  cx: Context,
  callable: Callable,
  actuals: readonly Actual[],
  span: Span,
  expected?: Expected,
  reason = callable.name,
): Expr {
  const { params, result, bounds } = instantiate(callable);
  const { blame = span } = callable;
  if (callable.local)
    for (let user: Routine | undefined = cx.routine; user; user = user.parent) user.calls.add(callable.local);
  const afterReceiver = (): void => {
    for (const bound of bounds) requireBound(cx, bound, blame, reason);
    hintResult(cx, result, expected);
  };
  if (cx.world.observer) observeLabels(cx, callable.signature.scope.module, params, actuals);
  const args = checkArguments(cx, { name: callable.name, params, afterReceiver }, actuals, blame);
  if (!args) return invalid(cx, span);
  const call = callable.build(args, result, span);
  if (actuals[0]?.receiver && "mut" in args[0] && args[0].mut) requireChangeableReceiver(cx, args[0].value, call);
  return call;
}

/** A call that the compiler writes on the user's behalf. */
export function callFunction(
  cx: Context,
  decl: FunctionDecl,
  args: readonly Expr[],
  span: Span,
  reason?: string,
): Expr {
  return apply(cx, functionCallable(cx, decl, span), args.map(checked), span, undefined, reason);
}

export function callKnown(
  cx: Context,
  name: Parameters<typeof knownFunction>[1],
  args: readonly Expr[],
  span: Span,
  reason?: string,
): Expr {
  return callFunction(cx, knownFunction(cx.world, name), args, span, reason);
}

/** A named function as a value is the lambda that calls it. */
export function callableValue(cx: Context, callable: Callable, span: Span, expected?: Expected): Expr {
  const { params, result } = instantiate(callable);
  if (params.some(({ mode }) => mode === "lazy")) {
    return fail(cx, "type-mismatch", span, `${callable.name} has a \`lazy\` parameter, so it is not a function value`, {
      hint: "call it from a lambda",
    });
  }
  const wanted = expected && cx.inference.known(expected.type);
  const usesDefaults =
    wanted?.kind === "function" && params.slice(wanted.params.length).every((param) => param.default);
  const passed = usesDefaults ? params.slice(0, wanted.params.length) : params;
  const type: FunctionType = {
    kind: "function",
    params: passed.map((param) => param.type),
    mut: passed.map(({ mode }) => mode === "mut"),
    result: isNever(result) && wanted?.kind === "function" ? wanted.result : result,
  };
  return makeLambda(cx, type, span, undefined, (inner) => {
    const actuals = passed.map(({ mode }, index) => ({
      ...checked(readLocal(inner, inner.routine.params[index], span)),
      mut: mode === "mut",
      spread: mode === "rest",
    }));
    return coerce(inner, apply(inner, callable, actuals, span), { type: type.result });
  });
}

export function invoke(cx: Context, callee: Expr, actuals: readonly Actual[], span: Span, expected?: Expected): Expr {
  let type = cx.inference.known(callee.type);
  if (type.kind === "variable" && !type.number) {
    const params = actuals.map((actual) => cx.inference.fresh(actual.span, "the type of this argument"));
    cx.inference.unify(type, {
      ...functionOf(params, cx.inference.fresh(span, "the result of this call")),
      mut: actuals.map(({ mut }) => mut ?? false),
    });
    type = resolve(type);
  }
  if (type.kind !== "function") {
    if (type.kind !== "error")
      fail(cx, "type-mismatch", callee.span, `only a function can be called, and this is ${describe(type)}`);
    return abandon(cx, actuals, span);
  }
  const { result } = type;
  const formals = {
    name: "this function",
    params: paramsOfType(type),
    afterReceiver: () => hintResult(cx, result, expected),
  };
  const args = checkArguments(cx, formals, actuals, span);
  return args ? { kind: "invoke", callee, args, type: result, span } : invalid(cx, span);
}

export function inferCall(cx: Context, call: ast.ExprOf<"call">, expected?: Expected): Expr {
  const { callee } = call;
  const actuals = actualsOf(call.args);
  const prefix = callee.kind === "member" ? meaningOf(cx, callee.target, "prefix") : undefined;
  if (callee.kind === "member" && prefix && isReceiver(cx, prefix, callee.name.text)) {
    cx.world.observer?.sought(cx.module, callee.name, { kind: "member", cx, prefix });
    return callMethod(
      cx,
      {
        receiver: asValue(cx, prefix, callee.target),
        name: callee.name,
        typeArgs: callee.typeArgs,
        actuals,
        span: call,
      },
      expected,
    );
  }
  return whenUnambiguous(cx, callee, call, expected, (wanted) => {
    const meaning =
      callee.kind === "member" && prefix ? memberMeaning(cx, prefix, callee) : meaningOf(cx, callee, "value", wanted);
    const callable = asCallable(cx, meaning, callee);
    if (!callable) return invoke(cx, asValue(cx, meaning, callee), actuals, call, wanted);
    const isBlankLine = actuals.length === 0 && endsLine(callable);
    return apply(cx, callable, isBlankLine ? [checked(text("", call))] : actuals, call, wanted);
  });
}

/** The parameter of `println` is generic, so no default value could let a call leave it out. */
function endsLine({ name, signature }: Callable): boolean {
  return signature.scope.module.inPrelude && (name === "`println`" || name === "`eprintln`");
}
