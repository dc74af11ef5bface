/** The items of the prelude that syntax stands for, and that the compiler therefore knows by name. */
import type { Definition, FunctionDecl, TraitDecl, TypeDecl, World } from "./declarations.ts";

type TypeName = "Array" | "List" | "Map" | "Set" | "Option" | "Result" | "Ordering" | "Lazy" | "Hasher";
type TraitName = "Eq" | "Ord" | "Hash" | "Show" | "Neg" | "Num" | "Iterator" | "Index" | "IndexMut";
type FunctionName =
  | "panic"
  | "ref_new"
  | "range_exclusive"
  | "range_inclusive"
  | "map_from_entries"
  | "map_entries"
  | "set_from_items"
  | "set_items"
  | "list_from_items"
  | "list_items"
  | "lazy_new"
  | "lazy_force"
  | "float_rem"
  | "format_fixed"
  | "format_radix"
  | "format_padded"
  | "format_zero_padded"
  | "show_close"
  | "report_main_error";

function find<Kind extends Definition["kind"]>(
  world: World,
  kind: Kind,
  name: string,
): Extract<Definition, { kind: Kind }> {
  const target = world.prelude.get(name)?.target;
  if (target?.kind !== kind) throw new Error(`the prelude has no ${kind} named ${name}`);
  return target as Extract<Definition, { kind: Kind }>;
}

export function knownType(world: World, name: TypeName): TypeDecl {
  return find(world, "type", name);
}

export function knownTrait(world: World, name: TraitName): TraitDecl {
  return find(world, "trait", name);
}

export function knownFunction(world: World, name: FunctionName): FunctionDecl {
  return find(world, "function", name);
}

export function knownMethod(world: World, trait: TraitName, name: string): FunctionDecl {
  const method = knownTrait(world, trait).members.get(name);
  if (!method) throw new Error(`the trait ${trait} has no function named ${name}`);
  return method;
}

/** Whether `decl` is the prelude's own item of that name. */
export function isKnown(decl: TypeDecl | TraitDecl, name: TypeName | TraitName): boolean {
  return decl.name === name && decl.module.inPrelude;
}
