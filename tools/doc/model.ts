/** What each module's page says, whatever its format. */
import { append } from "../../frontend/memoize.ts";
import {
  attributeOf,
  attributeText,
  type AliasDecl,
  type ConstDecl,
  type FunctionDecl,
  type ImplDecl,
  type Module,
  type TraitDecl,
  type TypeDecl,
  type VariantDecl,
} from "../../frontend/names/declarations.ts";
import { codeOf, meaningOf, textOf, type Code, type Scope } from "./code.ts";
import { keyOf, pagesFor, type Exposed, type Page, type Subject } from "./pages.ts";
import { declarationParts, implHeadingParts, variantParts } from "./signatures.ts";

export interface ItemDoc {
  readonly name: string;
  readonly signature: Code;
  readonly doc?: string;
  /** Why it is deprecated, which may be "". */
  readonly deprecated?: string;
  /** The name that it is declared with, if it is re-exported under another. */
  readonly renames?: string;
}

/** Methods under one `impl` heading, such as `impl<T: Ord> [T]`. There is none where it would say nothing. */
export interface MethodGroup {
  readonly heading?: Code;
  readonly methods: ItemDoc[];
}

/** A type or a trait. One that only gets methods here has no `declaration`. */
export interface TypeDoc {
  readonly name: string;
  readonly declaration?: ItemDoc;
  /** The fields and variants that have comments of their own. */
  readonly members: readonly ItemDoc[];
  readonly groups: readonly MethodGroup[];
  /** For a type, its traits; for a trait, its types. */
  readonly impls: readonly Code[];
}

export interface ModuleDoc extends Pick<Page, "name" | "slug" | "doc"> {
  readonly modules: readonly { readonly name: string; readonly slug: string }[];
  /** Functions and constants. */
  readonly values: readonly ItemDoc[];
  readonly types: readonly TypeDoc[];
  readonly traits: readonly TypeDoc[];
}

/** A page, and a name on it; a module has the whole page. */
export interface Place {
  readonly slug: string;
  readonly name?: string;
}

export interface Reference {
  readonly modules: readonly ModuleDoc[];
  placeOf(target: Exposed): Place | undefined;
}

type TypeLike = TypeDecl | AliasDecl | TraitDecl;

/** A constant without a type shows its value, which may be a whole table. */
const LONGEST_CONSTANT = 120;

/** The names of `[T]` and `[K: V]`. */
const BRACKETED = new Map(Object.entries({ array: "Array", map: "Map" }));

export function describe(subjects: readonly Subject[]): Reference {
  const pages = pagesFor(subjects);
  const places = placesIn(pages);
  const behind = new Map(pages.flatMap((page) => page.behind).map((module) => [module.id, module]));
  const files = new Set([...behind.values()].map(({ file }) => file.path));
  const isHidden = (target?: Exposed): boolean =>
    target !== undefined &&
    "syntax" in target &&
    !places.has(keyOf(target)) &&
    (target.syntax.visibility === "private" || files.has(target.module.file.path));
  const isShown = (impl: ImplDecl): boolean => !isHidden(ownerOf(impl)) && !isHidden(traitOf(impl));

  // Trait impls are global, so a page lists those of the other pages too.
  const relations = new Map<string, Code[]>();
  for (const impl of [...behind.values()].flatMap(implsIn).filter(isShown)) {
    const [owner, trait] = [ownerOf(impl), traitOf(impl)];
    if (owner && trait) append(relations, keyOf(owner), codeOf(scopeOf(impl), [impl.syntax.trait!]));
    if (trait) append(relations, keyOf(trait), codeOf(scopeOf(impl), [impl.target]));
  }
  const placeOf = (target: Exposed): Place | undefined => places.get(keyOf(target));
  const modules = pages.map((page) =>
    moduleDoc(page, page.behind.flatMap(implsIn).filter(isShown), relations, placeOf),
  );
  return { modules, placeOf };
}

/** The page that declares an item wins over those that re-export it. */
function placesIn(pages: readonly Page[]): Map<string, Place> {
  const places = new Map<string, Place>();
  for (const { slug, modules, exposed } of pages) {
    for (const module of modules) places.set(keyOf(module), { slug });
    for (const [name, target] of exposed) {
      const isHome = "module" in target && modules.includes(target.module) && name === target.name;
      if (isHome || (target.kind !== "module" && !places.has(keyOf(target)))) places.set(keyOf(target), { slug, name });
    }
  }
  return places;
}

function implsIn({ declarations }: Module): ImplDecl[] {
  return declarations.filter((decl) => decl.kind === "impl");
}

function scopeOf(decl: TypeLike | ImplDecl | FunctionDecl | ConstDecl): Scope {
  const outer = "owner" in decl && decl.owner && decl.owner.kind !== "body" ? scopeOf(decl.owner).generics : [];
  return { module: decl.module, generics: [...outer, ...("generics" in decl.syntax ? decl.syntax.generics : [])] };
}

function traitOf(impl: ImplDecl): Exposed | undefined {
  return impl.syntax.trait && meaningOf(scopeOf(impl), impl.syntax.trait);
}

function ownerOf(impl: ImplDecl): Exposed | undefined {
  const { target, module } = impl;
  if (target.kind === "named") return meaningOf(scopeOf(impl), target);
  const found = module.world.prelude.get(BRACKETED.get(target.kind) ?? "")?.target;
  return found?.kind === "type" || found?.kind === "alias" ? found : undefined;
}

/** The title for methods on what the page does not declare. Those for every type with a trait go under "any" and that trait. */
function titleOf(impl: ImplDecl): string {
  const { target, syntax } = impl;
  const repeated = attributeOf(syntax, "for_types")?.args;
  if (repeated) return repeated.map((type) => textOf(codeOf(scopeOf(impl), [type]))).join(", ");
  if (target.kind !== "named") return BRACKETED.get(target.kind) ?? textOf(codeOf(scopeOf(impl), [target]));
  const parameter = syntax.generics.find(({ name }) => name.text === target.path[0].text);
  if (!parameter) return target.path.map(({ text }) => text).join(".");
  return `any ${parameter.bounds.map(({ path }) => path.at(-1)!.text).join(" + ") || "type"}`;
}

function itemDoc(decl: TypeLike | FunctionDecl | ConstDecl, name = decl.name): ItemDoc {
  const { syntax } = decl;
  const full = codeOf(scopeOf(decl), declarationParts(syntax, name));
  const isLong = syntax.kind === "const" && !syntax.type && textOf(full).length > LONGEST_CONSTANT;
  return {
    name,
    signature: isLong ? [{ text: `const ${name} = …` }] : full,
    doc: syntax.doc,
    deprecated: attributeOf(syntax, "deprecated") && (attributeText(syntax, "deprecated") ?? ""),
    renames: name === decl.name ? undefined : decl.name,
  };
}

/** One that is re-exported apart from its enum. */
function variantDoc({ owner, fields, index, name: declaredAs }: VariantDecl, name: string): ItemDoc {
  return {
    name,
    signature: [
      ...codeOf(scopeOf(owner), variantParts(name, fields)),
      { text: ": " },
      { text: owner.name, target: owner },
    ],
    doc: owner.syntax.kind === "enum" ? owner.syntax.variants[index].doc : undefined,
    renames: name === declaredAs ? undefined : declaredAs,
  };
}

function membersOf(decl: TypeLike): ItemDoc[] {
  const { syntax } = decl;
  if ((syntax.kind !== "record" && syntax.kind !== "enum") || syntax.opaque) return [];
  const fieldsOf = (fields: VariantDecl["fields"], prefix = ""): ItemDoc[] =>
    fields.map((field, index) => ({
      name: prefix + (field.name?.text ?? index),
      signature: codeOf(scopeOf(decl), [prefix, field]),
      doc: field.doc,
    }));
  const members =
    syntax.kind === "record"
      ? fieldsOf(syntax.fields)
      : syntax.variants.flatMap(({ name: { text: name }, fields, doc }) => [
          { name, signature: codeOf(scopeOf(decl), variantParts(name, fields)), doc },
          ...fieldsOf(fields, `${name}.`),
        ]);
  return members.filter(({ doc }) => doc !== undefined);
}

/** The largest comes first. A trait's methods are described with the trait, unless an impl has more to say. */
function methodGroups(impls: readonly ImplDecl[]): MethodGroup[] {
  const groups = new Map<string, MethodGroup>();
  // `#[for_types]` makes several impls from one piece of syntax.
  for (const impl of new Map(impls.map((each) => [each.syntax, each])).values()) {
    const heading = codeOf(scopeOf(impl), implHeadingParts(impl.syntax));
    const text = textOf(heading);
    if (!groups.has(text)) groups.set(text, { heading: /^impl \w+$/.test(text) ? undefined : heading, methods: [] });
    for (const member of impl.members.values()) {
      const { doc, visibility } = member.syntax;
      if (impl.syntax.trait ? doc !== undefined : visibility !== "private")
        groups.get(text)!.methods.push(itemDoc(member));
    }
  }
  return [...groups.values()]
    .filter(({ methods }) => methods.length > 0)
    .sort((a, b) => b.methods.length - a.methods.length);
}

function moduleDoc(
  { name, slug, doc, exposed }: Page,
  impls: readonly ImplDecl[],
  relations: ReadonlyMap<string, readonly Code[]>,
  placeOf: Reference["placeOf"],
): ModuleDoc {
  const onPage = new Set([...exposed.values()].map(keyOf));
  const [own, foreign] = [new Map<string, ImplDecl[]>(), new Map<string, ImplDecl[]>()];
  for (const impl of impls) {
    const owner = ownerOf(impl);
    if (owner && onPage.has(keyOf(owner)) && !attributeOf(impl.syntax, "for_types")) append(own, keyOf(owner), impl);
    else append(foreign, titleOf(impl), impl);
  }

  const typeDoc = (decl: TypeLike, name: string): TypeDoc => ({
    name,
    declaration: itemDoc(decl, name),
    members: membersOf(decl),
    groups:
      decl.kind === "trait"
        ? [{ methods: [...decl.members.values()].map((member) => itemDoc(member)) }]
        : methodGroups(own.get(keyOf(decl)) ?? []),
    impls: [...new Map(relations.get(keyOf(decl))?.map((code) => [textOf(code), code])).values()],
  });
  const modules: { name: string; slug: string }[] = [];
  const [values, types, traits]: [ItemDoc[], TypeDoc[], TypeDoc[]] = [[], [], []];
  for (const [name, target] of exposed) {
    if (target.kind === "module") modules.push({ name, slug: placeOf(target)!.slug });
    else if (target.kind === "variant") values.push(variantDoc(target, name));
    else if (target.kind === "function" || target.kind === "const") values.push(itemDoc(target, name));
    else (target.kind === "trait" ? traits : types).push(typeDoc(target, name));
  }
  for (const [name, each] of foreign) {
    const groups = methodGroups(each);
    if (groups.length > 0) types.push({ name, members: [], groups, impls: [] });
  }
  return { name, slug, doc, modules, values, types: types.sort((a, b) => a.name.localeCompare(b.name, "en")), traits };
}
