/** Checks a file as the entry of a program, with an observer, and keeps what is still true between requests. */
import { library } from "../../driver/library.ts";
import { compileMacro } from "../../driver/macros.ts";
import { openSource, sourceHost, type FileSystem } from "../../driver/sources.ts";
import { checkProgram, diagnosticsOf, type CheckedProgram } from "../../frontend/check-program.ts";
import { hasErrors, type Diagnostic } from "../../frontend/diagnostic.ts";
import { placeOf } from "../../frontend/macros/documents.ts";
import type { MacroHost } from "../../frontend/macros/run.ts";
import type { MacroCompiler } from "../../frontend/macros/values.ts";
import { append } from "../../frontend/memoize.ts";
import { isLibrary, LIBRARY_PACKAGE, type FunctionDecl, type Module } from "../../frontend/names/declarations.ts";
import type { Source } from "../../frontend/names/load.ts";
import type { Span } from "../../frontend/source.ts";
import type * as ast from "../../frontend/syntax/ast.ts";
import { readMended, type MendedSource } from "./mend-tree.ts";
import { Recorder, type Names } from "./occurrences.ts";
import { fileModule, touches } from "./positions.ts";
import type { Workspace } from "./workspace.ts";

export interface CheckedFile extends MendedSource, Names {
  readonly id: string;
  readonly module: Module;
}

export interface Analysis {
  readonly program: CheckedProgram;
  readonly diagnostics: readonly Diagnostic[];
  readonly entry: CheckedFile;
  /** The entry and all that it imports, the library aside. */
  readonly files: readonly CheckedFile[];
}

/**
 * Bodies are most of the work, so a request may say which it needs: the one at an offset in the entry, or those that
 * hold one of some words. It may be given more.
 */
export type Focus = number | readonly string[];

function isInFocus(focus: Focus, entry: Source, module: Module, item: Span): boolean {
  // What a macro made may hold text from anywhere.
  const isGenerated = (): boolean => placeOf(module, item).document.use !== undefined;
  if (typeof focus === "number") return fileModule(module).id === entry.id && (touches(item, focus) || isGenerated());
  const text = module.file.text.slice(item.start, item.end).normalize("NFC");
  return text.includes("@") || focus.some((word) => text.includes(word)) || isGenerated();
}

type Read = ReturnType<FileSystem["read"]>;

function sameContents(a: Source["contents"], b: Source["contents"]): boolean {
  return typeof a === "string" || typeof b === "string" ? a === b : Buffer.compare(a, b) === 0;
}

function sameRead(a: Read, b: Read): boolean {
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  return a.realPath === b.realPath && sameContents(a.contents, b.contents);
}

function importsOf(items: readonly ast.Item[]): string[] {
  return items.flatMap((item) =>
    item.kind === "mod" ? importsOf(item.items) : item.kind === "import" ? item.from.path : [],
  );
}

const compiledMacros = new WeakMap<FunctionDecl, ReturnType<MacroCompiler>>();

const compileOnce: MacroCompiler = (program, macro) => {
  const compiled = compiledMacros.get(macro) ?? compileMacro(program, macro);
  compiledMacros.set(macro, compiled);
  return compiled;
};

/** Nothing here waits to be told of a change: what is kept is compared with the files before each use. */
export class Analyzer {
  private readonly trees = new Map<string, { readonly source: Source; readonly read: MendedSource }>();
  /** Only of open files. */
  private readonly analyses = new Map<string, { readonly reads: Map<string, Read>; readonly analysis: Analysis }>();
  private readonly macroPrograms: MacroHost["programs"] = new Map();

  /** A file's tree, without a check. */
  parse(workspace: Workspace, id: string): MendedSource | undefined {
    const shipped = library.get(id)?.();
    if (shipped) return { ...shipped, diagnostics: [], broken: [] };
    const source = openSource(workspace, id);
    return "id" in source ? this.read(workspace, source) : undefined;
  }

  /** Nothing if the file cannot be read. */
  analyze(workspace: Workspace, id: string, focus?: Focus): Analysis | undefined {
    for (const kept of this.analyses.keys()) if (!workspace.isOpen(kept)) this.analyses.delete(kept);
    const known = this.analyses.get(id);
    if (known && [...known.reads].every(([path, read]) => sameRead(workspace.read(path), read))) return known.analysis;

    const reads = new Map<string, Read>();
    const analysis = this.check(workspace, id, focus, {
      read: (path) => reads.set(path, workspace.read(path)).get(path),
      show: (path) => workspace.show(path),
    });
    if (analysis && focus === undefined && workspace.isOpen(id) && workspace.drafts.size === 0)
      this.analyses.set(id, { reads, analysis });
    return analysis;
  }

  /** The file, and each one of the workspace that imports it, however indirectly. */
  dependents(workspace: Workspace, id: string): string[] {
    const host = sourceHost(workspace);
    const importers = new Map<string, string[]>();
    const ids = new Set(workspace.ids());
    for (const each of ids) {
      const source = openSource(workspace, each);
      if (!("id" in source)) continue;
      for (const specifier of importsOf(this.read(workspace, source).syntax?.items ?? [])) {
        const found = host.find(specifier, source);
        if (!("id" in found)) continue;
        append(importers, found.id, each);
        ids.add(found.id);
      }
    }
    const reached = new Set([id]);
    for (const each of reached) for (const importer of importers.get(each) ?? []) reached.add(importer);
    return [...reached];
  }

  /** Each of the files once, with the analysis that checked it. One analysis often serves several. */
  *checkAll(workspace: Workspace, ids: readonly string[], focus?: Focus): Generator<readonly [CheckedFile, Analysis]> {
    const wanted = new Set(ids);
    for (const id of ids.toReversed()) {
      const analysis = wanted.has(id) ? this.analyze(workspace, id, focus) : undefined;
      if (analysis) for (const file of analysis.files) if (wanted.delete(file.id)) yield [file, analysis];
    }
  }

  private read(workspace: Workspace, source: Source): MendedSource {
    const known = this.trees.get(source.id);
    // A macro's program is given its entry as decoded text.
    const isSame =
      known &&
      (sameContents(known.source.contents, source.contents) ||
        (known.read.syntax && known.read.file.text === source.contents));
    if (isSame && known.source.path === source.path) return known.read;
    const read = readMended(source);
    if (!workspace.drafts.has(source.id)) this.trees.set(source.id, { source, read });
    return read;
  }

  private check(workspace: Workspace, id: string, focus: Focus | undefined, files: FileSystem): Analysis | undefined {
    const shipped = library.get(id)?.().file;
    const entry = shipped
      ? { id, path: shipped.path, package: LIBRARY_PACKAGE, contents: shipped.text }
      : openSource(files, id);
    if (!("id" in entry)) return undefined;

    this.dropStaleMacros(workspace);
    const trees = new Map<string, MendedSource>();
    const read = (source: Source): MendedSource => {
      const tree = trees.get(source.id) ?? this.read(workspace, source);
      trees.set(source.id, tree);
      return tree;
    };
    const observer = new Recorder(
      (module) => !isLibrary(module) || module.file === shipped,
      ({ module, syntax }) => focus !== undefined && !isInFocus(focus, entry, module, syntax),
    );
    const host = { ...sourceHost(files), compileMacro: compileOnce, observer, read };
    const program = checkProgram(entry, host, this.macroPrograms);
    const diagnostics = diagnosticsOf(program);
    const checked = program.world.modules.flatMap((module): CheckedFile | [] => {
      const tree = module.file === shipped ? this.parse(workspace, id) : trees.get(module.id);
      return tree && !module.parent ? { ...tree, ...observer.namesIn(module), id: module.id, module } : [];
    });
    return { program, diagnostics, files: checked, entry: checked.find(({ module }) => module === program.root)! };
  }

  private dropStaleMacros(workspace: Workspace): void {
    for (const [id, program] of this.macroPrograms) {
      const isCurrent =
        program &&
        !hasErrors(program.world.diagnostics) &&
        [...program.sources].every(([file, source]) => this.parse(workspace, source.id)?.file === file);
      if (!isCurrent) this.macroPrograms.delete(id);
    }
  }
}
