/**
 * Lowers an entry at the prompt as a whole program of its own, whose values must suit the programs before and after it.
 * A type's shape in the interpreter follows from the type alone, except for a `dyn`, which gains variants. So:
 *
 * - A `dyn` keeps the variants that earlier entries gave it, in their order, and is always boxed.
 * - Older closures may meet a newer variant, so each switch on a `dyn` is shared, and is lowered again when that grows.
 */
import type { TraitDecl } from "../../frontend/names/declarations.ts";
import type { CheckedEntry } from "../../frontend/prompt/check-entry.ts";
import { typeKey } from "../../frontend/types/identity.ts";
import type { Type as SourceType } from "../../frontend/types/type.ts";
import type { Program } from "../program.ts";
import type { DataType } from "../types.ts";
import { constantsOf } from "./constants.ts";
import { lowerInto } from "./control.ts";
import { dispatcherInstance, dispatchersOf, membersOf, variantFor, type Dispatcher } from "./dyn.ts";
import { Frame } from "./frame.ts";
import { lowerProgram } from "./lower-program.ts";
import type { Session } from "./session.ts";

/** By the key of each `dyn` type. */
export type Dyns = ReadonlyMap<string, Dyn>;

interface Dyn {
  readonly type: SourceType;
  readonly members: readonly SourceType[];
  readonly dispatchers: ReadonlyMap<string, Dispatcher>;
}

export interface LoweredEntry {
  readonly program: Program;
  /** From the names of its dispatchers and globals to what is the same for them in every entry. */
  readonly shared: ReadonlyMap<string, object | string>;
  readonly dyns: Dyns;
  /** Every type that it has values of. */
  readonly types: readonly SourceType[];
}

/** Gives nothing after adding an error to the program's diagnostics. */
export function lowerEntry(entry: CheckedEntry, earlier: Dyns): LoweredEntry | undefined {
  let last: Session | undefined;
  const start = (session: Session): void => {
    last = session;
    for (const dyn of earlier.values()) resumeDyn(session, dyn, entry.impls.length > 0);
    const { body } = entry;
    const origin = { module: entry.program.root, body, generics: [], typeArgs: [] };
    session.program.main = session.instance(body, "entry", [], (name) =>
      lowerInto(new Frame(session, name, origin, body.routine, [], false), body.routine.body, "return"),
    );
  };
  return lowerProgram(entry.program, { fileName: ({ path }) => path, start }) && last && finish(last, earlier);
}

function resumeDyn(session: Session, { type, members, dispatchers }: Dyn, hasNewImpls: boolean): void {
  const { concrete, types } = session;
  const dyn = concrete.of(type);
  for (const member of members) variantFor(session, concrete.of(member), dyn);
  session.dispatchers.push({
    grow() {
      if (!hasNewImpls && membersOf(types.lower(dyn) as DataType).length === members.length) return false;
      for (const { decl, typeArgs } of dispatchers.values())
        dispatcherInstance(
          session,
          decl,
          typeArgs.map((each) => concrete.of(each)),
        );
      // Whatever this asked for is pending, which keeps lowering going.
      return false;
    },
  });
}

function finish(session: Session, earlier: Dyns): LoweredEntry {
  const { program, types } = session;
  const shared = new Map<string, object | string>(constantsOf(session));
  const dyns = new Map(earlier);
  for (const [type, data] of types.lowered) {
    if (type.kind !== "dyn" || data.kind !== "data") continue;
    data.boxed = true;
    const dispatchers = new Map(earlier.get(typeKey(type))?.dispatchers);
    for (const [name, dispatcher] of dispatchersOf(session)) {
      const { decl, typeArgs } = dispatcher;
      if (typeArgs[0] !== type) continue;
      const key = `${(decl.owner as TraitDecl).key}.${decl.name}<${typeArgs.map(typeKey).join()}>`;
      dispatchers.set(key, dispatcher);
      shared.set(name, key);
      // Older code calls it, even if this program does not.
      program.exports.push({ name, func: name });
    }
    dyns.set(typeKey(type), { type, members: membersOf(data), dispatchers });
  }
  return { program, shared, dyns, types: [...types.lowered.keys()] };
}
