/**
 * The whole program is known, so a `dyn Trait` is an enum with a variant for each type that converts to it, and a call
 * on one is a switch. Freeing, copying and inlining then need nothing of their own.
 */
import { memoize } from "../../frontend/memoize.ts";
import type { FunctionDecl } from "../../frontend/names/declarations.ts";
import { showType } from "../../frontend/types/show.ts";
import { signatureOf } from "../../frontend/types/signatures.ts";
import type { SwitchCase, Value } from "../program.ts";
import { newBlock } from "../builder.ts";
import { SCALARS, type DataType } from "../types.ts";
import { emitCall, shapeOf } from "./callees.ts";
import { Emitter } from "./emitter.ts";
import type { Session } from "./session.ts";
import { hasValue, type Concrete } from "./types.ts";

export const membersOf = memoize<DataType, Concrete[]>(() => []);

/** The function that switches for `decl`. The first of its type arguments is the `dyn`. */
export interface Dispatcher {
  readonly decl: FunctionDecl;
  readonly typeArgs: readonly Concrete[];
}

/** Those that are lowered so far, by name. */
export const dispatchersOf = memoize<Session, Map<string, Dispatcher>>(() => new Map());

export function variantFor({ types }: Session, from: Concrete, dyn: Concrete): number {
  const type = types.lower(dyn) as DataType;
  const members = membersOf(type);
  if (!members.includes(from)) {
    members.push(from);
    type.variants.push({ name: showType(from), fields: [types.lower(from)] });
  }
  return members.indexOf(from);
}

export function toDyn(out: Emitter, value: Value, from: Concrete, dyn: Concrete): Value {
  return out.make(out.session.types.lower(dyn), variantFor(out.session, from, dyn), [value]);
}

export function dispatcherInstance(session: Session, decl: FunctionDecl, typeArgs: readonly Concrete[]): string {
  return session.instance(decl.syntax.name, `dyn.${decl.name}`, typeArgs, (name) => {
    dispatchersOf(session).set(name, { decl, typeArgs });
    const { params, results, result } = shapeOf(session, decl, typeArgs);
    const out = new Emitter(session, name, [...params, SCALARS.i32], results);
    const [receiver, ...rest] = out.params.slice(0, -1);
    const type = params[0] as DataType;
    const changesSelf = signatureOf(decl).params[0].mode === "mut";
    const { blame } = session;
    const entry = out.current;
    const cases: SwitchCase[] = [];

    const addCase = (member: Concrete, variant: number): void => {
      cases.push({ value: variant, target: newBlock(out.func) });
      out.enter(cases[variant].target);
      out.reachable = true;
      const site = (): Value => out.params[params.length];
      const returned = emitCall(out, decl, [member, ...typeArgs.slice(1)], [out.field(receiver, variant, 0), ...rest], {
        site,
        tail: !changesSelf,
      });
      const selfAt = hasValue(result) ? 1 : 0;
      if (changesSelf) out.leave({ op: "return" }, returned.with(selfAt, out.make(type, variant, [returned[selfAt]])));
    };
    session.dispatchers.push({
      grow() {
        const before = cases.length;
        session.blame = blame;
        while (cases.length < membersOf(type).length) addCase(membersOf(type)[cases.length], cases.length);
        return cases.length > before;
      },
      finish() {
        const last = cases.pop();
        out.enter(entry);
        if (last) out.end({ op: "switch", cases, otherwise: last.target }, [out.tag(receiver)]);
      },
    });
  });
}
