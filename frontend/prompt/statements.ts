/**
 * Checks the statements of an entry as a routine. Its parameters are the earlier variables that it uses, and it returns
 * the text to print, then the variables that it may have changed and those that it declares:
 *
 *     let m = n + 1; m * 2      becomes      (n: i32) => { let m = n + 1; ((m * 2).inspect(), m) }
 */
import { checkStatements } from "../check/blocks.ts";
import { checkRoutine, type Body } from "../check/bodies.ts";
import { callFunction } from "../check/calls.ts";
import { convert } from "../check/coerce.ts";
import { bind, construct, nested, readLocal, unit, type Context } from "../check/context.ts";
import { infer } from "../check/expressions.ts";
import { hasErrors } from "../diagnostic.ts";
import type { Module } from "../names/declarations.ts";
import { knownMethod, knownTrait } from "../names/well-known.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr, Local, Statement } from "../typed.ts";
import { moduleScope } from "../types/scope.ts";
import { showType } from "../types/show.ts";
import { isNever, isUnit, NEVER, STR, tupleOf, UNIT, variablesIn } from "../types/type.ts";
import { reopenedType, undecidedArguments, type Variable } from "./variables.ts";

export interface CheckedStatements {
  readonly body: Body;
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
  /** If it ends in an expression, the type of that, with `_` for what nothing decides. */
  readonly typeText?: string;
  /** Whether the text that it returns is to be printed: not for `()`. */
  readonly prints: boolean;
}

/**
 * `Ok(1)` and `let xs = []` leave part of a type open, which is no reason not to run them: that part is taken to be
 * `never`. Where that will not do, the errors to report are those without it.
 */
export function checkEntryStatements(
  module: Module,
  statements: readonly ast.Statement[],
  variables: readonly Variable[],
): CheckedStatements {
  const { diagnostics } = module.world;
  const reported = diagnostics.length;
  const strict = check(module, statements, variables, false);
  if (!diagnostics.slice(reported).some(({ code }) => code === "cannot-infer")) return strict;
  const errors = diagnostics.splice(reported);
  const lenient = check(module, statements, variables, true);
  if (!hasErrors(diagnostics.slice(reported))) return lenient;
  diagnostics.splice(reported, Infinity, ...errors);
  return strict;
}

function check(
  module: Module,
  statements: readonly ast.Statement[],
  variables: readonly Variable[],
  closesTypes: boolean,
): CheckedStatements {
  const whole = { start: statements[0]?.start ?? 0, end: statements.at(-1)?.end ?? 0 };
  const final = statements.at(-1);
  const last = final?.kind === "let" || final?.kind === "fn" ? undefined : final;
  const inputs = new Map<Local, Variable>();
  let outputs: Variable[] = [];
  let [typeText, prints] = ["", false];

  const fill = (start: Context): void => {
    const { routine, inference } = start;
    for (const variable of variables)
      inputs.set({ ...variable, type: reopenedType(variable, inference, whole), routine }, variable);
    const checked: Statement[] = [];
    const outer = nested(bind({ ...start, exit: "an entry" }, inputs.keys()));
    const cx = checkStatements(outer, last ? statements.slice(0, -1) : statements, checked);
    const value = last ? infer(cx, last) : unit(whole);
    inference.applyDefaults();
    typeText = showType(value.type);
    prints = !isUnit(value.type);

    const unused = [...inputs.keys()].filter(({ span }) => !cx.body.read.has(span));
    for (const local of unused) inputs.delete(local);
    const lasting = [...[...inputs.keys()].filter(({ mode }) => mode === "mutable"), ...declaredIn(cx)];
    outputs = lasting.map((local): Variable => {
      const { name, type, mode, span } = local;
      const { file } = inputs.get(local) ?? module;
      return { name, type, mode: mode === "late" ? "fixed" : mode, file, span, undecided: undecidedArguments(type) };
    });
    const mustDecide = variablesIn(outputs.flatMap(({ type, undecided }) => (undecided.length > 0 ? [] : type)));
    const closing = closesTypes ? [...unused, ...inputs.keys(), ...lasting, value] : unused;
    for (const open of variablesIn(closing.map(({ type }) => type)))
      if (!mustDecide.includes(open)) inference.unify(open, NEVER);

    const fields = [textOf(cx, value, typeText), ...lasting.map((local) => readLocal(cx, local, local.span))];
    const type = tupleOf(fields.map((field) => field.type));
    inference.unify(routine.result, type);
    routine.body = { kind: "block", statements: checked, result: construct(type, 0, fields, whole), type, span: whole };
  };

  const body = checkRoutine(moduleScope(module), whole, () => ({ kind: "variable" }), fill);
  // Only now, so that no message calls them parameters.
  for (const local of inputs.keys()) body.routine.params.push(local);
  return { body, inputs: [...inputs.values()], outputs, typeText: last && typeText, prints };
}

/** The variables of the innermost block that nothing shadows. */
function declaredIn({ names }: Context): Local[] {
  return [...names.frame.bindings.values()].flatMap(({ binding }) => ("kind" in binding ? [] : binding));
}

/** Evaluates `value`, and gives what `inspect` does, or else its type. */
function textOf(cx: Context, value: Expr, typeText: string): Expr {
  const { type, span } = value;
  const hasShow =
    !isUnit(type) &&
    !isNever(type) &&
    variablesIn([type]).length === 0 &&
    cx.solver.mayHold({ trait: knownTrait(cx.world, "Show"), self: type, args: [] });
  if (hasShow) return callFunction(cx, knownMethod(cx.world, "Show", "inspect"), [value], span);
  const result: Expr = { kind: "string", value: typeText, type: STR, span };
  return { kind: "block", statements: [convert("discard", value, UNIT)], result, type: STR, span };
}
