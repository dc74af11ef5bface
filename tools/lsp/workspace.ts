/** The files as the editor sees them: its buffers over the disk. A file's id is its true path, as in the compiler. */
import { readdirSync, realpathSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { diskFiles } from "../../driver/node.ts";
import { folderOf, relative } from "../../driver/paths.ts";
import type { FileSystem } from "../../driver/sources.ts";
import { libraryModuleAt } from "./library-files.ts";

/** All that the editor has told the server. */
export interface Snapshot {
  /** URIs. */
  readonly folders: readonly string[];
  readonly buffers: readonly { readonly uri: string; readonly text: string }[];
}

function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** Follows links as far as the path exists, since a buffer may not have been saved yet. */
function truePath(path: string): string {
  const follow = (each: string): string => {
    try {
      return realpathSync(each);
    } catch {
      return dirname(each) === each ? each : join(follow(dirname(each)), basename(each));
    }
  };
  // Editors and Node disagree on the case of a drive's letter.
  return follow(path)
    .replaceAll(sep, "/")
    .replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** A folder that cannot be read holds nothing. */
function sourcesIn(folder: string, deep: boolean): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = `${folder}/${entry.name}`;
      if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
      if (entry.isDirectory()) return deep ? sourcesIn(path, deep) : [];
      return /\.sor$/i.test(entry.name) ? truePath(path) : [];
    });
  } catch {
    return [];
  }
}

export function isInstalled(id: string): boolean {
  return id.includes("/node_modules/");
}

export class Workspace implements FileSystem {
  /** Each as the editor spells it, and its true path. */
  private readonly folders: readonly { readonly path: string; readonly id: string }[];
  private readonly buffers: ReadonlyMap<string, Snapshot["buffers"][number]>;

  /** `drafts` are texts by id that are only being tried out. */
  constructor(
    private readonly snapshot: Snapshot,
    readonly drafts: ReadonlyMap<string, string> = new Map(),
  ) {
    this.folders = snapshot.folders.flatMap((uri) => pathOf(uri) ?? []).map((path) => ({ path, id: truePath(path) }));
    this.buffers = new Map(snapshot.buffers.map((buffer) => [this.idOf(buffer.uri), buffer]));
  }

  withDrafts(drafts: ReadonlyMap<string, string>): Workspace {
    return new Workspace(this.snapshot, drafts);
  }

  /** A buffer without a file stands in the first folder, so that it can import from there. */
  idOf(uri: string): string {
    const path = pathOf(uri);
    if (path === undefined) return `${this.folders.at(0)?.id ?? truePath(process.cwd())}/${encodeURIComponent(uri)}`;
    const id = truePath(path);
    return libraryModuleAt(id) ?? id;
  }

  /** The editor's own spelling where it is known, since it would take any other for another file. */
  uriOf(id: string): string {
    const folder = this.folderHolding(id);
    return this.buffers.get(id)?.uri ?? pathToFileURL(folder ? join(folder.path, relative(folder.id, id)) : id).href;
  }

  isOpen(id: string): boolean {
    return this.buffers.has(id);
  }

  /** An editor drops the mark from a file that it opens itself, so one on the disk does not count. */
  hasByteOrderMark(id: string): boolean {
    return this.buffers.get(id)?.text.startsWith("\ufeff") ?? false;
  }

  read(path: string): ReturnType<FileSystem["read"]> {
    const realPath = this.buffers.has(path) ? path : truePath(path);
    const contents = this.drafts.get(realPath) ?? this.buffers.get(realPath)?.text;
    if (contents !== undefined) return { realPath, contents };
    const found = diskFiles.read(path);
    return typeof found === "object" ? { ...found, realPath } : found;
  }

  show(id: string): string {
    const uri = this.buffers.get(id)?.uri;
    if (uri !== undefined && pathOf(uri) === undefined) return uri;
    const folder = this.folderHolding(id);
    return folder ? relative(folder.id, id) : id;
  }

  /** The open files, those under the folders, and the neighbours of an open file that is under none. */
  ids(): string[] {
    const open = [...this.buffers].filter(([id]) => !id.startsWith("std/"));
    const strays = open.filter(([id, { uri }]) => !this.folderHolding(id) && pathOf(uri) !== undefined);
    const closed = [
      ...this.folders.flatMap(({ id }) => sourcesIn(id, true)),
      ...strays.flatMap(([id]) => sourcesIn(folderOf(id), false)),
    ];
    return [...new Set([...open.map(([id]) => id), ...closed.sort()])];
  }

  private folderHolding(id: string): Workspace["folders"][number] | undefined {
    return this.folders.find((folder) => id.startsWith(`${folder.id}/`));
  }
}
