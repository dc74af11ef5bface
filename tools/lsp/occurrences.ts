/** Every name in a file with what it stands for: what the checker resolved, and the names that declare items. */
import { attributeOf, type Module, type TypeDecl } from "../../frontend/names/declarations.ts";
import type { Observer, Referent, Site } from "../../frontend/observer.ts";
import type { SourceFile } from "../../frontend/source.ts";
import type * as ast from "../../frontend/syntax/ast.ts";
import { genericsOf } from "../../frontend/types/annotations.ts";
import { nominal, type Type } from "../../frontend/types/type.ts";
import { touches } from "./positions.ts";

export type Known = Exclude<Referent, { kind: "invalid" }>;

export interface Occurrence {
  /** The module in which it is written. */
  readonly user: Module;
  readonly name: ast.Name;
  readonly referent: Known;
  /** What a member was found on. */
  readonly self?: Type;
}

/** Both by the offset at which the name starts. */
export interface Names {
  readonly occurrences: Map<number, Occurrence>;
  readonly sites: Map<number, Site>;
}

/** False for a name that a macro, sugar or mending made up. */
export function isWritten({ text }: SourceFile, name: ast.Name): boolean {
  const written = text.slice(name.start, name.end);
  return written === name.text || (written.length <= 4 * name.text.length && written.normalize("NFC") === name.text);
}

/** Between two names that touch, such as `a` and `+`, a word wins. */
export function occurrenceAt({ occurrences }: Names, offset: number): Occurrence | undefined {
  const near = [...occurrences.values()].filter(({ name }) => touches(name, offset));
  return near.find(({ name }) => isWord(name.text)) ?? near.at(0);
}

export function isWord(text: string): boolean {
  return /^[\p{L}_][\p{L}\p{M}\p{Nd}_]*$/u.test(text);
}

/** The fields of a type that have names. */
export function namedFields(decl: TypeDecl): [ast.Name, Extract<Known, { kind: "field" }>][] {
  const owner = nominal(decl, ...genericsOf(decl));
  return decl.variants.flatMap(({ fields, index: variant }) =>
    fields.flatMap(({ name }, index) => (name ? [[name, { kind: "field", owner, variant, index }] as const] : [])),
  ) as ReturnType<typeof namedFields>;
}

export class Recorder implements Observer {
  private readonly files = new Map<SourceFile, Names>();

  constructor(
    private readonly isWanted: (module: Module) => boolean,
    readonly skips: Observer["skips"],
  ) {}

  sought(user: Module, name: ast.Name, site: Site): void {
    const sites = this.tableFor(user, name)?.sites;
    if (sites && !sites.has(name.start)) sites.set(name.start, site);
  }

  /** A macro may use one of the user's names several times; the first counts. */
  resolved(user: Module, name: ast.Name, referent: Referent, self?: Type): void {
    if (!this.files.get(user.file)?.occurrences.has(name.start)) this.record(user, name, referent, self);
  }

  /** Ask once the check is over. */
  namesIn({ world, file }: Module): Names {
    for (const module of world.modules) if (module.file === file) this.recordDeclarations(module);
    return this.files.get(file) ?? { occurrences: new Map(), sites: new Map() };
  }

  private record(user: Module, name: ast.Name, referent: Referent, self?: Type): void {
    if (referent.kind !== "invalid")
      this.tableFor(user, name)?.occurrences.set(name.start, { user, name, referent, self });
  }

  private tableFor(user: Module, name: ast.Name): Names | undefined {
    if (!this.isWanted(user) || !isWritten(user.file, name)) return undefined;
    if (!this.files.has(user.file)) this.files.set(user.file, { occurrences: new Map(), sites: new Map() });
    return this.files.get(user.file);
  }

  private recordDeclarations(module: Module): void {
    for (const [text, { target, location }] of module.entries)
      if (target.kind === "module") this.record(module, { text, ...location.span }, target);
    for (const { syntax, source } of module.imports) {
      const { clause } = syntax;
      if (clause.kind === "namespace" && source) this.record(module, clause.name, source);
      for (const { name, alias } of clause.kind === "names" ? clause.names : []) {
        const imported = this.files.get(module.file)?.occurrences.get(name.start);
        if (alias && imported) this.record(module, alias, imported.referent);
      }
    }
    // Backwards, so that an item keeps its name even if what is derived from it declares something with the same token.
    for (const decl of module.declarations.toReversed()) {
      if (decl.kind === "test") continue;
      if (decl.kind !== "impl") this.record(module, decl.syntax.name, decl);
      if ("members" in decl)
        for (const member of decl.members.values()) this.record(module, member.syntax.name, member);
      if (decl.kind === "function") this.recordDerivedTrait(module, decl.syntax);
      if (decl.kind !== "type") continue;
      for (const [name, field] of namedFields(decl)) this.record(module, name, field);
      for (const { name } of decl.syntax.kind === "enum" ? decl.syntax.variants : []) {
        const variant = decl.variants.find((each) => each.name === name.text);
        if (variant) this.record(module, name, variant);
      }
    }
  }

  private recordDerivedTrait(module: Module, macro: ast.FunctionItem): void {
    const [argument] = attributeOf(macro, "derives")?.args ?? [];
    const trait = argument?.kind === "name" ? module.entries.get(argument.name.text)?.target : undefined;
    if (argument?.kind === "name" && trait?.kind === "trait") this.record(module, argument.name, trait);
  }
}
