/**
 * A weak pointer can tell when a value is released. So in a program with a `Weak<T>`, a `let` variable that holds a
 * `Ref<T>` lives to the end of its block: it is passed there to a function that does nothing.
 */
import { memoize } from "../../frontend/memoize.ts";
import type { ExprOf, Local } from "../../frontend/typed.ts";
import { casesOf } from "../../frontend/types/signatures.ts";
import { targetOf } from "./callees.ts";
import { Emitter } from "./emitter.ts";
import type { Frame } from "./frame.ts";
import { bodyInstance } from "./routines.ts";
import { LoweringError, type Session } from "./session.ts";
import type { Concrete } from "./types.ts";

const holdsWeakTarget = memoize(({ concrete, weakContents }: Session) =>
  memoize((root: Concrete): boolean => {
    const types = new Set([root]);
    for (const type of types) {
      const builtin = type.kind === "nominal" ? type.decl.builtin : undefined;
      const content =
        type.kind === "nominal" && builtin && builtin !== "vector" ? concrete.of(type.args[0]) : undefined;
      if (content && builtin === "ref" && weakContents.has(content)) return true;
      if (content && builtin !== "weak") types.add(content);
      for (const { fields } of casesOf(type)) for (const field of fields) types.add(concrete.of(field.type));
    }
    return false;
  }),
);

export function keepIfNeeded(frame: Frame, local: Local): void {
  const { session } = frame;
  if (session.weakContents.size > 0 && local.name !== "_" && holdsWeakTarget(session)(frame.concrete(local.type)))
    frame.kept.push(local);
}

function touch(frame: Frame, local: Local): void {
  const { session } = frame;
  if (!frame.reachable || ((local.mode === "late" || local.mode === "mutable") && frame.variable(local) === undefined))
    return;
  const type = frame.concrete(local.type);
  const callee = session.instance(touch, "keep-alive", [type], (name) =>
    new Emitter(session, name, [session.types.lower(type)], []).leave({ op: "return" }),
  );
  frame.emitMany({ op: "call", callee }, [frame.get(local)], []);
}

/**
 * Keeps all but the first `outer` variables alive until here, innermost first. Besides the end of their block, that is
 * wherever it might never be reached: at the end of each pass of a loop, and around a call that does not return.
 */
export function keepUntilHere(frame: Frame, outer = 0): void {
  for (const local of frame.kept.slice(outer).reverse()) touch(frame, local);
}

/** The value that an assignment replaces lives until then. */
export function keepUntilAssigned(frame: Frame, local: Local): void {
  if (frame.kept.includes(local)) touch(frame, local);
}

export function rejectKeptTailCall(frame: Frame, call: ExprOf<"call" | "invoke">): void {
  if (!frame.origin.tailrec || call.kind !== "call") return;
  const { session } = frame;
  const target = targetOf(
    session,
    call.decl,
    call.typeArgs.map((type) => frame.concrete(type)),
  );
  const local = frame.origin.body.localFunctions.get(call.decl);
  const isSelf = local
    ? local === frame.routine
    : target.kind === "body" &&
      target.decl.syntax.body &&
      bodyInstance(session, target.decl, target.typeArgs) === frame.func.name;
  if (!isSelf) return;
  frame.blame(call.span);
  throw new LoweringError({
    code: "not-tail-recursive",
    message: `this is no tail call, because \`${frame.kept[0].name}\` holds a \`Ref\` that a \`Weak\` may point at, and so lives until the call returns`,
    hint: "declare that variable in a block that ends before the call",
  });
}
