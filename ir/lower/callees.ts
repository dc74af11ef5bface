/** Finds the code that a call stands for at concrete types, and emits the call. */
import { attributeOf, isLibrary, type FunctionDecl, type TraitDecl } from "../../frontend/names/declarations.ts";
import { memoize } from "../../frontend/memoize.ts";
import { describeFailure } from "../../frontend/traits/failures.ts";
import { defaultFor, dispatchObstacle } from "../../frontend/traits/hierarchy.ts";
import { Solver } from "../../frontend/traits/solver.ts";
import { implHeader, signatureOf } from "../../frontend/types/signatures.ts";
import {
  functionOf,
  isNever,
  substituteBound,
  substitution,
  type Bound,
  type Type as SourceType,
} from "../../frontend/types/type.ts";
import { Unifier } from "../../frontend/types/unify.ts";
import type { Value } from "../program.ts";
import type { Type } from "../types.ts";
import { derivedInstance, isDerivable } from "./derived.ts";
import { dispatcherInstance } from "./dyn.ts";
import type { Emitter } from "./emitter.ts";
import { callImport } from "./imports.ts";
import { emitIntrinsic } from "./intrinsics.ts";
import { bodyInstance } from "./routines.ts";
import { LoweringError, type Session } from "./session.ts";
import type { Concrete } from "./types.ts";

interface Target {
  /** `derived` and `dispatch` are generated for a trait's function. */
  readonly kind: "body" | "derived" | "dispatch";
  readonly decl: FunctionDecl;
  readonly typeArgs: readonly Concrete[];
}

const resolutions = memoize((session: Session) => ({
  solver: new Solver(session.world, new Unifier(), []),
  targets: new Map<FunctionDecl, Map<string, Target>>(),
}));

export function targetOf(session: Session, decl: FunctionDecl, typeArgs: readonly Concrete[]): Target {
  if (decl.owner?.kind !== "trait") return { kind: "body", decl, typeArgs };
  const { targets } = resolutions(session);
  const known = targets.get(decl) ?? new Map<string, Target>();
  const key = session.concrete.keyOf(typeArgs);
  const target = known.get(key) ?? resolveTraitFunction(session, decl, decl.owner, typeArgs);
  targets.set(decl, known.set(key, target));
  return target;
}

function resolveTraitFunction(
  session: Session,
  decl: FunctionDecl,
  trait: TraitDecl,
  typeArgs: readonly Concrete[],
): Target {
  const inherited = typeArgs.length - signatureOf(decl).ownGenerics.length;
  const [self, ...args] = typeArgs.slice(0, inherited);
  const goal: Bound = { trait, self, args };
  const { selection, verdict } = resolutions(session).solver.resolve(goal);
  if (verdict.kind !== "holds") {
    throw new LoweringError(
      describeFailure(
        goal,
        verdict.kind === "waits" ? { kind: "ambiguous", cause: verdict.goals[0] } : verdict,
        `\`${decl.name}\``,
      ),
    );
  }
  const bodyTarget = (body: FunctionDecl, outer: readonly SourceType[]): Target => ({
    kind: "body",
    decl: body,
    typeArgs: [...outer.map((type) => session.concrete.of(type)), ...typeArgs.slice(inherited)],
  });
  let provided = goal;
  if (selection.kind === "impl") {
    const { impl } = selection.provision;
    const member = impl.members.get(decl.name);
    if (member?.kind === "function") return bodyTarget(member, selection.typeArgs);
    const { scope, bound = goal } = implHeader(impl);
    provided = substituteBound(bound, substitution(scope.generics, selection.typeArgs));
  } else if (selection.kind === "structural") {
    if (isDerivable(decl)) return { kind: "derived", decl, typeArgs };
  } else if (self.kind === "dyn") {
    if (!dispatchObstacle(decl)) return { kind: "dispatch", decl, typeArgs };
    provided = { trait: self.trait, self, args: self.args };
  }
  const found = defaultFor(provided, decl);
  if (!found) throw new Error(`no body for ${trait.name}.${decl.name}`);
  return bodyTarget(found.body, [found.giver.self, ...found.giver.args]);
}

export interface Shape {
  readonly params: readonly Type[];
  readonly results: readonly Type[];
  readonly result: Concrete;
}

export function shapeOf({ concrete, types }: Session, decl: FunctionDecl, typeArgs: readonly Concrete[]): Shape {
  const { scope, params, result } = signatureOf(decl);
  const replacements = substitution(scope.generics, typeArgs);
  const given = params.map(({ type, mode }) =>
    concrete.of(mode === "lazy" ? functionOf([], type) : type, replacements),
  );
  const returned = concrete.of(result, replacements);
  return {
    params: given.map((type) => types.lower(type)),
    results: types.results(
      returned,
      given.filter((_, index) => params[index].mode === "mut"),
    ),
    result: returned,
  };
}

interface CallOptions {
  /** Emits the site that the callee's panics are to name. */
  readonly site: () => Value;
  /** The call's results are the caller's, so it ends the route. */
  readonly tail?: boolean;
}

/** Gives the IR results: the value if there is one, then the new values of the `mut` arguments. */
export function emitCall(
  out: Emitter,
  decl: FunctionDecl,
  typeArgs: readonly Concrete[],
  args: readonly Value[],
  { site, tail }: CallOptions,
): readonly Value[] {
  const { session } = out;
  const target = targetOf(session, decl, typeArgs);
  const shape = shapeOf(session, decl, typeArgs);
  const { syntax, module } = target.decl;
  if (target.kind === "body" && !syntax.body) {
    const results = attributeOf(syntax, "intrinsic")
      ? emitIntrinsic(out, target.decl, shape, args, site)
      : callImport(out, target.decl, shape, args);
    if (isNever(shape.result)) out.leave({ op: "unreachable" });
    if (tail) out.leave({ op: "return" }, results);
    return results;
  }
  const callee =
    target.kind === "body"
      ? bodyInstance(session, target.decl, target.typeArgs)
      : target.kind === "derived"
        ? derivedInstance(session, decl, typeArgs[0])
        : dispatcherInstance(session, decl, typeArgs);
  return callNamed(
    out,
    callee,
    target.kind !== "body" || isLibrary(module) ? [...args, site()] : args,
    shape.results,
    tail,
  );
}

export function callNamed(
  out: Emitter,
  callee: string,
  args: readonly Value[],
  results: readonly Type[],
  tail = false,
): readonly Value[] {
  if (!tail) return out.emitMany({ op: "call", callee }, args, results);
  out.leave({ op: "tail_call", callee }, args);
  return results.map((type) => out.nothing(type));
}
