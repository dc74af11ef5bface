/** Which occurrences are of the same thing. That is decided by where it is declared, which holds across checks. */
import type { FunctionDecl, Module } from "../../frontend/names/declarations.ts";
import type * as ast from "../../frontend/syntax/ast.ts";
import { declaredFunction } from "../../frontend/traits/hierarchy.ts";
import { implHeader } from "../../frontend/types/signatures.ts";
import { resolve } from "../../frontend/types/type.ts";
import type { Known, Occurrence } from "./occurrences.ts";
import { fileModule } from "./positions.ts";

interface Declaration {
  readonly module: Module;
  /** Empty for a whole file. */
  readonly name: ast.Name;
}

/** Nothing for what the language provides, or for the field of a tuple. */
export function declarationOf(user: Module, referent: Known): Declaration | undefined {
  const at = (module: Module, name?: ast.Name): Declaration | undefined => name && { module, name };
  switch (referent.kind) {
    case "variable":
      return at(user, { ...referent.local.span, text: referent.local.name });
    case "parameter":
      return at(referent.module, referent.param.declared);
    case "label":
      return at(user, referent.declared);
    case "local-type":
      return referent.type.kind === "param" ? at(user, referent.type.declared) : undefined;
    case "copy":
      return undefined;
    case "field": {
      const owner = resolve(referent.owner);
      if (owner.kind !== "nominal") return undefined;
      const field = owner.decl.variants[referent.variant].fields[referent.index];
      return at(owner.decl.module, field.name ?? { start: field.start, end: field.end, text: `${referent.index}` });
    }
    case "variant": {
      const { module, syntax } = referent.owner;
      const variants = syntax.kind === "enum" ? syntax.variants : [];
      return at(module, (variants.find(({ name }) => name.text === referent.name) ?? syntax).name);
    }
    case "module": {
      const [text, entry] = [...(referent.parent?.entries ?? [])].find(([, { target }]) => target === referent) ?? [""];
      return at(referent, { start: 0, end: 0, ...entry?.location.span, text });
    }
    default:
      return at(referent.module, referent.syntax.name);
  }
}

/** The function of a trait that this one implements or gives a default for; otherwise itself. */
export function firstDeclared(decl: FunctionDecl): FunctionDecl {
  const { owner } = decl;
  const trait = owner?.kind === "impl" ? implHeader(owner).bound?.trait : owner?.kind === "trait" ? owner : undefined;
  return (trait && declaredFunction(trait, decl.name)) ?? decl;
}

/** Plain data, so that it can be compared with that from another check. */
export interface Origin {
  readonly file: string;
  readonly offset: number;
  readonly text: string;
}

/** A trait's function and all its impls have one origin. */
export function originOf({ user, referent }: Occurrence): Origin | undefined {
  const found = declarationOf(user, referent.kind === "function" ? firstDeclared(referent) : referent);
  return found && { file: fileModule(found.module).id, offset: found.name.start, text: found.name.text };
}

export function sameOrigin(a: Origin, b: Origin | undefined): boolean {
  return a.offset === b?.offset && a.file === b.file && a.text === b.text;
}

export function isDeclaration({ user, name, referent }: Occurrence): boolean {
  const found = declarationOf(user, referent);
  return found?.module.file === user.file && found.name.start === name.start && found.name.text === name.text;
}

/** Whether nothing outside its file can name it. A parameter can be named, by an argument. */
export function isLocal({ referent }: Occurrence): boolean {
  if (referent.kind === "variable")
    return referent.local.routine.parent !== undefined || !referent.local.routine.params.includes(referent.local);
  return referent.kind === "function"
    ? referent.owner?.kind === "body"
    : referent.kind === "label" || referent.kind === "local-type";
}
