/**
 * What the checker tells an editor about names, as it resolves them. A build has no observer, and since every call is
 * written `world.observer?.…`, it does not even make the arguments.
 *
 * A name may be told of more than once, and may be one that a macro or sugar made, whose span holds other text. Types
 * are final only when the check is over.
 */
import type { Context } from "./check/context.ts";
import type { Meaning } from "./check/paths.ts";
import type { ConstDecl, Definition, FunctionDecl, Module, TestDecl } from "./names/declarations.ts";
import type * as ast from "./syntax/ast.ts";
import type { Local } from "./typed.ts";
import type { TypeScope } from "./types/scope.ts";
import type { Param } from "./types/signatures.ts";
import type { Type } from "./types/type.ts";

export type Referent =
  | Definition
  | { readonly kind: "variable"; readonly local: Local }
  /** Of a function or constructor that `module` declares. */
  | { readonly kind: "parameter"; readonly module: Module; readonly param: Param }
  /** Of a tuple, a record or a variant. */
  | { readonly kind: "field"; readonly owner: Type; readonly variant: number; readonly index: number }
  /** A type parameter, `Self` or a primitive. */
  | { readonly kind: "local-type"; readonly type: Type }
  | { readonly kind: "label"; readonly declared: ast.Name }
  /** The `copy` that every record has. */
  | { readonly kind: "copy"; readonly owner: Type };

/** Where a name is looked for, which decides what else could stand in its place. */
export type Site =
  | { readonly kind: "value"; readonly cx: Context; readonly expected?: Type }
  | { readonly kind: "member"; readonly cx: Context; readonly prefix: Meaning }
  | { readonly kind: "type"; readonly scope: TypeScope }
  | { readonly kind: "export"; readonly module: Module };

export interface Observer {
  /** Whether a body is of no interest. It is then checked only if another needs it, and the diagnostics are incomplete. */
  skips(decl: FunctionDecl | ConstDecl | TestDecl): boolean;
  sought(user: Module, name: ast.Name, site: Site): void;
  /** Also for the names that declare variables, parameters, type parameters and labels. A member comes with its `self`. */
  resolved(user: Module, name: ast.Name, referent: Referent, self?: Type): void;
}
