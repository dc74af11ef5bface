/**
 * `Show` from a type's parts. The text is built in one buffer by `write(value, buffer, open)`, where `open` counts the
 * brackets still to be closed, which lets the last field be written by a tail call.
 */
import type { FunctionDecl } from "../../frontend/names/declarations.ts";
import { knownFunction, knownMethod } from "../../frontend/names/well-known.ts";
import { caseOf } from "../../frontend/types/signatures.ts";
import type { Value } from "../program.ts";
import { SCALARS } from "../types.ts";
import { callNamed, emitCall, targetOf } from "./callees.ts";
import { callPart, fieldTypes } from "./derived.ts";
import { Emitter } from "./emitter.ts";
import type { Session } from "./session.ts";
import type { Concrete } from "./types.ts";

/** A union shows as its member does, and an opaque alias as what it stands for. */
function isTransparent(type: Concrete): boolean {
  return type.kind === "union" || (type.kind === "nominal" && type.decl.syntax.kind === "alias");
}

export function deriveShow(out: Emitter, decl: FunctionDecl, type: Concrete): void {
  const {
    session,
    params: [value, site],
    func: { results },
  } = out;
  if (isTransparent(type)) {
    out.forEachVariant(value, (variant) =>
      callPart(out, decl, fieldTypes(session, type, variant)[0], [out.field(value, variant, 0)], true),
    );
  } else {
    callNamed(out, writerInstance(session, type), [value, out.emptyArray(results[0]), out.int(0), site], results, true);
  }
}

function writerInstance(session: Session, type: Concrete): string {
  return session.instance(writerInstance, "write", [type], (name) => {
    const text = session.program.types.array(SCALARS.u8);
    const out = new Emitter(session, name, [session.types.lower(type), text, SCALARS.i32, SCALARS.i32], [text]);
    out.forEachVariant(out.params[0], (variant) => writeVariant(out, type, variant));
  });
}

function writeVariant(out: Emitter, type: Concrete, variant: number): void {
  const {
    session,
    params: [value, start, open, site],
    func: { results },
  } = out;
  const inspect = knownMethod(session.world, "Show", "inspect");
  const { name, fields } = caseOf(type, variant);
  const bracketed = !isTransparent(type) && (fields.length > 0 || type.kind === "tuple");
  const needsComma = type.kind === "tuple" && fields.length === 1 && !type.names;
  const stillOpen = bracketed ? out.binary("add", open, out.int(1)) : open;

  let buffer = start;
  let pending = isTransparent(type) ? "" : `${name}${bracketed ? "(" : ""}`;
  const flush = (): Value => {
    if (pending) buffer = out.append(buffer, out.text(pending));
    pending = "";
    return buffer;
  };
  for (const [index, part] of fieldTypes(session, type, variant).entries()) {
    pending += `${index > 0 ? ", " : ""}${fields[index].name ? `${fields[index].name} = ` : ""}`;
    const field = out.field(value, variant, index);
    const isLast = index === fields.length - 1 && !needsComma;
    buffer =
      targetOf(session, inspect, [part]).kind === "derived"
        ? callNamed(
            out,
            writerInstance(session, part),
            [field, flush(), isLast ? stillOpen : out.int(0), site],
            results,
            isLast,
          )[0]
        : out.append(flush(), callPart(out, inspect, part, [field]));
  }
  if (needsComma) pending += ",";
  emitCall(out, knownFunction(session.world, "show_close"), [], [flush(), stillOpen], { site: () => site, tail: true });
}
