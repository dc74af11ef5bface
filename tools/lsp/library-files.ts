/** The standard library ships inside the compiler, but an editor opens files. So each module is copied out when needed. */
import { chmodSync, existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { library } from "../../driver/library.ts";
import { memoize } from "../../frontend/memoize.ts";
import type { SourceFile } from "../../frontend/source.ts";
import { cachesFolder } from "../cache.ts";
import { writeOutputs } from "../outputs.ts";
import { digest } from "../reads.ts";

/** Named after its text, so that two versions of Sorrel never share a copy. */
const placeOf = memoize((file: SourceFile): string =>
  join("sorrel-library", digest(file.text).slice(0, 12), file.path),
);

export function libraryCopy(file: SourceFile): string {
  const path = join(cachesFolder(), placeOf(file));
  if (!existsSync(path)) {
    writeOutputs(dirname(path), { [basename(path)]: file.text });
    chmodSync(path, 0o444);
  }
  return path;
}

/** The name of the module, such as "std/io", that the file at `path` is a copy of. */
export function libraryModuleAt(path: string): string | undefined {
  const name = /\/sorrel-library\/\w+\/(std\/.+)\.sor$/.exec(path)?.[1];
  return name !== undefined && library.has(name) ? name : undefined;
}
