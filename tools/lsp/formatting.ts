import type { DocumentFormattingParams, TextEdit } from "vscode-languageserver";
import { library } from "../../driver/library.ts";
import { decodeSource } from "../../frontend/syntax/decode.ts";
import { format } from "../format/format.ts";
import type { Session } from "./cursor.ts";
import { rangeOf } from "./positions.ts";

/** One edit, of the lines that differ. Line ends and a byte-order mark are the editor's business, and stay. */
export function formatting({ workspace }: Session, { textDocument }: DocumentFormattingParams): TextEdit[] {
  const id = workspace.idOf(textDocument.uri);
  const read = library.has(id) ? undefined : workspace.read(id);
  if (typeof read !== "object") return [];
  // The formatter parses for itself, so the analyzer's tree would only be more work.
  const { file, diagnostics } = decodeSource(workspace.show(id), read.contents);
  const formatted = diagnostics.length === 0 ? format(file).text : undefined;
  if (formatted === undefined || formatted === file.text) return [];

  const [before, after] = [file.text, formatted].map((text) => text.split(/(?<=\n)/));
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [start, end] = [head, before.length - tail].map((lines) => before.slice(0, lines).join("").length);

  const hasCrLf = Buffer.from(read.contents).includes("\r\n");
  const newText = after.slice(head, after.length - tail).join("");
  return [
    {
      range: rangeOf(workspace, { id, file }, { start, end }),
      newText: hasCrLf ? newText.replaceAll("\n", "\r\n") : newText,
    },
  ];
}
