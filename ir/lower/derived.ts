/**
 * `Eq`, `Ord` and `Hash` from a type's parts. Each handles its last field by a tail call, so a long list needs no stack.
 */
import type { FunctionDecl } from "../../frontend/names/declarations.ts";
import { caseOf } from "../../frontend/types/signatures.ts";
import { I32 } from "../../frontend/types/type.ts";
import type { Value } from "../program.ts";
import { SCALARS, type DataType } from "../types.ts";
import { emitCall, shapeOf } from "./callees.ts";
import { deriveShow } from "./derived-show.ts";
import { Emitter, newJoin } from "./emitter.ts";
import type { Session } from "./session.ts";
import type { Concrete } from "./types.ts";

/** The variants of `Ordering`. */
export const ORDERING = { less: 0, equal: 1, greater: 2 } as const;

const DERIVERS = new Map<string, (out: Emitter, decl: FunctionDecl, type: Concrete) => void>([
  ["eq", deriveEq],
  ["compare", deriveCompare],
  ["hash", deriveHash],
  ["show", deriveShow],
  ["inspect", deriveShow],
]);

export function isDerivable(decl: FunctionDecl): boolean {
  return DERIVERS.has(decl.name);
}

export function derivedInstance(session: Session, decl: FunctionDecl, type: Concrete): string {
  return session.instance(decl.syntax, decl.name, [type], (name) => {
    const { params, results } = shapeOf(session, decl, [type]);
    DERIVERS.get(decl.name)?.(new Emitter(session, name, [...params, SCALARS.i32], results), decl, type);
  });
}

export function fieldTypes({ concrete }: Session, type: Concrete, variant: number): Concrete[] {
  return caseOf(type, variant).fields.map((field) => concrete.of(field.type));
}

/** Calls a trait's function from generated code, whose last parameter is its caller's site. */
export function callPart(
  out: Emitter,
  decl: FunctionDecl,
  type: Concrete,
  args: readonly Value[],
  tail = false,
): Value {
  return emitCall(out, decl, [type], args, { site: () => out.params[out.params.length - 1], tail })[0];
}

function hasVariants(out: Emitter, value: Value): boolean {
  return (out.typeOf(value) as DataType).variants.length > 1;
}

/** Runs `step` on each pair of fields of two values of one variant. */
function forEachPair(
  out: Emitter,
  type: Concrete,
  step: (part: Concrete, pair: Value[], isLast: boolean) => void,
  same: () => Value,
): void {
  const [left, right] = out.params;
  out.forEachVariant(left, (variant) => {
    const parts = fieldTypes(out.session, type, variant);
    parts.forEach((part, index) =>
      step(part, [out.field(left, variant, index), out.field(right, variant, index)], index === parts.length - 1),
    );
    out.leave({ op: "return" }, [same()]);
  });
}

function deriveEq(out: Emitter, decl: FunctionDecl, type: Concrete): void {
  const [left, right] = out.params;
  const different = newJoin();
  const yes = (): Value => out.constant(SCALARS.bool, 1);
  if (hasVariants(out, left)) out.require(out.binary("eq", out.tag(left), out.tag(right)), different);
  if ((out.typeOf(left) as DataType).variants.every(({ fields }) => fields.length === 0))
    out.leave({ op: "return" }, [yes()]);
  forEachPair(
    out,
    type,
    (part, [a, b], isLast) => {
      const isScalar = out.typeOf(a).kind === "scalar";
      out.require(isScalar ? out.binary("eq", a, b) : callPart(out, decl, part, [a, b], isLast), different);
    },
    yes,
  );
  out.resume(different);
  out.leave({ op: "return" }, [out.constant(SCALARS.bool, 0)]);
}

function deriveCompare(out: Emitter, decl: FunctionDecl, type: Concrete): void {
  const [left, right] = out.params;
  const step = (part: Concrete, pair: Value[], isLast: boolean): void => {
    const order = callPart(out, decl, part, pair, isLast);
    const [equal, decided] = [newJoin(), newJoin()];
    out.branch(out.binary("eq", out.tag(order), out.int(ORDERING.equal)), equal, decided);
    out.resume(decided);
    out.leave({ op: "return" }, [order]);
    out.resume(equal);
  };
  if (hasVariants(out, left)) step(out.session.concrete.of(I32), [out.tag(left), out.tag(right)], false);
  forEachPair(out, type, step, () => out.make(out.func.results[0], ORDERING.equal, []));
}

function deriveHash(out: Emitter, hash: FunctionDecl, type: Concrete): void {
  const { session } = out;
  const [value, initial] = out.params;
  const start = hasVariants(out, value)
    ? callPart(out, hash, session.concrete.of(I32), [out.tag(value), initial])
    : initial;
  out.forEachVariant(value, (variant) => {
    const parts = fieldTypes(session, type, variant);
    const hasher = parts.reduce(
      (state, part, index) =>
        callPart(out, hash, part, [out.field(value, variant, index), state], index === parts.length - 1),
      start,
    );
    out.leave({ op: "return" }, [hasher]);
  });
}
