import { isLibrary, report, type Module } from "../names/declarations.ts";
import type * as ast from "../syntax/ast.ts";
import { suggest } from "../wording.ts";

const ATTRIBUTES = new Map<string, { readonly on?: ast.Item["kind"]; readonly text: "none" | "optional" | "required" }>(
  [
    ["inline", { on: "fn", text: "none" }],
    ["tailrec", { on: "fn", text: "none" }],
    ["link_name", { on: "fn", text: "required" }],
    ["deprecated", { text: "optional" }],
  ],
);

const LIBRARY_ATTRIBUTES = ["intrinsic", "wasi", "builtin", "for_types"];

export function checkAttributes(module: Module, item: Exclude<ast.Item, ast.InvalidItem>): void {
  for (const attribute of item.attributes) {
    const { name, args } = attribute;
    if (isLibrary(module) && LIBRARY_ATTRIBUTES.includes(name.text)) continue;
    const rule = ATTRIBUTES.get(name.text);
    if (!rule) {
      report(module, "unknown-name", name, `there is no attribute named \`${name.text}\``, {
        hint: suggest(name.text, ATTRIBUTES.keys()),
      });
    } else if (rule.on && rule.on !== item.kind) {
      report(module, "misplaced", attribute, `\`#${name.text}\` belongs before a function`);
    } else if (
      args.length === 0
        ? rule.text === "required"
        : rule.text === "none" || args.length > 1 || args[0].kind !== "string"
    ) {
      const form = rule.text === "none" ? `#${name.text}` : `#[${name.text}("…")]`;
      report(module, "bad-arguments", attribute, `this attribute is written \`${form}\``);
    }
  }
}
