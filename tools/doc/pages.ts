/**
 * Which pages there are, and what each exposes. Names mean what the front end says they do. Each file is a program of
 * its own, so one declaration may be loaded several times: `keyOf` is the same for all of those.
 */
import { memoize } from "../../frontend/memoize.ts";
import { LIBRARY_PACKAGE, type Definition, type Module } from "../../frontend/names/declarations.ts";
import { lookupMember } from "../../frontend/names/lookup.ts";
import type { SourceFile } from "../../frontend/source.ts";
import type { Item, ModItem } from "../../frontend/syntax/ast.ts";
import { parse } from "../../frontend/syntax/parse.ts";

export type Exposed = Exclude<Definition, { kind: "invalid" }>;

/** A module to describe. */
export interface Subject {
  readonly name: string;
  /** Those whose public names it has: one, except for the prelude. */
  readonly modules: readonly Module[];
  /** More that hold its impls. */
  readonly parts?: readonly Module[];
  readonly doc?: string;
}

export interface Page {
  readonly name: string;
  /** The name of its file, without the extension. */
  readonly slug: string;
  readonly doc?: string;
  readonly modules: readonly Module[];
  /** Its modules, and all whose methods come with them. */
  readonly behind: readonly Module[];
  readonly exposed: ReadonlyMap<string, Exposed>;
}

export const INDEX = "index";
const LONGEST_SLUG = 60;

export function keyOf(target: Exposed): string {
  if (target.kind === "module") return target.id;
  return `${target.kind === "variant" ? keyOf(target.owner) : target.module.id}\0${target.name}`;
}

/** Gives names that differ from all it gave before, by `fold`. */
export function uniqueNames(fold = (name: string): string => name): (wanted: string) => string {
  const taken = new Set<string>();
  return (wanted) => {
    let name = wanted;
    for (let n = 2; taken.has(fold(name)); n++) name = `${wanted}-${n}`;
    taken.add(fold(name));
    return name;
  };
}

/** The modules, and those that `next` leads to from them, depth first. */
function reachable(modules: readonly Module[], next: (module: Module) => Module["imports"]): Module[] {
  const seen = new Set<Module>();
  function visit(module: Module): void {
    if (seen.has(module)) return;
    seen.add(module);
    for (const { syntax, source } of next(module)) if (source && syntax.visibility !== "private") visit(source);
  }
  modules.forEach(visit);
  return [...seen];
}

/** A module that is re-exported whole keeps its methods on its own page. */
function itemImports({ imports }: Module): Module["imports"] {
  return imports.filter(({ syntax }) => syntax.clause.kind !== "namespace");
}

/** In the order of their declarations, module by module through `behind`. */
function exposedBy(modules: readonly Module[], behind: readonly Module[]): Map<string, Exposed> {
  const exposed = new Map<string, Exposed>();
  for (const module of reachable(modules, ({ globs }) => globs)) {
    for (const [text, entry] of module.entries) {
      if (!entry.public || exposed.has(text)) continue;
      const target = lookupMember(module, module, { text, ...entry.location.span });
      if (target.kind !== "invalid") exposed.set(text, target);
    }
  }
  const rank = (target: Exposed): number => ("module" in target ? behind.indexOf(target.module) : -1);
  const start = (target: Exposed): number => ("syntax" in target ? target.syntax.start : 0);
  return new Map([...exposed].sort(([, a], [, b]) => rank(a) - rank(b) || start(a) - start(b)));
}

function modsIn(items: readonly Item[]): ModItem[] {
  return items.flatMap((item) => (item.kind === "mod" ? [item, ...modsIn(item.items)] : []));
}

const modsOfFile = memoize((file: SourceFile) => modsIn(parse(file).module.items));

/** A module keeps no syntax of its own, so a `mod` is found again in its file, by the place of its name. */
function docOfInline(module: Module): string | undefined {
  const entry = [...(module.parent?.entries.values() ?? [])].find(({ target }) => target === module);
  return entry && modsOfFile(module.file).find(({ name }) => name.start === entry.location.span.start)?.doc;
}

/** A page for each subject, and for each other module that one of them exposes. */
export function pagesFor(subjects: readonly Subject[]): Page[] {
  // Some file systems ignore case.
  const uniqueSlug = uniqueNames((slug) => slug.toLowerCase());
  uniqueSlug(INDEX);
  const hasPage = new Set(subjects.flatMap(({ modules }) => modules.map(keyOf)));

  function pagesOf({ name, modules, parts = [], doc }: Subject): Page[] {
    const path = modules[0].package === LIBRARY_PACKAGE ? name.replace(/^std\//, "") : name;
    const safe = path
      .normalize("NFC")
      .replaceAll("/", ".")
      .replace(/[^\p{L}\p{N}_.-]|^\./gu, "_");
    const slug = uniqueSlug([...safe].slice(0, LONGEST_SLUG).join(""));
    const behind = [...new Set([...modules, ...parts, ...reachable(modules, itemImports)])];
    const exposed = exposedBy(modules, behind);
    const inner = [...exposed].flatMap(([member, target]) => {
      if (target.kind !== "module" || hasPage.has(keyOf(target))) return [];
      hasPage.add(keyOf(target));
      return pagesOf({ name: `${name}.${member}`, modules: [target], doc: docOfInline(target) });
    });
    return [{ name, slug, doc, modules, behind, exposed }, ...inner];
  }
  return subjects.flatMap(pagesOf);
}
