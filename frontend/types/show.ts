import { isKnown } from "../names/well-known.ts";
import { resolve, type Bound, type Type } from "./type.ts";

/** Types can be far larger than the text that makes them, so only this many parts are written out. */
const MOST_PARTS = 60;

/** A type as the user would write it. */
export function showType(root: Type): string {
  let budget = MOST_PARTS;
  const all = (types: readonly Type[]): string => types.map(show).join(", ");
  const applied = (name: string, args: readonly Type[]): string => (args.length > 0 ? `${name}<${all(args)}>` : name);
  function show(unresolved: Type): string {
    const type = resolve(unresolved);
    if (budget-- <= 0) return "…";
    switch (type.kind) {
      case "primitive":
      case "param":
        return type.name;
      case "variable":
        return type.number ? `{${type.number}}` : "_";
      case "error":
        return "_";
      case "nominal":
        if (type.decl.builtin === "array") return `[${all(type.args)}]`;
        return isKnown(type.decl, "Map") ? `[${type.args.map(show).join(": ")}]` : applied(type.decl.name, type.args);
      case "constructor":
        return `${type.decl.name}<${[...Array<string>(type.holes).fill("_"), ...type.args.map(show)].join(", ")}>`;
      case "applied":
        return applied(show(type.head), type.args);
      case "dyn":
        return `dyn ${applied(type.trait.name, type.args)}`;
      case "union":
        return type.members
          .map((member) => (member.kind === "function" ? `(${show(member)})` : show(member)))
          .join(" | ");
      case "tuple": {
        const elements = type.elements.map(
          (element, index) => (type.names ? `${type.names[index]}: ` : "") + show(element),
        );
        return `(${elements.join(", ")}${elements.length === 1 && !type.names ? "," : ""})`;
      }
      case "function": {
        const params = type.params.map((param, index) => (type.mut[index] ? "mut " : "") + show(param));
        return `(${params.join(", ")}) -> ${show(type.result)}`;
      }
    }
  }
  return show(root);
}

/** A type in backticks, for a message. */
export function quoted(type: Type): string {
  return `\`${showType(type)}\``;
}

/** The trait of a bound, with its arguments. */
export function showTrait({ trait, args }: Bound): string {
  return args.length > 0 ? `${trait.name}<${args.map(showType).join(", ")}>` : trait.name;
}
