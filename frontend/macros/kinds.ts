/** The three kinds of macro, and the rules for declaring them. */
import {
  attributeOf,
  isLibrary,
  report,
  type Definition,
  type FunctionDecl,
  type Module,
  type TraitDecl,
  type TypeDecl,
  type World,
} from "../names/declarations.ts";
import { lookup, lookupRest } from "../names/lookup.ts";
import type * as ast from "../syntax/ast.ts";
import { signatureOf } from "../types/signatures.ts";
import { resolve, type Type } from "../types/type.ts";

export function syntaxModule(world: World): Module | undefined {
  return world.modules.find((module) => isLibrary(module) && module.id === "std/syntax");
}

function isSyntaxType(unresolved: Type, name: "Tokens" | "Item"): boolean {
  const type = resolve(unresolved);
  const decl: TypeDecl | undefined = type.kind === "nominal" ? type.decl : undefined;
  return decl?.name === name && decl.module === syntaxModule(decl.module.world);
}

export function isMacro(found: Definition | undefined): found is FunctionDecl {
  return found?.kind === "function" && found.syntax.form === "macro";
}

/** Nothing if its signature is wrong. */
export function macroKind(macro: FunctionDecl): "token" | "item" | "derives" | undefined {
  const { scope, params, result } = signatureOf(macro);
  if (
    macro.owner ||
    scope.generics.length > 0 ||
    params.length !== 1 ||
    params[0].mode !== "value" ||
    !isSyntaxType(result, "Tokens")
  )
    return undefined;
  const derives = attributeOf(macro.syntax, "derives") !== undefined;
  if (isSyntaxType(params[0].type, "Item")) return derives ? "derives" : "item";
  return isSyntaxType(params[0].type, "Tokens") && !derives ? "token" : undefined;
}

function derivedTraitName({ syntax }: FunctionDecl): string | undefined {
  const [trait, another] = attributeOf(syntax, "derives")?.args ?? [];
  return trait?.kind === "name" && !another ? trait.name.text : undefined;
}

export function deriverOf({ module, name }: TraitDecl): FunctionDecl | undefined {
  return module.declarations.find(
    (decl): decl is FunctionDecl => decl.kind === "function" && isMacro(decl) && derivedTraitName(decl) === name,
  );
}

/** Reports nothing for a first name that is not in scope. */
export function lookupPath(module: Module, [first, ...rest]: readonly ast.Name[]): Definition | undefined {
  const found = lookup(module, first);
  return found && lookupRest(module, found, rest);
}

export function checkMacroDeclaration(macro: FunctionDecl): void {
  const { module, syntax } = macro;
  const derives = attributeOf(syntax, "derives");
  if (syntax.form !== "macro")
    return derives && report(module, "misplaced", derives, "`#[derives(…)]` belongs before a `macro fn`");
  const { params, result } = signatureOf(macro);
  if (!macroKind(macro) && ![result, ...params.map(({ type }) => type)].some(({ kind }) => kind === "error")) {
    const takes = derives ? "an `Item`" : "either `Tokens` or an `Item`";
    report(
      module,
      "macro",
      syntax.name,
      `a macro stands at the top of a module, takes ${takes}, and returns \`Tokens\``,
      { hint: 'both types are in "std/syntax"' },
    );
  }
  if (!derives) return;
  const trait = module.entries.get(derivedTraitName(macro) ?? "")?.target;
  if (trait?.kind !== "trait")
    report(module, "macro", derives, "`#[derives(…)]` must name a trait that this module declares");
  else if (deriverOf(trait) !== macro)
    report(module, "duplicate-name", derives, `another macro already derives \`${trait.name}\``);
}
