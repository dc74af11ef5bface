/**
 * What an entry sees of the earlier ones. Each is a module, inside one that holds only the names and imports that are
 * still in force. So a name that is defined again hides the old definition, and older code keeps that.
 */
import { fileDocument } from "../macros/documents.ts";
import type { Import, Module, World } from "../names/declarations.ts";
import { declareItems, newModule } from "../names/declare.ts";
import type { Source } from "../names/load.ts";
import type { SourceFile } from "../source.ts";
import type { ParsedEntry } from "../syntax/entry.ts";

export function declareEntry(
  world: World,
  source: Source,
  file: SourceFile,
  { items, comments }: ParsedEntry,
  previous?: Module,
): Module {
  const document = fileDocument(file.text, comments);
  const base = { document: () => document, world, file, package: source.package, inPrelude: false };
  const around = newModule({ ...base, id: `${source.id} surroundings` });
  for (const earlier of previous?.parent ? [previous.parent, previous] : []) {
    for (const [name, entry] of earlier.entries) around.entries.set(name, entry);
    for (const from of earlier.imports) around.imports.push(from);
    for (const from of earlier.globs) around.globs.push(from);
  }
  const module = newModule({ ...base, id: source.id }, around);
  around.atPrompt = module.atPrompt = true;
  declareItems(module, items);
  return module;
}

/**
 * Once its imports and macros have declared all that they will. Shadowing alone would leave the variants of an older
 * enum in scope, the methods of an older trait, and all that came from an older version of a file.
 */
export function hideOlder({ entries, imports, parent }: Module): void {
  if (!parent) return;
  for (const name of entries.keys()) parent.entries.delete(name);
  const isOutdated = ({ source }: Import): boolean =>
    imports.some((from) => from.source !== source && from.source?.file.path === source?.file.path);
  for (const list of [parent.imports, parent.globs])
    list.splice(0, list.length, ...list.filter((from) => !isOutdated(from)));
}
