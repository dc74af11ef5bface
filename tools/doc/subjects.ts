/** Loads the modules to describe: the user's, or the library's. */
import { moduleName } from "../../driver/artifacts.ts";
import { folderOf, join, relative } from "../../driver/paths.ts";
import { withinLimits } from "../../driver/pipeline.ts";
import { memoryFiles, sourceHost } from "../../driver/sources.ts";
import { checkProgram, diagnosticsOf } from "../../frontend/check-program.ts";
import { severityOf, type Diagnostic } from "../../frontend/diagnostic.ts";
import type { Module } from "../../frontend/names/declarations.ts";
import type { Source, SourceHost } from "../../frontend/names/load.ts";
import type { Subject } from "./pages.ts";

export function librarySubjects(): Subject[] {
  const host = sourceHost(memoryFiles({}));
  const names = [...new Set(["std/prelude", ...host.library.keys()].map((path) => path.split("/", 2).join("/")))];
  const imports = names.filter((name) => host.library.has(name)).map((name) => `import * from "${name}"`);
  const { world } = checkProgram({ id: "", path: "", package: "", contents: imports.join("\n") }, host);
  return names.map((name) => {
    const entry = world.modules.find(({ id }) => id === name);
    const inFolder = world.modules.filter(({ id }) => id.startsWith(`${name}/`)).sort((a, b) => (a.id < b.id ? -1 : 1));
    // The prelude has no file of its own: all those in its folder are one module.
    return entry ? { name, modules: [entry], parts: inFolder } : { name, modules: inFolder };
  });
}

function commonFolder(paths: readonly string[]): string {
  let folder = folderOf(paths[0] ?? "");
  while (paths.some((path) => relative(folder, path).startsWith("../"))) folder = folderOf(folder);
  return folder;
}

/** Each is named by its path from the folder that holds them all. There are none after an error. */
export function userSubjects(
  entries: readonly Source[],
  host: SourceHost,
): { subjects: Subject[]; errors: Diagnostic[] } {
  const loaded = new Map<string, Module>();
  const errors = new Map<string, Diagnostic>();
  for (const entry of entries) {
    // Checking a file checks all that it imports.
    if (loaded.has(entry.id)) continue;
    const { diagnostics } = withinLimits(entry, () => {
      const checked = checkProgram(entry, host);
      for (const module of checked.world.modules) if (!loaded.has(module.id)) loaded.set(module.id, module);
      return { diagnostics: diagnosticsOf(checked) };
    });
    for (const each of diagnostics)
      if (severityOf(each) === "error") errors.set(`${each.file.path}:${each.span.start}:${each.message}`, each);
  }
  const ids = errors.size > 0 ? [] : [...new Set(entries.map(({ id }) => id))];
  const folder = commonFolder(ids);
  const nameOf = (id: string): string => join(relative(folder, folderOf(id)), moduleName(id));
  return {
    subjects: ids.map((id) => ({ name: nameOf(id), modules: [loaded.get(id)!] })),
    errors: [...errors.values()],
  };
}
