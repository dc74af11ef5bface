import { readFileSync } from "node:fs";
import { describeSystemError, diskFiles } from "../../driver/node.ts";
import type { Source } from "../../frontend/names/load.ts";
import { decodeSource } from "../../frontend/syntax/decode.ts";
import { openEntry, printDiagnostics } from "../compiling.ts";
import { sourcesAt } from "../find-sources.ts";
import { format } from "../format/format.ts";
import { encodeLike } from "../format/encode.ts";
import { replaceFile } from "../outputs.ts";
import type { FormatTask } from "../tasks.ts";
import { EXIT, printBytes, printLine, reportFailure, UsageError } from "../terminal.ts";

const STDIN = "-";

/** One file's trouble does not stop the others. */
export function formatCommand({ paths, check = false }: FormatTask): number {
  let code: number = EXIT.success;
  for (const path of new Set(paths.flatMap((each) => (each === STDIN ? each : sourcesAt(each))))) {
    try {
      code = Math.max(code, formatPath(path, check));
    } catch (error) {
      code = Math.max(code, reportFailure(error));
    }
  }
  return code;
}

function formatPath(path: string, check: boolean): number {
  const source = path === STDIN ? readStdin() : openEntry(diskFiles, path);
  const original = Buffer.from(source.contents);
  const decoded = decodeSource(source.path, original);
  const { text, diagnostics } = decoded.diagnostics.length > 0 ? { ...decoded, text: undefined } : format(decoded.file);
  printDiagnostics(diagnostics);
  if (text === undefined) return EXIT.failure;

  const formatted = encodeLike(original, text);
  if (path === STDIN && !check) printBytes(formatted);
  else if (!formatted.equals(original)) {
    if (!check) replaceFile(source.id, source.path, formatted);
    printLine(check ? `${source.path} is not formatted` : `formatted ${source.path}`);
    if (check) return EXIT.failure;
  }
  return EXIT.success;
}

function readStdin(): Pick<Source, "id" | "path" | "contents"> {
  try {
    return { id: STDIN, path: "stdin", contents: readFileSync(0) };
  } catch (error) {
    throw new UsageError(`cannot read stdin: ${describeSystemError(error)}`);
  }
}
