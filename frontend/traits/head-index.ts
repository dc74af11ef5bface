import { append } from "../memoize.ts";
import { shapeKey } from "../types/identity.ts";
import { resolve, type Type } from "../types/type.ts";

function isFlexible({ kind }: Type): boolean {
  return kind === "param" || kind === "applied" || kind === "variable" || kind === "error";
}

/** Things that are each for some type, by that type's outermost shape, so that a lookup does not try them all. */
export class HeadIndex<Item> {
  private readonly all: Item[] = [];
  private readonly flexible: Item[] = [];
  private readonly byShape = new Map<string, Item[]>();

  add(head: Type, item: Item): void {
    const type = resolve(head);
    this.all.push(item);
    if (isFlexible(type)) this.flexible.push(item);
    else append(this.byShape, shapeKey(type), item);
  }

  /** All that might be for `wanted`: those for its own shape in the order that they were added, then those for any. */
  near(wanted: Type): readonly Item[] {
    const type = resolve(wanted);
    if (type.kind === "variable") return this.all;
    const own = isFlexible(type) ? undefined : this.byShape.get(shapeKey(type));
    return !own ? this.flexible : this.flexible.length === 0 ? own : own.concat(this.flexible);
  }
}

export function indexIn<Key, Item>(indices: Map<Key, HeadIndex<Item>>, key: Key): HeadIndex<Item> {
  const index = indices.get(key) ?? new HeadIndex();
  indices.set(key, index);
  return index;
}
