/**
 * What a body has found out about the arguments of its types' traits, such as the `T` of an `Iterator<T>`. Each adapter
 * in a chain asks that of the one before it, and without these would search the whole chain again. They go by the
 * identity of the type, so they stay true while its variables are solved.
 */
import { append } from "../memoize.ts";
import { resolve, variablesIn, type Bound, type Type } from "../types/type.ts";

/** A type has the trait with these arguments and no others, provided that `needs` hold. */
interface Finding extends Bound {
  readonly needs: readonly Bound[];
}

/** Whether the goal leaves all of its trait's arguments open, so that an answer to it is the only one. */
export function asksForArguments({ self, args }: Bound): boolean {
  if (args.length === 0) return false;
  const unknowns = new Set(args.map(resolve).filter((arg) => arg.kind === "variable" && !arg.number));
  return unknowns.size === args.length && !variablesIn([self]).some((variable) => unknowns.has(variable));
}

export class Findings {
  private readonly byType = new Map<Type, Finding[]>();

  /** For a goal that asked for its arguments, once it is answered. It counts only if the type alone decides them. */
  add({ trait, self, args }: Bound, needs: readonly Bound[]): void {
    if (this.about({ trait, self, args })) return;
    const decided = variablesIn([self]).length;
    const mentioned = variablesIn([self, ...args, ...needs.flatMap((need) => [need.self, ...need.args])]).length;
    if (mentioned === decided) append(this.byType, resolve(self), { trait, self, args, needs });
  }

  about({ trait, self }: Bound): Finding | undefined {
    return this.byType.get(resolve(self))?.find((finding) => finding.trait === trait);
  }
}
