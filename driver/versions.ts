/**
 * Lets the prompt import a file again after it has changed. A program loads each id once, so a file gets a new id when
 * its contents, or those of a file that it imports, are no longer what they were.
 */
import type { Source, SourceHost } from "../frontend/names/load.ts";
import { sourceHost, type FileSystem } from "./sources.ts";

interface Version {
  readonly source: Source;
  /** The true paths of the files that it imports. */
  readonly imports: Set<string>;
}

export function versionedHost(files: FileSystem, dump: SourceHost["dump"]): SourceHost {
  const host = sourceHost(files, dump);
  const current = new Map<string, Version>();
  const byId = new Map<string, Version>();

  function forgetChanged(): void {
    for (const [path, { source }] of current) {
      const now = files.read(path);
      if (typeof now !== "object" || !isSame(now.contents, source.contents)) current.delete(path);
    }
    for (let before = Infinity; current.size < before;) {
      before = current.size;
      for (const [path, { imports }] of current)
        if ([...imports].some((each) => !current.has(each))) current.delete(path);
    }
  }

  function find(specifier: string, importer: Source): ReturnType<SourceHost["find"]> {
    const from = byId.get(importer.id);
    // Only an entry's own import looks for changes; the files that it leads to are then up to date.
    if (!from) forgetChanged();
    const found = host.find(specifier, importer);
    if (!("id" in found)) return found;
    from?.imports.add(found.id);
    const version = current.get(found.id) ?? {
      source: { ...found, id: `${found.id}#${byId.size}` },
      imports: new Set(),
    };
    current.set(found.id, version);
    byId.set(version.source.id, version);
    return version.source;
  }
  return { ...host, find };
}

function isSame(a: Source["contents"], b: Source["contents"]): boolean {
  if (typeof a === "string" || typeof b === "string") return a === b;
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}
