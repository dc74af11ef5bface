/** What a name means in a module: its own items and named imports, then `import *`, the module around it, and the prelude. */
import { homeOf } from "../macros/documents.ts";
import { append, memoize } from "../memoize.ts";
import type * as ast from "../syntax/ast.ts";
import { suggest } from "../wording.ts";
import {
  isLibrary,
  report,
  seesInside,
  seesPrivate,
  type Definition,
  type Entry,
  type Module,
  type TraitDecl,
  type TypeDecl,
  type VariantDecl,
  type World,
} from "./declarations.ts";

export const INVALID: Definition = { kind: "invalid" };

/** `seen` guards against re-exports that go round in a circle. */
function follow({ target }: Entry, user: Module, seen: Set<unknown>): Definition | undefined {
  if (target.kind !== "import") return target;
  if (seen.has(target)) return undefined;
  seen.add(target);
  const { source } = target.from;
  if (!source || !target.name) return source ?? INVALID;
  return exported(source, target.name.text, user, seen) ?? exportedVariant(source, target.name.text, user);
}

function globsOf(module: Module, onlyPublic: boolean): (Module | undefined)[] {
  return module.globs
    .filter(({ syntax }) => !onlyPublic || syntax.visibility !== "private")
    .map(({ source }) => source);
}

export function exported(
  module: Module,
  name: string,
  user: Module,
  seen: Set<unknown> = new Set(),
): Definition | undefined {
  const entry = module.entries.get(name);
  if (entry && (entry.public || seesPrivate(user, module))) return follow(entry, user, seen);
  if (seen.has(module)) return undefined;
  seen.add(module);
  for (const source of globsOf(module, true)) {
    const found = source ? exported(source, name, user, seen) : INVALID;
    if (found) return found;
  }
  return undefined;
}

export function exportedNames(module: Module, user: Module): string[] {
  const modules = new Set([module]);
  for (const each of modules) for (const source of globsOf(each, true)) if (source) modules.add(source);
  return [...modules].flatMap((each) =>
    [...each.entries].filter(([, entry]) => entry.public || seesPrivate(user, each)).map(([name]) => name),
  );
}

function exportedDefinitions(module: Module, user: Module): Definition[] {
  return exportedNames(module, user).flatMap((name) => exported(module, name, user) ?? []);
}

function variantsOfEnums(definitions: readonly Definition[], user: Module): VariantDecl[] {
  const isOpenEnum = (type: Definition): type is TypeDecl =>
    type.kind === "type" && type.syntax.kind === "enum" && seesInside(user, type);
  return definitions.filter(isOpenEnum).flatMap((type) => type.variants);
}

function exportedVariant(module: Module, name: string, user: Module): VariantDecl | undefined {
  const own = [...module.entries.values()].flatMap((entry) =>
    entry.public && entry.target.kind === "type" ? entry.target : [],
  );
  const variants = variantsOfEnums(own, user).filter((variant) => variant.name === name);
  return variants.length === 1 ? variants[0] : undefined;
}

/** The item `name` of another module; it reports one that is missing or private. */
export function lookupMember(user: Module, module: Module, name: ast.Name): Definition {
  const found = exported(module, name.text, user) ?? exportedVariant(module, name.text, user);
  user.world.observer?.sought(user, name, { kind: "export", module });
  user.world.observer?.resolved(user, name, found ?? INVALID);
  if (found) return found;
  const entry = module.entries.get(name.text);
  if (!entry) {
    const hint = suggest(name.text, exportedNames(module, user));
    report(user, "unknown-name", name, `this module has no item named \`${name.text}\``, { hint });
  } else if (!entry.public) {
    report(user, "private", name, `\`${name.text}\` is private to its module`, {
      labels: isLibrary(module) ? [] : [{ ...entry.location, message: "write `pub` here to share it" }],
    });
  } else {
    report(user, "unknown-name", name, `\`${name.text}\` is re-exported, but never defined`);
  }
  return INVALID;
}

const named = new WeakSet<Entry>();

/** Whether any code in its module, or in one inside it, has used the name. */
export function isNamed(entry: Entry): boolean {
  return named.has(entry);
}

/** Like `lookup`, without the prelude. */
export function lookupDeclared(module: Module, name: ast.Name): Definition | undefined {
  const entry = module.entries.get(name.text);
  if (entry) {
    named.add(entry);
    return entry.target.kind === "import" ? (follow(entry, module, new Set()) ?? INVALID) : entry.target;
  }
  return lookupInGlobs(module, name) ?? (module.parent && lookupDeclared(module.parent, name));
}

function lookupInGlobs(module: Module, name: ast.Name): Definition | undefined {
  if (module.globs.length === 0) return undefined;
  const found = new Set(
    globsOf(module, false).flatMap((source) => (source && exported(source, name.text, module)) ?? []),
  );
  // What the library adds in a later release must not clash with a name that works today.
  const preferred = [...found].filter((each) => !("module" in each && isLibrary(each.module)));
  if (preferred.length > 1) {
    report(module, "duplicate-name", name, `more than one \`import *\` brings \`${name.text}\``, {
      hint: "import the one you mean by name",
    });
    return INVALID;
  }
  return preferred[0] ?? [...found][0];
}

export function lookupPrelude(module: Module, name: string): Definition | undefined {
  const entry = module.world.prelude.get(name);
  return entry && (entry.public || isLibrary(module)) && entry.target.kind !== "import" ? entry.target : undefined;
}

export function lookup(module: Module, name: ast.Name): Definition | undefined {
  const home = homeOf(module, name);
  const found = lookupDeclared(home, name) ?? lookupPrelude(home, name.text);
  if (found) module.world.observer?.resolved(module, name, found);
  return found;
}

/** Follows `a.b.c` through modules, and from an enum to its variant. */
export function lookupRest(module: Module, first: Definition, rest: readonly ast.Name[]): Definition {
  let found = first;
  for (const name of rest) {
    if (found.kind === "invalid") break;
    if (found.kind === "module") {
      found = lookupMember(module, found, name);
    } else {
      report(module, "unknown-name", name, `\`${found.name}\` is not a module, so it has no item \`${name.text}\``);
      found = INVALID;
    }
  }
  return found;
}

/** A hint costs a look at every name in scope, so only this many unknown names get one. */
const MOST_HINTS = 100;
const hintsGiven = memoize<World, { count: number }>(() => ({ count: 0 }));

/** Reports a name that is not in scope, unless a failed `import *` might have brought it. */
export function reportUnknown(
  module: Module,
  name: ast.Name,
  noun: string,
  alsoKnown: Iterable<string> = [],
  advice?: string,
): void {
  for (let scope: Module | undefined = module; scope; scope = scope.parent)
    if (scope.globs.some(({ source }) => !source)) return;
  const hint =
    hintsGiven(module.world).count++ < MOST_HINTS
      ? (importHint(module, name.text) ?? advice ?? suggest(name.text, [...alsoKnown, ...namesInScope(module)]))
      : advice;
  report(module, "unknown-name", name, `there is no ${noun} named \`${name.text}\` here`, { hint });
}

export function namesInScope(module: Module): string[] {
  const known = [...variantsInScope(module).keys()];
  for (let scope: Module | undefined = module; scope; scope = scope.parent) {
    const globs = globsOf(scope, false);
    for (const names of [scope.entries.keys(), ...globs.map((glob) => (glob ? exportedNames(glob, module) : []))]) {
      for (const each of names) known.push(each);
    }
  }
  for (const [each, entry] of module.world.prelude) if (entry.public) known.push(each);
  return known;
}

function importHint({ world, file }: Module, name: string): string | undefined {
  const own = world.modules.find(
    (other) => !isLibrary(other) && !other.parent && other.file !== file && other.entries.get(name)?.public,
  );
  if (own) return `import it from ${own.file.path}`;
  const home = world.libraryHome(name);
  return home && `write \`import { ${name} } from "${home}"\``;
}

/** All that can be named without a prefix, the prelude aside. */
const definitionsInScope = memoize((module: Module): Definition[] => [
  ...[...module.entries.values()].flatMap((entry) => follow(entry, module, new Set()) ?? []),
  ...globsOf(module, false).flatMap((source) => (source ? exportedDefinitions(source, module) : [])),
  ...(module.parent ? definitionsInScope(module.parent) : []),
]);

const preludeDefinitions = memoize((module: Module): Definition[] =>
  [...module.world.prelude.keys()].flatMap((name) => lookupPrelude(module, name) ?? []),
);

export const variantsInScope = memoize((module: Module): Map<string, VariantDecl[]> => {
  const byName = new Map<string, VariantDecl[]>();
  const definitions = new Set([...definitionsInScope(module), ...preludeDefinitions(module)]);
  for (const variant of variantsOfEnums([...definitions], module)) append(byName, variant.name, variant);
  return byName;
});

/** Those named in scope, and those of the modules that are. */
export const traitsInScope = memoize((module: Module): TraitDecl[] =>
  [...definitionsInScope(module), ...preludeDefinitions(module)]
    .flatMap((each) => (each.kind === "module" ? exportedDefinitions(each, module) : each))
    .filter((each) => each.kind === "trait"),
);

/** The files whose methods on foreign types `module` sees: its own, those it imports, and what they re-export. */
export const filesInScope = memoize((module: Module): Set<Module["file"]> => {
  const modules = new Set(module.imports.flatMap(({ source }) => source ?? []));
  for (const each of modules) {
    for (const { syntax, source } of each.imports) if (source && syntax.visibility !== "private") modules.add(source);
  }
  if (module.atPrompt) for (const each of module.world.modules) if (each.atPrompt) modules.add(each);
  return new Set([
    module.file,
    ...[...modules].map(({ file }) => file),
    ...(module.parent ? filesInScope(module.parent) : []),
  ]);
});
