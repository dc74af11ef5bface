/** Where no name is written yet, one is put into a draft, so that the checker comes by and says what it would look among. */
import { CompletionItemKind as Kind, type CompletionItem, type CompletionParams } from "vscode-languageserver";
import { isLibrary } from "../../frontend/names/declarations.ts";
import { takesSelf } from "../../frontend/types/signatures.ts";
import { candidatesAt } from "./candidates.ts";
import type { Session } from "./cursor.ts";
import { describe } from "./describe.ts";
import { FILLER } from "./mend-text.ts";
import type { Known } from "./occurrences.ts";
import { offsetAt } from "./positions.ts";

const IN_BODIES = "break continue do else false fn for if lazy let loop match mut return true while yield".split(" ");
const BETWEEN_ITEMS = "const enum export extern fn impl import infix macro mod opaque pub record test trait type".split(
  " ",
);

function kindOf(referent: Known): Kind {
  switch (referent.kind) {
    case "variable":
    case "parameter":
    case "label":
      return Kind.Variable;
    case "field":
      return Kind.Field;
    case "copy":
      return Kind.Method;
    case "function":
      return takesSelf(referent) ? Kind.Method : Kind.Function;
    case "const":
      return Kind.Constant;
    case "variant":
      return Kind.EnumMember;
    case "trait":
      return Kind.Interface;
    case "module":
      return Kind.Module;
    case "local-type":
      return referent.type.kind === "param" ? Kind.TypeParameter : Kind.Struct;
    default:
      return referent.syntax.kind === "enum" ? Kind.Enum : Kind.Struct;
  }
}

/** Variables and fields, then the user's items, then the library's. */
function rankOf(referent: Known): number {
  if (referent.kind === "variable" || referent.kind === "field") return 0;
  const item = referent.kind === "variant" ? referent.owner : referent;
  return "module" in item && !isLibrary(item.module) ? 1 : 2;
}

function keywords(words: readonly string[]): CompletionItem[] {
  return words.map((label) => ({ label, kind: Kind.Keyword, sortText: `2${label}` }));
}

export function completion({ workspace, analyzer }: Session, params: CompletionParams): CompletionItem[] {
  const id = workspace.idOf(params.textDocument.uri);
  const parsed = analyzer.parse(workspace, id);
  if (!parsed) return [];
  const { text } = parsed.file;
  const offset = offsetAt(workspace, { id, file: parsed.file }, params.position);
  const line = text.slice(text.slice(0, offset).lastIndexOf("\n") + 1, offset);
  const typed = /(?<![\p{L}\p{M}\p{Nd}_])[\p{L}\p{M}\p{Nd}_]*$/u.exec(line)?.[0] ?? "";
  const [start, before] = [offset - typed.length, line.slice(0, line.length - typed.length)];
  // These dots are on their way to a range or a float.
  if (typed === "" && /(?<![\p{L}\p{M}\p{Nd}_.])\d[\d_]*\.$/u.test(before)) return [];
  if (params.context?.triggerCharacter === "." && before.endsWith("..")) return [];

  let checked = typed === "" ? undefined : analyzer.analyze(workspace, id, start)?.entry;
  if (!checked?.sites.has(start)) {
    const draft = text.slice(0, offset) + FILLER + text.slice(offset);
    checked = analyzer.analyze(workspace.withDrafts(new Map([[id, draft]])), id, start)?.entry;
  }
  const site = checked?.sites.get(start);
  if (!checked || !site) {
    const isInComment = parsed.syntax?.comments.some((comment) => comment.start < offset && offset <= comment.end);
    const isBetweenItems = checked?.broken.some((item) => item.start >= start - before.length && item.start <= start);
    return isBetweenItems && !isInComment && /^\s*((pub|export|opaque|extern|macro) +)*$/.test(before)
      ? keywords(BETWEEN_ITEMS)
      : [];
  }

  // A macro may have put this word after a dot of its own.
  if (site.kind === "member" && !text.slice(0, start).trimEnd().endsWith(".")) return [];
  const { module } = checked;
  const items = Array.from(candidatesAt(module, site), ([label, referent]): CompletionItem => {
    const { code, doc } = describe(module, label, referent);
    const documentation = doc === undefined ? undefined : ({ kind: "markdown", value: doc } as const);
    return { label, kind: kindOf(referent), detail: code, documentation, sortText: `${rankOf(referent)}${label}` };
  });
  return site.kind === "value" ? [...items, ...keywords(IN_BODIES)] : items;
}
