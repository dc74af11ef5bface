/** Builds types and type parameters from the parse tree. */
import type { Generic, NamedType, TypeExpr } from "./ast.ts";
import { buildName, buildPath, find, has, last, optionalName, report, tupleParts, unexpected } from "./context.ts";
import type { Context } from "./context.ts";
import type { ParseNode } from "./machine.ts";

export function buildType(context: Context, node: ParseNode): TypeExpr {
  const { start, end, children } = node;
  switch (node.rule) {
    case "Type":
      if (children.length === 1) return buildType(context, children[0]);
      return { kind: "union", start, end, members: buildTypes(context, node) };
    case "NamedType":
      return buildNamedType(context, node);
    case "DynType":
      return { kind: "dyn", start, end, trait: buildNamedType(context, children[0]) };
    case "BracketType": {
      const [first, value] = buildTypes(context, node);
      return value ? { kind: "map", start, end, key: first, value } : { kind: "array", start, end, element: first };
    }
    case "ParenType":
    case "TightParenType":
      return buildParenType(context, node);
    case "underscore":
      return { kind: "hole", start, end };
    default:
      return unexpected(node);
  }
}

/** The type in a node that holds nothing else, such as `: T` or `-> T`. */
export function optionalType(context: Context, holder: ParseNode | undefined): TypeExpr | undefined {
  return holder && buildType(context, holder.children[0]);
}

export function buildTypes(context: Context, list: ParseNode): TypeExpr[] {
  return list.children.map((child) => buildType(context, child));
}

export function buildNamedType(context: Context, { start, end, children: [path, args] }: ParseNode): NamedType {
  return { kind: "named", start, end, path: buildPath(context, path), args: args ? buildTypes(context, args) : [] };
}

export function buildNamedTypes(context: Context, list: ParseNode | undefined): NamedType[] {
  return list?.children.map((child) => buildNamedType(context, child)) ?? [];
}

/** The type parameters of `owner`, which may have none. */
export function buildGenerics(context: Context, owner: ParseNode): Generic[] {
  return (find(owner, "Generics")?.children ?? []).map((generic) => ({
    start: generic.start,
    end: generic.end,
    name: buildName(context, generic.children[0]),
    arity: find(generic, "Holes")?.children.length ?? 0,
    bounds: buildNamedTypes(context, find(generic, "Bounds")),
  }));
}

function buildParenType(context: Context, node: ParseNode): TypeExpr {
  const { start, end } = node;
  const { parts, bare } = tupleParts(node, "TypeElement");
  const arrow = find(node, "Result") ?? find(node, "TightResult");
  if (arrow) {
    const params = parts.map((part) => {
      const name = find(part, "FieldName");
      if (name) report(context, name, "the parameters of a function type have no names", "write `(A, B) -> C`");
      return { mut: has(part, "mut"), type: buildType(context, last(part)) };
    });
    return { kind: "function", start, end, params, result: buildType(context, arrow.children[0]) };
  }
  const elements = parts.map((part) => {
    const mut = find(part, "mut");
    if (mut) report(context, mut, "only the parameters of a function type can be `mut`", "write `(mut A) -> B`");
    return { name: optionalName(context, find(part, "FieldName")?.children[0]), type: buildType(context, last(part)) };
  });
  return bare && !elements[0].name ? elements[0].type : { kind: "tuple", start, end, elements };
}
