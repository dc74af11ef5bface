/**
 * What names stand for. A declaration is only its syntax and its place: what it means (a signature, a type's fields, a
 * checked body) is worked out on demand, so a build pays only for the part of the library that it uses.
 */
import type { Diagnostic, Label } from "../diagnostic.ts";
import type { Document } from "../macros/documents.ts";
import type { MacroHost } from "../macros/run.ts";
import type { Observer } from "../observer.ts";
import type { Location, SourceFile, Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import type { TypeScope } from "../types/scope.ts";

/** All the modules of one compilation. */
export interface World {
  /** One for each file, in loading order, and one for each `mod`. */
  readonly modules: Module[];
  readonly prelude: Map<string, Entry>;
  readonly diagnostics: Diagnostic[];
  /** The library module that exports a name, whether or not it is loaded. */
  readonly libraryHome: (name: string) => string | undefined;
  readonly macros: MacroHost;
  /** Where the user's files use macros. */
  readonly expansions: (Location & { readonly macro: string })[];
  /** Takes what `#dump_ast` prints. */
  readonly dump?: (text: string) => void;
  /** The impls, and members of impls, that later entries at the prompt have replaced. */
  replaced?: ReadonlySet<ImplDecl | FunctionDecl | ConstDecl>;
  readonly observer?: Observer;
}

export const LIBRARY_PACKAGE = "std";

export interface Module {
  readonly kind: "module";
  /** The same in every program that holds this module. */
  readonly id: string;
  /** Its place in the world's `modules`. */
  readonly index: number;
  /** The text of its file, as macros see it. */
  readonly document: () => Document;
  /** Items that macros have yet to see: undeclared ones with a macro's attribute, and declared ones that derive. */
  readonly unexpanded: ast.Item[];
  readonly world: World;
  readonly file: SourceFile;
  readonly package: string;
  readonly inPrelude: boolean;
  /** The entries at a prompt are modules that count as one. */
  atPrompt?: boolean;
  /** The module around a `mod`. */
  readonly parent?: Module;
  readonly entries: Map<string, Entry>;
  readonly imports: Import[];
  /** Those of its imports that are `import *`. */
  readonly globs: Import[];
  /** In source order, including those whose name was taken. */
  readonly declarations: (FunctionDecl | ConstDecl | TypeDecl | AliasDecl | TraitDecl | ImplDecl | TestDecl)[];
}

export interface Import {
  readonly syntax: ast.ImportItem;
  /** Absent if it could not be loaded. */
  source?: Module;
}

export interface Entry {
  readonly public: boolean;
  readonly location: Location;
  readonly target: Definition | { readonly kind: "import"; readonly from: Import; readonly name?: ast.Name };
}

/** `invalid` stands for something whose error is already reported. */
export type Definition =
  FunctionDecl | ConstDecl | TypeDecl | AliasDecl | TraitDecl | VariantDecl | Module | { readonly kind: "invalid" };

interface Declared<Kind extends string, Syntax> {
  readonly kind: Kind;
  readonly name: string;
  readonly module: Module;
  readonly syntax: Syntax;
}

export interface FunctionDecl extends Declared<"function", ast.FunctionItem> {
  /** For a local function, the owner is the body around it. */
  readonly owner?: ImplDecl | TraitDecl | LocalOwner;
}

export interface LocalOwner {
  readonly kind: "body";
  readonly scope: TypeScope;
}

export interface ConstDecl extends Declared<"const", ast.ConstItem> {
  readonly owner?: ImplDecl;
}

export type TestDecl = Declared<"test", ast.TestItem>;

/** A nominal type. An opaque alias is a record with one unnamed field. */
export interface TypeDecl extends Declared<"type", ast.RecordItem | ast.EnumItem | ast.AliasItem | ast.ExternTypeItem> {
  /** Unique, and the same in every build, since it orders the members of a union. */
  readonly key: string;
  readonly variants: VariantDecl[];
  /** A library type that the compiler represents itself. */
  readonly builtin?: "array" | "ref" | "weak" | "vector";
}

/** A variant of an enum, or the only one of a record. */
export interface VariantDecl {
  readonly kind: "variant";
  readonly name: string;
  readonly owner: TypeDecl;
  readonly index: number;
  readonly fields: readonly ast.Field[];
}

export type AliasDecl = Declared<"alias", ast.AliasItem>;

export interface TraitDecl extends Declared<"trait", ast.TraitItem> {
  readonly key: string;
  /** Its own functions, and the defaults that it gives for its supertraits'. */
  readonly members: Map<string, FunctionDecl>;
}

export interface ImplDecl {
  readonly kind: "impl";
  readonly module: Module;
  readonly syntax: ast.ImplItem;
  /** As written, or one of the types in the library's `#[for_types(…)]`. */
  readonly target: ast.TypeExpr;
  readonly members: Map<string, FunctionDecl | ConstDecl>;
}

export function isLibrary(module: Module): boolean {
  return module.package === LIBRARY_PACKAGE;
}

/** Whether code in `user` may see what is private to `owner`. The library keeps no secrets from itself. */
export function seesPrivate(user: Module, owner: Module): boolean {
  if ((isLibrary(user) && isLibrary(owner)) || (user.atPrompt && owner.atPrompt)) return true;
  return user === owner || (user.parent !== undefined && seesPrivate(user.parent, owner));
}

export function isOpaque({ syntax }: TypeDecl): boolean {
  return syntax.kind === "extern-type" || syntax.opaque;
}

/** Whether code in `user` may use the fields and constructors of `type`. */
export function seesInside(user: Module, type: TypeDecl): boolean {
  return !isOpaque(type) || seesPrivate(user, type.module);
}

export function attributeOf(item: { attributes: readonly ast.Attribute[] }, name: string): ast.Attribute | undefined {
  return item.attributes.find((attribute) => attribute.name.text === name);
}

/** The text in `#[name("text")]`. */
export function attributeText(item: { attributes: readonly ast.Attribute[] }, name: string): string | undefined {
  const argument = attributeOf(item, name)?.args[0];
  return argument?.kind === "string" ? argument.value : undefined;
}

export function locate(module: Module, { start, end }: Span): Location {
  return { file: module.file, span: { start, end } };
}

export function labelAt(module: Module, span: Span, message: string): Label {
  return { file: module.file, span, message };
}

export type Explanation = Pick<Diagnostic, "hint" | "labels">;

export function report(
  module: Module,
  code: Diagnostic["code"],
  span: Span,
  message: string,
  more?: Explanation,
): void {
  module.world.diagnostics.push({ code, message, ...locate(module, span), ...more });
}
