/** When two types are the same. */
import { withinSize } from "./size.ts";
import { partsOf, resolve, type Bound, type Type } from "./type.ts";

const ids = new WeakMap<Type, number>();
let nextId = 0;

/** Equal for two resolved types exactly when they differ in nothing but their parts. */
export function shapeKey(type: Type): string {
  switch (type.kind) {
    case "primitive":
      return type.name;
    case "nominal":
      return type.decl.key;
    case "constructor":
      return `${type.decl.key}/${type.holes}`;
    case "dyn":
      return `dyn ${type.trait.key}`;
    case "tuple":
      return `(${type.names?.join() ?? type.elements.length})`;
    case "function":
      return `fn${type.mut.map(Number).join("")}`;
    case "union":
      return `|${type.members.length}`;
    case "applied":
      return `@${type.args.length}`;
    case "error":
      return "!";
    case "param":
    case "variable":
      if (!ids.has(type)) ids.set(type, nextId++);
      return `?${ids.get(type)}`;
  }
}

/** Equal for equal types. */
export function typeKey(type: Type): string {
  return keyOf(withinSize(type));
}

function keyOf(unresolved: Type): string {
  const type = resolve(unresolved);
  const parts = partsOf(type);
  if (parts.length === 0) return shapeKey(type);
  // `join` would copy the key of a deep part again at every level above it.
  let key = `${shapeKey(type)}<${keyOf(parts[0])}`;
  for (let index = 1; index < parts.length; index++) key += `,${keyOf(parts[index])}`;
  return `${key}>`;
}

export function boundKey({ trait, self, args }: Bound): string {
  return args.reduce((key, arg) => `${key},${typeKey(arg)}`, `${trait.key}:${typeKey(self)}`);
}

export function sameShape(a: Type, b: Type): boolean {
  if (a.kind !== b.kind) return false;
  if (a.kind === "nominal" && b.kind === "nominal") return a.decl === b.decl;
  return a.kind === "primitive" || a.kind === "param" || a.kind === "variable" ? a === b : shapeKey(a) === shapeKey(b);
}

export function sameType(left: Type, right: Type): boolean {
  return left === right || sameTree(withinSize(left), right);
}

function sameTree(left: Type, right: Type): boolean {
  const [a, b] = [resolve(left), resolve(right)];
  if (a === b) return true;
  if (!sameShape(a, b)) return false;
  const others = partsOf(b);
  return partsOf(a).every((part, index) => sameTree(part, others[index]));
}
