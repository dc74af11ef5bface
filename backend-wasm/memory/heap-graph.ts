/** Which kinds of heap object can point at which. Its cycles are where freeing must not recurse. */
import { components, reachable } from "../../ir/graph.ts";
import type { ClosureType, Type } from "../../ir/types.ts";
import type { ClosureTarget, Usage } from "../usage.ts";

export class HeapGraph {
  private readonly targets = new Map<Type, ClosureTarget[]>();
  private readonly pointers = new Map<Type, readonly Type[]>();
  private readonly groups = new Map<Type, readonly Type[]>();

  constructor(private readonly usage: Usage) {
    for (const target of usage.closures.values()) {
      if (target.captures.length === 0) continue;
      if (!this.targets.has(target.type)) this.targets.set(target.type, []);
      this.targets.get(target.type)!.push(target);
    }
    for (const group of components(usage.allocated, (type) => this.edgesFrom(type))) {
      if (group.length === 1 && !this.edgesFrom(group[0]).includes(group[0])) continue;
      for (const member of group) this.groups.set(member, group);
    }
  }

  /** The targets of the closures of this type that are on the heap. */
  targetsOf(type: ClosureType): readonly ClosureTarget[] {
    return this.targets.get(type) ?? [];
  }

  /** The types of the counted pointers and tokens that are among a value's own slots, each once. */
  pointersIn(type: Type): readonly Type[] {
    if (type.kind !== "data" || type.boxed)
      return type.kind === "token" || this.usage.allocated.has(type) ? [type] : [];
    let found = this.pointers.get(type);
    if (found === undefined) this.pointers.set(type, (found = this.pointersInAll(this.contentsOf(type))));
    return found;
  }

  /** The types that can both reach this one and be reached from it, itself included; none if it is on no cycle. */
  cycleOf(type: Type): readonly Type[] {
    return this.groups.get(type) ?? [];
  }

  /** Whether a value of one of these types can hold a shared mutable cell. */
  reachesRef(types: readonly Type[]): boolean {
    const reached = reachable(this.pointersInAll(types), (type) => this.edgesFrom(type));
    return [...reached].some((type) => type.kind === "ref" || type.kind === "weak");
  }

  private pointersInAll(types: readonly Type[]): Type[] {
    return [...new Set(types.flatMap((type) => this.pointersIn(type)))];
  }

  private edgesFrom(type: Type): Type[] {
    return this.pointersInAll(this.contentsOf(type));
  }

  private contentsOf(type: Type): readonly Type[] {
    switch (type.kind) {
      case "data":
        return type.variants.flatMap((variant) => variant.fields);
      case "array":
        return [type.element];
      case "closure":
        return this.targetsOf(type).flatMap((target) => target.captures);
      case "ref":
        return [type.content];
      case "weak":
      case "scalar":
      case "vector":
      case "token":
        return [];
    }
  }
}
