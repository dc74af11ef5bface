/** What a module's reference page says, gathered from syntax trees alone. Names are matched by their text. */
import type { ParsedSource } from "../../frontend/names/load.ts";
import type * as ast from "../../frontend/syntax/ast.ts";
import { declaration, implHeading, written, type Declared } from "./signatures.ts";

export interface ModuleSources {
  readonly name: string;
  /** The files whose public items and re-exports are the module. */
  readonly entries: readonly ParsedSource[];
  /** The files behind them, which hold what they re-export, and more impls. */
  readonly parts: readonly ParsedSource[];
}

export interface ItemDoc {
  readonly name: string;
  readonly signature: string;
  readonly doc?: string;
}

/** Methods under one `impl` heading, such as `impl<T: Ord> [T]`; a trait's own have none. */
export interface MethodGroup {
  readonly heading?: string;
  readonly methods: ItemDoc[];
}

/** A type or a trait. One that only gets methods here has no `declaration`. */
export interface TypeDoc {
  readonly name: string;
  readonly declaration?: ItemDoc;
  /** The fields and variants that have comments of their own. */
  readonly members: readonly ItemDoc[];
  readonly groups: MethodGroup[];
  /** For a type, its traits; for a trait, its types. */
  readonly impls: string[];
}

export interface ModuleDoc {
  readonly name: string;
  /** Functions and constants. */
  readonly values: readonly ItemDoc[];
  readonly types: readonly TypeDoc[];
  readonly traits: readonly TypeDoc[];
}

interface Placed<Item> {
  readonly source: ParsedSource;
  readonly item: Item;
}

function itemsOf(sources: readonly ParsedSource[]): Placed<ast.Item>[] {
  return sources.flatMap((source) => source.syntax.items.map((item) => ({ source, item })));
}

function declaredIn(sources: readonly ParsedSource[]): Placed<Declared>[] {
  return itemsOf(sources).filter((each): each is Placed<Declared> => {
    return "name" in each.item && each.item.kind !== "invalid-item" && each.item.kind !== "mod";
  });
}

function publicItems({ entries, parts }: ModuleSources): Placed<Declared>[] {
  const clauses = itemsOf(entries).flatMap(({ item }) =>
    item.kind === "import" && item.visibility !== "private" ? [item.clause] : [],
  );
  const isReExported = ({ item }: Placed<Declared>): boolean =>
    clauses.some((clause) => clause.kind !== "names" || clause.names.some(({ name }) => name.text === item.name.text));
  return [...declaredIn(entries), ...declaredIn(parts).filter(isReExported)].filter(
    ({ item }) => item.visibility !== "private",
  );
}

/** The modules are taken together, because an impl in one may name a private trait of another. */
export function documentModules(modules: readonly ModuleSources[]): ModuleDoc[] {
  const namesOf = (items: readonly Placed<Declared>[]): Set<string> => new Set(items.map(({ item }) => item.name.text));
  const declared = namesOf(modules.flatMap(({ entries, parts }) => declaredIn([...entries, ...parts])));
  const exposed = namesOf(modules.flatMap(publicItems));
  return modules.map((module) => {
    const [own, ownExposed] = [declaredIn([...module.entries, ...module.parts]), publicItems(module)].map(namesOf);
    const isHidden = (name: string): boolean =>
      own.has(name) ? !ownExposed.has(name) : declared.has(name) && !exposed.has(name);
    return documentModule(module, isHidden);
  });
}

function itemDoc({ source, item }: Placed<Declared>): ItemDoc {
  return { name: item.name.text, signature: declaration(source, item), doc: item.doc };
}

function methodsOf(source: ParsedSource, members: readonly ast.Member[], keep: (item: Declared) => boolean): ItemDoc[] {
  return members.flatMap((item) => (item.kind !== "invalid-item" && keep(item) ? [itemDoc({ source, item })] : []));
}

function typeDoc({ source, item }: Placed<Declared>): TypeDoc {
  const members = item.kind === "record" ? item.fields : item.kind === "enum" ? item.variants : [];
  return {
    name: item.name.text,
    declaration: itemDoc({ source, item }),
    members: members
      .filter(({ doc }) => doc !== undefined && "opaque" in item && !item.opaque)
      .map((member) => ({ name: member.name?.text ?? "", signature: written(source, member), doc: member.doc })),
    groups: item.kind === "trait" ? [{ methods: methodsOf(source, item.members, () => true) }] : [],
    impls: [],
  };
}

function documentModule(module: ModuleSources, isHidden: (name: string) => boolean): ModuleDoc {
  const values: ItemDoc[] = [];
  const [types, traits] = [new Map<string, TypeDoc>(), new Map<string, TypeDoc>()];
  for (const each of publicItems(module)) {
    if (each.item.kind === "fn" || each.item.kind === "const") values.push(itemDoc(each));
    else (each.item.kind === "trait" ? traits : types).set(each.item.name.text, typeDoc(each));
  }

  function addMethods(name: string, heading: string, methods: readonly ItemDoc[]): void {
    if (methods.length === 0) return;
    if (!types.has(name)) types.set(name, { name, members: [], groups: [], impls: [] });
    const { groups } = types.get(name)!;
    const group = groups.find((each) => each.heading === heading);
    if (group) group.methods.push(...methods);
    else groups.push({ heading, methods: [...methods] });
  }

  for (const { source, item } of itemsOf([...module.entries, ...module.parts])) {
    if (item.kind !== "impl") continue;
    const repeated = repeatedTypes(source, item);
    const owner = repeated?.join(", ") ?? ownerOf(source, item);
    const trait = item.trait && lastName(item.trait);
    if (isHidden(owner) || (trait !== undefined && isHidden(trait))) continue;
    const isShown = (member: Declared): boolean => (trait ? member.doc !== undefined : member.visibility !== "private");
    addMethods(owner, implHeading(source, item), methodsOf(source, item.members, isShown));
    if (!item.trait) continue;
    if (types.get(owner)?.declaration) types.get(owner)!.impls.push(written(source, item.trait));
    traits.get(trait!)?.impls.push(...(repeated ?? [written(source, item.target)]));
  }
  const byName = (map: Map<string, TypeDoc>): TypeDoc[] =>
    [...map.values()].sort((a, b) => a.name.localeCompare(b.name, "en"));
  return { name: module.name, values, types: byName(types), traits: [...traits.values()] };
}

function lastName({ path }: ast.NamedType): string {
  return path[path.length - 1].text;
}

function repeatedTypes(source: ParsedSource, { attributes }: ast.ImplItem): string[] | undefined {
  return attributes.find(({ name }) => name.text === "for_types")?.args.map((type) => written(source, type));
}

/** Methods for every type that has a trait go under "any" and that trait. */
function ownerOf(source: ParsedSource, { target, generics }: ast.ImplItem): string {
  if (target.kind === "array") return "Array";
  if (target.kind === "map") return "Map";
  if (target.kind !== "named") return written(source, target);
  const parameter = generics.find(({ name }) => name.text === lastName(target));
  return parameter ? `any ${parameter.bounds.map(lastName).join(" + ") || "type"}` : lastName(target);
}
