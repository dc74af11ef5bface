/** Declarations on one line and without their bodies, each part as its author wrote it. */
import type { ParsedSource } from "../../frontend/names/load.ts";
import type { Span } from "../../frontend/source.ts";
import type * as ast from "../../frontend/syntax/ast.ts";

type Declared = Exclude<Extract<ast.Item, { name: ast.Name }>, ast.ModItem>;

/** Text, or a node that stands for its source. */
export type Part = string | Span;

export function written({ file }: ParsedSource, { start, end }: Span): string {
  return file.text.slice(start, end).replace(/\s*\n\s*/g, " ");
}

function joined(source: ParsedSource, parts: readonly Part[]): string {
  return parts.map((part) => (typeof part === "string" ? part : written(source, part))).join("");
}

/** Nothing if there are no nodes. */
function listed(open: string, nodes: readonly Span[], close = "", separator = ", "): Part[] {
  return nodes.length === 0 ? [] : [...nodes.flatMap((node, index) => [index === 0 ? open : separator, node]), close];
}

export function implHeadingParts({ generics, trait, target }: ast.ImplItem): Part[] {
  return ["impl", ...listed("<", generics, ">"), " ", ...(trait ? [trait, " for "] : []), target];
}

export function implHeading(source: ParsedSource, item: ast.ImplItem): string {
  return joined(source, implHeadingParts(item));
}

export function variantParts(name: string, fields: readonly ast.Field[]): Part[] {
  return [name, ...listed("(", fields, ")")];
}

const FUNCTION_KEYWORDS = { plain: "fn ", infix: "infix ", extern: "extern fn ", macro: "macro fn " };

/** `shownAs` is for an item that is re-exported under another name. */
export function declarationParts(item: Declared, shownAs = item.name.text): Part[] {
  const name = [shownAs, ...("generics" in item ? listed("<", item.generics, ">") : [])];
  switch (item.kind) {
    case "fn": {
      const result = item.result ? [" -> ", item.result] : [];
      return [FUNCTION_KEYWORDS[item.form], ...name, "(", ...listed("", item.params), ")", ...result];
    }
    case "const":
      return ["const ", ...name, ...(item.type ? [": ", item.type] : [" = ", item.value])];
    case "extern-type":
      return ["extern type ", ...name];
    case "trait": {
      const holes = item.selfArity > 0 ? ` for Self<${Array(item.selfArity).fill("_").join(", ")}>` : "";
      return ["trait ", ...name, holes, ...listed(": ", item.supertraits, "", " + ")];
    }
    case "record":
    case "enum":
    case "alias": {
      const head = [item.kind === "alias" ? "type " : `${item.kind} `, ...name];
      const derives = listed(" derives ", item.derives);
      if (item.opaque) return ["opaque ", ...head, ...derives];
      if (item.kind === "alias") return [...head, " = ", item.type, ...derives];
      if (item.kind === "record") return [...head, ...listed("(", item.fields, ")"), ...derives];
      const variants = item.variants.flatMap(({ name, fields }, index) => [
        index === 0 ? "" : ", ",
        ...variantParts(name.text, fields),
      ]);
      return [...head, ...derives, " { ", ...variants, " }"];
    }
  }
}

export function declaration(source: ParsedSource, item: Declared): string {
  return joined(source, declarationParts(item));
}
