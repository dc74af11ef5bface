/** The standard library's reference. */
import { library } from "../../driver/library.ts";
import { renderMarkdown } from "./markdown.ts";
import { documentModules, type ModuleDoc } from "./model.ts";

const PREFACE = "Generated from the library's comments by `npm run docs`. See also [the overview](../library.md).";

export function documentLibrary(): ModuleDoc[] {
  const paths = [...library.keys()];
  const names = new Set(paths.map((path) => path.split("/", 2).join("/")));
  return documentModules(
    [...names].map((name) => {
      const entry = library.get(name);
      const inFolder = paths.filter((path) => path.startsWith(`${name}/`)).map((path) => library.get(path)!());
      // The prelude has no file of its own: all those in its folder are one module.
      return entry ? { name, entries: [entry()], parts: inFolder } : { name, entries: inFolder, parts: [] };
    }),
  );
}

/** Each page's text, by its file name. */
export function libraryPages(): Map<string, string> {
  return new Map(documentLibrary().map((doc) => [`${doc.name.slice("std/".length)}.md`, renderMarkdown(doc, PREFACE)]));
}
