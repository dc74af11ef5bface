/** Calls in the typed tree: arguments in their order, defaults, `mut` places, and tail position. */
import { forwardsMutParams } from "../../frontend/flow/tail-recursion.ts";
import { isLibrary } from "../../frontend/names/declarations.ts";
import type { Span } from "../../frontend/source.ts";
import type { Argument, ExprOf } from "../../frontend/typed.ts";
import type { DefaultDecl } from "../../frontend/types/signatures.ts";
import { isNever, substitution } from "../../frontend/types/type.ts";
import type { Value } from "../program.ts";
import type { ClosureType } from "../types.ts";
import { callNamed, emitCall, shapeOf } from "./callees.ts";
import { lower } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { keepUntilHere } from "./keep-alive.ts";
import { changePlaces, preparePlace, type Place } from "./places.ts";
import { bodyInstance, innerInstance } from "./routines.ts";
import { hasValue, type Concrete } from "./types.ts";

type Call = ExprOf<"call" | "invoke">;

/** `values` and `places` are both by position; each has a gap where the other has an entry. */
export function evaluateArguments(
  frame: Frame,
  args: readonly Argument[],
  typeArgs: readonly Concrete[],
  span: Span,
): { values: Value[]; places: Place[] } {
  const values: Value[] = [];
  const places: Place[] = [];
  for (const arg of args) {
    if ("default" in arg) values[arg.position] = lowerDefault(frame, arg.default, typeArgs, values, span);
    else if (arg.mut) places[arg.position] = preparePlace(frame, arg.value);
    else values[arg.position] = lower(frame, arg.value);
  }
  return { values, places };
}

function lowerDefault(
  frame: Frame,
  decl: DefaultDecl,
  typeArgs: readonly Concrete[],
  earlier: readonly Value[],
  span: Span,
): Value {
  const { session } = frame;
  const { scope, result } = decl.signature;
  const type = session.concrete.of(result, substitution(scope.generics, typeArgs));
  const callee = bodyInstance(session, decl, typeArgs);
  const args = [
    ...decl.inputs.map((position) => earlier[position]),
    ...(isLibrary(decl.module) ? [frame.site(span)] : []),
  ];
  if (decl.lazy)
    return frame.emit(
      { op: "closure", callee },
      args,
      session.program.types.closure([], session.types.results(type, [])),
    );
  return callNamed(frame, callee, args, session.types.results(type, []))[0] ?? frame.unit();
}

/** Whether a call in tail position has just the results that the routine must return. */
export function canBeTailCall(frame: Frame, call: Call): boolean {
  const { routine } = frame;
  const passed = call.args.filter((arg) => "mut" in arg && arg.mut).length;
  const own = routine.params.filter(({ mode }) => mode === "inout").length;
  return (
    passed === own && forwardsMutParams(call, routine) && frame.concrete(call.type) === frame.concrete(routine.result)
  );
}

/** Gives nothing for `()`, and for a tail call. */
export function lowerCall(frame: Frame, call: Call, tail: boolean): Value | undefined {
  const closure = call.kind === "invoke" ? lower(frame, call.callee) : undefined;
  const typeArgs = call.kind === "call" ? call.typeArgs.map((type) => frame.concrete(type)) : [];
  const { values, places } = evaluateArguments(frame, call.args, typeArgs, call.span);
  if (!frame.reachable) return undefined;
  frame.blame(call.span);
  const diverges = isNever(frame.concrete(call.type));
  if (diverges) keepUntilHere(frame);

  const emit = (): readonly Value[] =>
    call.kind === "call"
      ? callDeclared(frame, call, typeArgs, values, tail)
      : callClosure(frame, closure as Value, values, tail);
  const positions = places.flatMap((_, position) => position);
  let value: Value | undefined;
  changePlaces(frame, places.flat(), (current) => {
    positions.forEach((position, index) => (values[position] = current[index]));
    const results = emit();
    if (!hasValue(frame.concrete(call.type))) return results;
    value = results[0];
    return results.slice(1);
  });
  if (diverges) keepUntilHere(frame);
  return value;
}

function callDeclared(
  frame: Frame,
  { decl, name }: ExprOf<"call">,
  typeArgs: readonly Concrete[],
  args: readonly Value[],
  tail: boolean,
): readonly Value[] {
  const routine = frame.origin.body.localFunctions.get(decl);
  if (!routine) return emitCall(frame, decl, typeArgs, args, { site: () => frame.site(name), tail });
  const { callee, captured } = innerInstance(frame, routine, name, { decl, typeArgs });
  return callNamed(frame, callee, [...captured, ...args], shapeOf(frame.session, decl, typeArgs).results, tail);
}

function callClosure(frame: Frame, closure: Value, args: readonly Value[], tail: boolean): readonly Value[] {
  if (!tail)
    return frame.emitMany({ op: "call_closure" }, [closure, ...args], (frame.typeOf(closure) as ClosureType).results);
  frame.leave({ op: "tail_call_closure" }, [closure, ...args]);
  return [];
}
