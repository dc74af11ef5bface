import type { DocumentFormattingParams, TextEdit } from "vscode-languageserver";
import { library } from "../../driver/library.ts";
import { format } from "../format/format.ts";
import type { Session } from "./cursor.ts";
import { rangeOf } from "./positions.ts";

/** One edit, of the lines that differ. Line ends and a byte-order mark are the editor's business, and stay. */
export function formatting({ workspace, analyzer }: Session, { textDocument }: DocumentFormattingParams): TextEdit[] {
  const id = workspace.idOf(textDocument.uri);
  const { file, syntax } = analyzer.parse(workspace, id) ?? {};
  const formatted = file && syntax && !library.has(id) ? format(file).text : undefined;
  if (!file || formatted === undefined || formatted === file.text) return [];

  const [before, after] = [file.text, formatted].map((text) => text.split(/(?<=\n)/));
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [start, end] = [head, before.length - tail].map((lines) => before.slice(0, lines).join("").length);

  const read = workspace.read(id);
  const hasCrLf = typeof read === "object" && Buffer.from(read.contents).includes("\r\n");
  const newText = after.slice(head, after.length - tail).join("");
  return [
    {
      range: rangeOf(workspace, { id, file }, { start, end }),
      newText: hasCrLf ? newText.replaceAll("\n", "\r\n") : newText,
    },
  ];
}
