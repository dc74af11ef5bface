/** Finds, parses and declares every module that a program imports. */
import type { Diagnostic } from "../diagnostic.ts";
import { fileDocument, type Document } from "../macros/documents.ts";
import { awaitsMacro, derivedItems, expandItem } from "../macros/expand-items.ts";
import type { MacroHost } from "../macros/run.ts";
import type { MacroCompiler } from "../macros/values.ts";
import type { SourceFile } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import { decodeSource } from "../syntax/decode.ts";
import { parse } from "../syntax/parse.ts";
import { suggest } from "../wording.ts";
import { isLibrary, LIBRARY_PACKAGE, report, type Import, type Module, type World } from "./declarations.ts";
import { declareItems, newModule } from "./declare.ts";

export interface Source {
  /** The same for every way of reaching one file. */
  readonly id: string;
  /** As shown to the user. */
  readonly path: string;
  readonly package: string;
  readonly contents: Uint8Array | string;
}

export interface ParsedSource {
  readonly file: SourceFile;
  readonly syntax: ast.Module;
}

export interface ReadSource {
  readonly file: SourceFile;
  /** Absent if the file could not be decoded. */
  readonly syntax?: ast.Module;
  readonly diagnostics: readonly Diagnostic[];
}

export function readSource({ path, contents }: Source): ReadSource {
  const decoded = decodeSource(path, contents);
  if (decoded.diagnostics.length > 0) return decoded;
  const { module, diagnostics } = parse(decoded.file);
  return { file: decoded.file, syntax: module, diagnostics };
}

/** How the front end, which does no I/O, gets at source files. */
export interface SourceHost {
  /** The file that `specifier` names from within `importer`, or why there is none. */
  find(specifier: string, importer: Source): Source | { readonly problem: string; readonly hint?: string };
  /** The library's modules by name: "std/io". Those in "std/prelude/" are always loaded. */
  readonly library: ReadonlyMap<string, () => ParsedSource>;
  readonly compileMacro: MacroCompiler;
  readonly dump?: World["dump"];
  readonly observer?: World["observer"];
  /** Stands in for `readSource`, so that an editor can keep trees between checks, and mend half-typed ones. */
  readonly read?: typeof readSource;
}

const PRELUDE = "std/prelude/";

export interface LoadedProgram {
  readonly world: World;
  readonly root: Module;
  /** Where each of the user's files came from. */
  readonly sources: ReadonlyMap<SourceFile, Source>;
}

/** Makes a program hold the modules of an earlier one, which stays as it is, and a root that is no file. */
interface Sequel {
  readonly earlier?: LoadedProgram;
  readonly declareRoot: (world: World) => Module;
}

export function loadWorld(entry: Source, host: SourceHost, macros: MacroHost, sequel?: Sequel): LoadedProgram {
  const inherited = sequel?.earlier?.world.modules ?? [];
  const world: World = {
    modules: [...inherited],
    prelude: new Map(),
    diagnostics: [],
    macros,
    expansions: [],
    dump: host.dump,
    observer: host.observer,
    libraryHome: (name) => libraryHome(host, name),
  };
  const loaded = new Map(inherited.map((module) => [isLibrary(module) ? `library:${module.id}` : module.id, module]));
  const sources = new Map<SourceFile, Source>(sequel?.earlier?.sources);

  function loadLibrary(name: string): Module | undefined {
    const key = `library:${name}`;
    const read = host.library.get(name);
    if (!read || loaded.has(key)) return loaded.get(key);
    const { file, syntax } = read();
    const module = newModule({
      id: name,
      document: lazyDocument(file, syntax),
      world,
      file,
      package: LIBRARY_PACKAGE,
      inPrelude: name.startsWith(PRELUDE),
    });
    loaded.set(key, module);
    declareItems(module, syntax.items);
    return module;
  }

  function loadFile(source: Source): Module {
    const known = loaded.get(source.id);
    if (known) return known;
    const { file, syntax, diagnostics } = (host.read ?? readSource)(source);
    const module = newModule({
      id: source.id,
      document: lazyDocument(file, syntax),
      world,
      file,
      package: source.package,
      inPrelude: false,
    });
    loaded.set(source.id, module);
    sources.set(file, source);
    for (const diagnostic of diagnostics) world.diagnostics.push(diagnostic);
    if (syntax) declareItems(module, syntax.items);
    else unreadable.add(module);
    return module;
  }

  function follow(module: Module, { syntax: { from } }: Import): Module | undefined {
    if (from.path === "std" || from.path.startsWith("std/")) {
      const names = [...host.library.keys()].filter((name) => isLibrary(module) || isImportable(name));
      if (names.includes(from.path)) return loadLibrary(from.path);
      const hint = suggest(from.path, names);
      report(module, "import-not-found", from, `the standard library has no module \`${from.path}\``, { hint });
      return undefined;
    }
    const importer = sources.get(module.file);
    const found = importer ? host.find(from.path, importer) : { problem: "the library imports only from `std/`" };
    if ("id" in found) return loadFile(found);
    report(module, "import-not-found", from, `cannot import \`${from.path}\`: ${found.problem}`, { hint: found.hint });
    return undefined;
  }

  const unreadable = new Set<Module>();
  for (const name of host.library.keys()) {
    if (!name.startsWith(PRELUDE)) continue;
    for (const [text, entry] of loadLibrary(name)?.entries ?? []) {
      if (entry.target.kind !== "import" && (entry.public || !world.prelude.has(text))) world.prelude.set(text, entry);
    }
  }
  const root =
    sequel?.declareRoot(world) ?? ((entry.package === LIBRARY_PACKAGE && loadLibrary(entry.id)) || loadFile(entry));
  if (sequel) sources.set(root.file, entry);
  // The lists grow as imports are followed, and macros may add more of both.
  const followed = new Set(inherited.flatMap(({ imports }) => imports));
  do {
    for (const module of world.modules) {
      for (const from of module.imports) {
        if (followed.has(from)) continue;
        followed.add(from);
        const source = follow(module, from);
        if (source && !unreadable.has(source)) from.source = source;
      }
    }
  } while (expandPending(world));
  return { world, root, sources };
}

function isImportable(libraryModule: string): boolean {
  return libraryModule.split("/").length === 2;
}

function libraryHome({ library }: SourceHost, name: string): string | undefined {
  const exports = (item: ast.Item): boolean => {
    if (item.kind === "invalid-item" || item.visibility === "private") return false;
    return item.kind === "import"
      ? item.clause.kind === "names" && item.clause.names.some((each) => each.name.text === name)
      : "name" in item && item.name.text === name;
  };
  return [...library].find(([path, read]) => isImportable(path) && read().syntax.items.some(exports))?.[0];
}

function lazyDocument(file: SourceFile, syntax?: ast.Module): Module["document"] {
  let document: Document | undefined;
  return () => (document ??= fileDocument(file.text, syntax?.comments ?? []));
}

/** Says whether any macro added items. */
function expandPending({ modules }: World): boolean {
  let added = false;
  for (const module of [...modules]) {
    for (const item of module.unexpanded.splice(0)) {
      const items = awaitsMacro(module, item) ? expandItem(module, item) : derivedItems(module, item);
      declareItems(module, items);
      added ||= items.length > 0;
    }
  }
  return added;
}
