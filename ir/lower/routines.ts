/** Asks for the IR function of a body, or of a lambda or local function inside one. */
import { bodyOf } from "../../frontend/check/bodies.ts";
import { attributeOf, isLibrary, type FunctionDecl } from "../../frontend/names/declarations.ts";
import type { Span } from "../../frontend/source.ts";
import { capturesOf, type BodyOwner, type Routine } from "../../frontend/typed.ts";
import { showType } from "../../frontend/types/show.ts";
import { implHeader, signatureOf } from "../../frontend/types/signatures.ts";
import type { TypeParam } from "../../frontend/types/type.ts";
import type { Value } from "../program.ts";
import { lowerInto } from "./control.ts";
import { Frame, type Origin } from "./frame.ts";
import type { Session } from "./session.ts";
import type { Concrete } from "./types.ts";

function labelOf(owner: BodyOwner): string {
  if (owner.kind === "test") return `test ${owner.name}`;
  const parent = "owner" in owner ? owner.owner : undefined;
  if (parent?.kind === "trait") return `${parent.name}.${owner.name}`;
  if (parent?.kind !== "impl") return owner.name;
  const { target } = implHeader(parent);
  return `${"decl" in target ? target.decl.name : showType(target)}.${owner.name}`;
}

function genericsOf(owner: BodyOwner): readonly TypeParam[] {
  return owner.kind === "function"
    ? signatureOf(owner).scope.generics
    : owner.kind === "default"
      ? owner.signature.scope.generics
      : [];
}

function has(decl: BodyOwner | undefined, attribute: string): boolean {
  return decl?.kind === "function" && attributeOf(decl.syntax, attribute) !== undefined;
}

export function bodyInstance(session: Session, owner: BodyOwner, typeArgs: readonly Concrete[]): string {
  return session.instance(owner, labelOf(owner), typeArgs, (name) => {
    const body = bodyOf(owner);
    if (!body || body.failed)
      throw new Error(`${name} has errors: ${session.world.diagnostics.map(({ message }) => message).join("; ")}`);
    const origin = {
      module: owner.module,
      body,
      generics: genericsOf(owner),
      typeArgs,
      tailrec: has(owner, "tailrec"),
    };
    lowerInto(new Frame(session, name, origin, body.routine, [], has(owner, "inline")), body.routine.body, "return");
  });
}

/** An inner routine's function, and the values that it takes before its own arguments. */
export function innerInstance(
  frame: Frame,
  routine: Routine,
  span: Span,
  local?: { readonly decl: FunctionDecl; readonly typeArgs: readonly Concrete[] },
): { callee: string; captured: Value[] } {
  const { session } = frame;
  const own = local && { generics: genericsOf(local.decl), typeArgs: local.typeArgs };
  const origin: Origin = { ...frame.origin, ...own, tailrec: has(local?.decl, "tailrec") };
  const captures = capturesOf(routine);
  const label = `${frame.func.name.replace(/[<#].*/s, "")}.${local?.decl.name ?? "lambda"}`;
  const callee = session.instance(routine, label, origin.typeArgs, (name) => {
    lowerInto(new Frame(session, name, origin, routine, captures, has(local?.decl, "inline")), routine.body, "return");
  });
  return {
    callee,
    captured: [...(isLibrary(origin.module) ? [frame.site(span)] : []), ...captures.map((each) => frame.get(each))],
  };
}
