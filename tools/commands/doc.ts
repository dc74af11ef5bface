import { join } from "node:path";
import { diskFiles } from "../../driver/node.ts";
import { sourceHost } from "../../driver/sources.ts";
import { count } from "../../frontend/wording.ts";
import { openEntry, printDiagnostics } from "../compiling.ts";
import { referenceFiles } from "../doc/files.ts";
import { librarySubjects, userSubjects } from "../doc/subjects.ts";
import { sourcesAt } from "../find-sources.ts";
import { replaceStamped } from "../stamps.ts";
import type { DocTask } from "../tasks.ts";
import { EXIT, printLine, UsageError } from "../terminal.ts";

export function docCommand({ paths, folder, markdown, library }: DocTask): number {
  const searched = paths.length > 0 || library ? paths : ["."];
  const entries = searched.flatMap(sourcesAt).map((path) => openEntry(diskFiles, path));
  if (searched.length > 0 && entries.length === 0)
    throw new UsageError(`there are no .sor files in ${paths.join(", ") || "this folder"}`);
  const { subjects, errors } = userSubjects(entries, sourceHost(diskFiles));
  printDiagnostics(errors);
  if (errors.length > 0) return EXIT.failure;

  const all = [...subjects, ...(library ? librarySubjects() : [])];
  const files = referenceFiles(all, markdown ? "markdown" : "html");
  replaceStamped("doc", folder, files);
  const [index] = files.keys();
  printLine(`described ${count(files.size - 1, "module")}: ${join(folder, index)}`);
  return EXIT.success;
}
