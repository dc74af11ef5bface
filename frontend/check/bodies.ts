/** Checks a whole body: of a function, a constant, a default value or a test. */
import { markOf } from "../macros/documents.ts";
import { hasErrors } from "../diagnostic.ts";
import { checkFlow } from "../flow/check-flow.ts";
import { checkTailRecursion } from "../flow/tail-recursion.ts";
import { memoize } from "../memoize.ts";
import { attributeOf, isLibrary, labelAt, report, type ConstDecl, type FunctionDecl } from "../names/declarations.ts";
import type { Span } from "../source.ts";
import { Solver } from "../traits/solver.ts";
import type { BodyOwner, Local, Routine } from "../typed.ts";
import { resolveType, withFresh } from "../types/annotations.ts";
import { moduleScope, type TypeScope } from "../types/scope.ts";
import { implHeader, signatureOf, type Signature } from "../types/signatures.ts";
import { ERROR, functionOf, UNIT, type Type } from "../types/type.ts";
import { bind, changed, invalid, nested, newNames, type BodyState, type Context, type Expected } from "./context.ts";
import { check, checkResult } from "./expressions.ts";
import { checkFunctionHeader } from "../items/functions.ts";
import { Inference } from "./inference.ts";
import { newRoutine } from "./lambdas.ts";

export interface Body {
  readonly routine: Routine;
  readonly localFunctions: ReadonlyMap<FunctionDecl, Routine>;
  readonly references: ReadonlySet<FunctionDecl | ConstDecl>;
  readonly failed: boolean;
}

const bodies = new WeakMap<BodyOwner, Body | undefined>();

/** Gives nothing while that very body is being checked, which only a cycle of constants can ask for. */
export function bodyOf(owner: BodyOwner): Body | undefined {
  if (!bodies.has(owner)) {
    bodies.set(owner, undefined);
    bodies.set(owner, checkBody(owner));
  }
  return bodies.get(owner);
}

function constantScope({ module, owner }: ConstDecl): TypeScope {
  return { ...moduleScope(module), self: owner && implHeader(owner).target };
}

const declaredType = memoize(
  (decl: ConstDecl): Type | undefined => decl.syntax.type && resolveType(constantScope(decl), decl.syntax.type),
);

export function constantType(decl: ConstDecl): Type {
  const declared = declaredType(decl);
  if (declared) return declared;
  const body = bodyOf(decl);
  return body && !body.failed ? body.routine.result : ERROR;
}

function enterScope(inference: Inference, scope: TypeScope): Pick<Context, "scope" | "solver"> {
  return {
    scope: withFresh(scope, (span) => inference.fresh(span, "this type")),
    solver: new Solver(scope.module.world, inference, scope.bounds),
  };
}

function checkBody(owner: BodyOwner): Body {
  const { module } = owner;
  const signature =
    owner.kind === "function" ? signatureOf(owner) : owner.kind === "default" ? owner.signature : undefined;
  const scope = signature?.scope ?? (owner.kind === "const" ? constantScope(owner) : moduleScope(module));
  const resultOf = (inference: Inference): Type =>
    owner.kind === "const"
      ? (declaredType(owner) ?? inference.fresh(owner.syntax.name, "the type of this constant"))
      : (signature?.result ?? UNIT);
  return checkRoutine(scope, owner.syntax, resultOf, (cx) => checkOwner(cx, owner));
}

function checkOwner(cx: Context, owner: BodyOwner): void {
  const { module, routine } = cx;
  const { result } = routine;
  if (owner.kind === "function") {
    checkFunction(cx, owner);
  } else if (owner.kind === "default") {
    const inner = changed(bindParams(cx, owner.signature, owner.syntax), { exit: "a default value" });
    routine.body = check(inner, owner.syntax, { type: result });
  } else if (owner.kind === "const") {
    const because = owner.syntax.type && labelAt(module, owner.syntax.type, "declared with that type here");
    routine.body = check(changed(cx, { exit: "the value of a constant" }), owner.syntax.value, {
      type: result,
      because,
    });
  } else {
    routine.body = checkResult(cx, owner.syntax.body, { type: UNIT });
  }
}

/** Checks an outermost routine, whose body `fill` gives it. */
export function checkRoutine(
  scope: TypeScope,
  span: Span,
  resultOf: (inference: Inference) => Type,
  fill: (cx: Context) => void,
): Body {
  const { module } = scope;
  const { world } = module;
  const reportedBefore = world.diagnostics.length;
  const inference = new Inference();
  const body: BodyState = {
    finalChecks: [],
    localFunctions: new Map(),
    references: new Set(),
    declared: new Set(),
    read: new Set(),
    patternMuts: new Set(),
    valueless: new Set(),
    partCopies: new Set(),
    lackingMut: new Set(),
    discarded: new Set(),
    failed: false,
  };
  const result = resultOf(inference);
  const routine = newRoutine(undefined, result, span);
  const exit = { type: result };
  const cx: Context = {
    world,
    module,
    body,
    inference,
    ...enterScope(inference, scope),
    names: newNames(),
    routine,
    exit,
  };
  fill(cx);

  inference.applyDefaults();
  for (const finalCheck of body.finalChecks) finalCheck();
  const hasFailed = (): boolean =>
    body.failed || inference.sawError || hasErrors(world.diagnostics.slice(reportedBefore));
  for (const { span, what } of hasFailed() ? [] : inference.giveUp()) {
    report(module, "cannot-infer", span, `cannot infer ${what}`, { hint: "add a type annotation" });
  }
  const failed = hasFailed();
  checkFlow(module, body);
  if (!failed) reportUnread(cx);
  return { routine, localFunctions: body.localFunctions, references: body.references, failed };
}

function reportUnread({ module, body }: Context): void {
  if (isLibrary(module)) return;
  for (const { name, span } of body.declared) {
    if (!body.read.has(span) && !markOf(span) && !name.startsWith("_"))
      report(module, "unused", span, `\`${name}\` is never used`, {
        hint: `if that is meant, write \`_\` or \`_${name}\``,
      });
  }
}

function bindParams(cx: Context, { params }: Signature, fallback: Local["span"]): Context {
  const { routine } = cx;
  for (const { name = "_", type, mode, declared } of params) {
    routine.params.push({
      name,
      routine,
      span: declared ?? fallback,
      type: mode === "lazy" ? functionOf([], type) : type,
      mode: mode === "mut" ? "inout" : mode === "lazy" ? "by-name" : "fixed",
    });
  }
  return bind(cx, routine.params);
}

function checkFunction(cx: Context, decl: FunctionDecl): void {
  const { syntax } = decl;
  const { routine } = cx;
  const exit: Expected = {
    type: routine.result,
    because: labelAt(
      cx.module,
      syntax.result ?? syntax.name,
      syntax.result ? "the function returns that" : "without `->`, the function returns `()`",
    ),
  };
  const inner = changed(bindParams(cx, signatureOf(decl), syntax), { exit });
  routine.body = syntax.body ? checkResult(inner, syntax.body, exit) : invalid(cx, syntax);
  if (attributeOf(syntax, "tailrec")) cx.body.finalChecks.push(() => checkTailRecursion(decl, routine));
}

/** Adjacent local functions may call each other, so all exist before any body is checked. */
export function checkLocalFunctions(cx: Context, decls: readonly FunctionDecl[]): Routine[] {
  const routines = decls.map((decl) => newRoutine(cx.routine, signatureOf(decl).result, decl.syntax));
  decls.forEach((decl, index) => cx.body.localFunctions.set(decl, routines[index]));
  for (const [index, decl] of decls.entries()) {
    checkFunctionHeader(decl);
    const { scope, solver } = enterScope(cx.inference, signatureOf(decl).scope);
    checkFunction(changed(nested(cx), { scope, solver, routine: routines[index] }), decl);
  }
  return routines;
}
