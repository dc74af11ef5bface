/** Finds the file that an import names: beside the importer, or in a package under `node_modules`. */
import type { Source, SourceHost } from "../frontend/names/load.ts";
import { library } from "./library.ts";
import { compileMacro } from "./macros.ts";
import { folderOf, join, normalize } from "./paths.ts";

export interface FileSystem {
  /** A file's contents and its one true path; or why it cannot be read, in words; or nothing, if there is no such file. */
  read(path: string): { readonly realPath: string; readonly contents: Uint8Array | string } | string | undefined;
  /** How to name a true path to the user. */
  show(realPath: string): string;
}

type Found = ReturnType<SourceHost["find"]>;

const OWN_PACKAGE = "";

export function memoryFiles(files: Readonly<Record<string, string | Uint8Array>>): FileSystem {
  const byPath = new Map(Object.entries(files).map(([path, contents]) => [normalize(path), contents]));
  return {
    read(path) {
      const contents = byPath.get(normalize(path));
      return contents === undefined ? undefined : { realPath: normalize(path), contents };
    },
    show: (realPath) => realPath,
  };
}

export function openSource(files: FileSystem, path: string, inPackage = OWN_PACKAGE): Found {
  const found = files.read(path);
  if (typeof found !== "object") return { problem: found ?? "there is no such file" };
  return { id: found.realPath, path: files.show(found.realPath), package: inPackage, contents: found.contents };
}

export function sourceHost(files: FileSystem, dump?: SourceHost["dump"]): SourceHost {
  return {
    library,
    compileMacro,
    dump,
    find: (specifier, importer) =>
      /^\.\.?(\/|$)/.test(specifier)
        ? findNearby(files, specifier, importer)
        : findInPackage(files, specifier, importer),
  };
}

function withExtension(path: string): string {
  return /\.sor$/i.test(path) ? path : `${path}.sor`;
}

function findNearby(files: FileSystem, specifier: string, importer: Source): Found {
  const path = withExtension(join(folderOf(importer.id), specifier));
  const found = openSource(files, path, importer.package);
  return "id" in found ? found : { ...found, hint: `looked for ${files.show(path)}` };
}

function findInPackage(files: FileSystem, specifier: string, importer: Source): Found {
  const [, name, inner] = /^((?:@[^/\\]+\/)?[^/\\.][^/\\]*)(?:\/(.+))?$/.exec(specifier) ?? [];
  if (!name)
    return {
      problem: "this is neither a relative path nor a package's name",
      hint: "a path starts with `./` or `../`, and uses `/`",
    };
  for (let folder = folderOf(importer.id); ; folder = folderOf(folder)) {
    const manifest = files.read(join(folder, `node_modules/${name}/package.json`));
    if (typeof manifest === "string") return { problem: `its package.json cannot be read: ${manifest}` };
    if (manifest) return openPackage(files, folderOf(manifest.realPath), manifest.contents, inner);
    if (folder === "" || folder.startsWith("..") || folderOf(folder) === folder) break;
  }
  const isNearby = "id" in findNearby(files, specifier, importer);
  return {
    problem: `no package \`${name}\` is installed`,
    hint: isNearby ? `for the file beside this one, write \`./${specifier}\`` : `install it: npm install ${name}`,
  };
}

function openPackage(files: FileSystem, root: string, manifest: Uint8Array | string, inner?: string): Found {
  let entry: unknown;
  try {
    entry = (
      JSON.parse(typeof manifest === "string" ? manifest : new TextDecoder().decode(manifest)) as { sorrel?: unknown }
    ).sorrel;
  } catch {
    return { problem: "its package.json is not valid JSON" };
  }
  if (typeof entry !== "string")
    return { problem: "it is not a Sorrel package", hint: 'its package.json must name the entry file under "sorrel"' };
  const path = withExtension(join(root, inner ?? entry));
  const found = openSource(files, path, `package ${root}`);
  return "id" in found ? found : { ...found, hint: `looked for ${files.show(path)}` };
}
