import type { ErrorCode } from "../diagnostic.ts";
import { isLibrary } from "../names/declarations.ts";
import { isKnown } from "../names/well-known.ts";
import { boundKey } from "../types/identity.ts";
import { quoted, showTrait, showType } from "../types/show.ts";
import { numberFamily, resolve, type Bound, type Type } from "../types/type.ts";
import type { Verdict } from "./solver.ts";

/** Words for a goal that does not hold. `reason` completes "… needs it". */
export function describeFailure(
  goal: Bound,
  { kind, cause }: Extract<Verdict, { cause: Bound }>,
  reason: string,
): { code: ErrorCode; message: string; hint?: string } {
  const subject = `\`${showTrait(goal)}\` for ${quoted(goal.self)}`;
  if (kind === "endless") {
    return {
      code: "infinite-instantiation",
      message: `the search for an impl of ${subject} never ends`,
      hint: "each impl that it tries asks for one of a larger type",
    };
  }
  if (kind === "ambiguous") {
    return {
      code: "conflicting-impl",
      message: `two impls of \`${showTrait(cause)}\` apply equally to ${quoted(cause.self)}`,
    };
  }
  const lacks = ({ self, ...rest }: Bound): string =>
    `${quoted(self)} does not implement \`${showTrait({ self, ...rest })}\``;
  const because = boundKey(cause) === boundKey(goal) ? "" : `, because ${lacks(cause)}`;
  return { code: "missing-impl", message: `${lacks(goal)}${because}; ${reason} needs it`, hint: remedy(cause, goal) };
}

function remedy(bound: Bound, goal: Bound): string | undefined {
  const self = resolve(bound.self);
  const trait = showTrait(bound);
  if (self.kind === "param") return `add a bound: \`${self.name}: ${trait}\``;
  if (self.kind === "function")
    return `functions cannot be compared, hashed or shown; ${adviceOnFunction(resolve(goal.self))}`;
  if (isKnown(bound.trait, "Hash") && numberFamily(self) === "float")
    return "floats have no `Hash`; use `to_bits()` for a key";
  if (self.kind !== "nominal" || isLibrary(self.decl.module)) return undefined;
  if (isKnown(bound.trait, "Ord")) return `add \`derives Ord\` to \`${self.decl.name}\``;
  if (isKnown(bound.trait, "Hash")) return "a type with its own `impl Eq` needs its own `impl Hash` too";
  return `write \`impl ${trait} for ${showType(self)} { … }\``;
}

/** `holder` is the function itself, or a type that it is a part of. */
function adviceOnFunction(holder: Type): string {
  if (holder.kind === "function") return "did you mean to call it?";
  const isOurs = holder.kind === "nominal" && isLibrary(holder.decl.module);
  return isOurs ? "if this is an iterator, collect it with `.to_array()`" : "write an impl that leaves it out";
}
