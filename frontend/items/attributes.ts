import { isLibrary, report, type Module } from "../names/declarations.ts";
import type * as ast from "../syntax/ast.ts";
import { suggest } from "../wording.ts";

const ATTRIBUTES = new Map<string, { readonly on?: ast.Item["kind"]; readonly text: "none" | "optional" | "required" }>(
  [
    ["inline", { on: "fn", text: "none" }],
    ["tailrec", { on: "fn", text: "none" }],
    ["link_name", { on: "fn", text: "required" }],
    ["deprecated", { text: "optional" }],
    ["dump_ast", { text: "none" }],
  ],
);

const LIBRARY_ATTRIBUTES = ["intrinsic", "wasi", "builtin", "for_types"];

export function isBuiltInAttribute(module: Module, name: string): boolean {
  return ATTRIBUTES.has(name) || name === "derives" || (isLibrary(module) && LIBRARY_ATTRIBUTES.includes(name));
}

export function reportUnknownAttribute(module: Module, name: ast.Name): void {
  report(module, "unknown-name", name, `there is no attribute or item macro named \`${name.text}\``, {
    hint: suggest(name.text, [...ATTRIBUTES.keys(), ...module.entries.keys()]),
  });
}

export function checkAttributes(module: Module, item: Exclude<ast.Item, ast.InvalidItem>): void {
  for (const attribute of item.attributes) {
    const { name, args } = attribute;
    const rule = ATTRIBUTES.get(name.text);
    if (name.text === "dump_ast") module.world.dump?.(JSON.stringify(item, null, 2));
    if (!rule) {
      // Macros have already taken their attributes off every item but local functions.
      if (!isBuiltInAttribute(module, name.text))
        report(module, "misplaced", attribute, "a local function can have only built-in attributes");
      else if (name.text === "derives" && item.kind !== "fn")
        report(module, "misplaced", attribute, "`#[derives(…)]` belongs before a `macro fn`", {
          hint: "a type says `derives Trait` after its fields or name",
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
