/**
 * The variables that outlive their entry.
 *
 * After `let mut xs = []`, a later entry may decide what `xs` holds. That is sound because until then its type is
 * `[never]`, whose only value is empty, and an empty collection is the same value whatever it is meant for.
 */
import type { Inference } from "../check/inference.ts";
import { isKnown } from "../names/well-known.ts";
import type { Location, Span } from "../source.ts";
import type { Local } from "../typed.ts";
import { partsOf, resolve, variablesIn, withParts, type Type } from "../types/type.ts";

export interface Variable extends Pick<Local, "name" | "type" | "mode">, Location {
  /** The positions of the type arguments that are not decided yet. */
  readonly undecided: readonly number[];
}

const EMPTY_FOR_NEVER = ["Array", "Map", "Set", "Option"] as const;

/** None, unless a value of this type must be empty. */
export function undecidedArguments(unresolved: Type): number[] {
  const type = resolve(unresolved);
  const isEmpty =
    type.kind === "nominal" &&
    EMPTY_FOR_NEVER.some((name) => isKnown(type.decl, name)) &&
    type.args.some((arg) => resolve(arg).kind === "variable");
  return isEmpty ? type.args.flatMap((arg, index) => (variablesIn([arg]).length > 0 ? index : [])) : [];
}

/** Its type in the entry at `span`, which may decide the rest of it. */
export function reopenedType({ name, type, undecided }: Variable, inference: Inference, span: Span): Type {
  if (undecided.length === 0) return type;
  const known = resolve(type);
  const args = partsOf(known).map((arg, index) =>
    undecided.includes(index) ? inference.fresh(span, `what \`${name}\` holds`) : arg,
  );
  return withParts(known, args);
}
