/** Declarations on one line and without their bodies, each part as its author wrote it. */
import type { ParsedSource } from "../../frontend/names/load.ts";
import type { Span } from "../../frontend/source.ts";
import type * as ast from "../../frontend/syntax/ast.ts";

export type Declared = Exclude<Extract<ast.Item, { name: ast.Name }>, ast.ModItem>;

export function written({ file }: ParsedSource, { start, end }: Span): string {
  return file.text.slice(start, end).replace(/\s*\n\s*/g, " ");
}

/** Nothing if there are no parts. */
function listed(source: ParsedSource, open: string, parts: readonly Span[], close = "", separator = ", "): string {
  return parts.length === 0 ? "" : open + parts.map((part) => written(source, part)).join(separator) + close;
}

export function implHeading(source: ParsedSource, { generics, trait, target }: ast.ImplItem): string {
  return `impl${listed(source, "<", generics, ">")} ${trait ? `${written(source, trait)} for ` : ""}${written(source, target)}`;
}

const FUNCTION_KEYWORDS = { plain: "fn", infix: "infix", extern: "extern fn", macro: "macro fn" };

export function declaration(source: ParsedSource, item: Declared): string {
  const name = item.name.text + ("generics" in item ? listed(source, "<", item.generics, ">") : "");
  switch (item.kind) {
    case "fn": {
      const result = item.result ? ` -> ${written(source, item.result)}` : "";
      return `${FUNCTION_KEYWORDS[item.form]} ${name}(${listed(source, "", item.params)})${result}`;
    }
    case "const":
      return `const ${name}${item.type ? `: ${written(source, item.type)}` : ` = ${written(source, item.value)}`}`;
    case "extern-type":
      return `extern type ${name}`;
    case "trait": {
      const holes = item.selfArity > 0 ? ` for Self<${Array(item.selfArity).fill("_").join(", ")}>` : "";
      return `trait ${name}${holes}${listed(source, ": ", item.supertraits, "", " + ")}`;
    }
    case "record":
    case "enum":
    case "alias": {
      const keyword = item.kind === "alias" ? "type" : item.kind;
      const derives = listed(source, " derives ", item.derives);
      if (item.opaque) return `opaque ${keyword} ${name}${derives}`;
      if (item.kind === "alias") return `type ${name} = ${written(source, item.type)}${derives}`;
      if (item.kind === "record") return `record ${name}${listed(source, "(", item.fields, ")")}${derives}`;
      const variants = item.variants.map(({ name, fields }) => name.text + listed(source, "(", fields, ")"));
      return `enum ${name}${derives} { ${variants.join(", ")} }`;
    }
  }
}
