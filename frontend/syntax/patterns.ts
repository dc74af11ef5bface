/** Builds patterns from the parse tree. */
import type { FieldPattern, Pattern } from "./ast.ts";
import { buildName, buildPath, find, has, last, optionalName, report, textOf, unexpected } from "./context.ts";
import type { Context } from "./context.ts";
import { buildLiteral } from "./literals.ts";
import type { ParseNode } from "./machine.ts";
import { rejectRustPath } from "./operators.ts";
import { buildType } from "./types.ts";

const UPPER_CASE = /^[\p{Lu}\p{Lt}]/u;

/** `node` holds atoms, with `|` and `::` between them. */
export function buildPattern(context: Context, { start, end, children }: ParseNode): Pattern {
  if (children.length === 1) return buildAtom(context, children[0]);
  const groups: ParseNode[][] = [[]];
  for (const child of children) {
    if (child.rule === "bar") groups.push([]);
    else if (child.rule !== "cons") groups[groups.length - 1].push(child);
  }
  const alternatives = groups.map((atoms) => buildConses(context, atoms));
  return alternatives.length === 1 ? alternatives[0] : { kind: "or", start, end, alternatives };
}

function buildConses(context: Context, atoms: readonly ParseNode[]): Pattern {
  const final = atoms[atoms.length - 1];
  if (atoms.length > 1 && rejectRustPath(context, atoms[atoms.length - 2], final)) {
    return buildAtom(context, final);
  }
  let tail = buildAtom(context, final);
  for (let index = atoms.length - 2; index >= 0; index--) {
    const head = buildAtom(context, atoms[index]);
    tail = { kind: "cons", start: atoms[index].start, end: final.end, head, tail };
  }
  return tail;
}

function buildAtom(context: Context, node: ParseNode): Pattern {
  const { start, end, children } = node;
  switch (node.rule) {
    case "underscore":
      return { kind: "wildcard", start, end };
    case "MutPattern":
    case "AtPattern":
      return buildBinding(context, node, end);
    case "TypedPattern": {
      const inner = buildBinding(context, node, children[children.length - 2].end);
      return { kind: "typed", start, end, inner, type: buildType(context, last(node)) };
    }
    case "ValuePattern":
      return children.length === 1 ? buildValue(context, children[0]) : buildRange(context, node);
    case "ConstructorPattern":
      return { kind: "constructor", start, end, path: buildPath(context, children[0]), ...buildFields(context, node) };
    case "TuplePattern": {
      const { fields, open } = buildFields(context, node);
      const onlyGroups = children.length === 1 && !open && !fields[0].name;
      return onlyGroups ? fields[0].pattern : { kind: "tuple", start, end, fields, open };
    }
    case "ArrayPattern":
      return buildArray(context, node);
    default:
      return unexpected(node);
  }
}

function buildBinding(context: Context, node: ParseNode, end: number): Pattern {
  const { start } = node;
  const name = optionalName(context, find(node, "name"));
  if (!name) return { kind: "wildcard", start, end };
  const inner = find(node, "InnerPattern");
  return { kind: "binding", start, end, name, mut: has(node, "mut"), inner: inner && buildPattern(context, inner) };
}

function buildValue(context: Context, node: ParseNode): Pattern {
  if (node.rule !== "Path" || node.children.length > 1 || UPPER_CASE.test(textOf(context, node))) {
    return buildConstant(context, node);
  }
  return { kind: "binding", start: node.start, end: node.end, name: buildName(context, node), mut: false };
}

function buildConstant(context: Context, node: ParseNode): Pattern {
  const { start, end } = node;
  if (node.rule === "Path") return { kind: "path", start, end, path: buildPath(context, node) };
  return { kind: "literal", start, end, value: buildLiteral(context, node) };
}

function buildRange(context: Context, { start, end, children: [from, operator, to] }: ParseNode): Pattern {
  const inclusive = textOf(context, operator) === "..=";
  return { kind: "range", start, end, from: buildConstant(context, from), to: buildConstant(context, to), inclusive };
}

function buildFields(context: Context, node: ParseNode): { fields: FieldPattern[]; open: boolean } {
  const parts = node.children.filter(({ rule }) => rule === "FieldPattern" || rule === "ellipsis");
  const fields: FieldPattern[] = [];
  for (const part of parts) {
    if (part.rule === "FieldPattern") {
      fields.push({ name: optionalName(context, find(part, "name")), pattern: buildPattern(context, last(part)) });
    } else if (part !== parts.at(-1)) {
      report(context, part, "`...` stands for the remaining fields, so it must come last");
    }
  }
  return { fields, open: fields.length < parts.length };
}

function buildArray(context: Context, { start, end, children }: ParseNode): Pattern {
  const before: Pattern[] = [];
  const after: Pattern[] = [];
  let rest: ParseNode | undefined;
  for (const child of children) {
    if (child.rule !== "RestPattern") (rest ? after : before).push(buildPattern(context, child));
    else if (rest) report(context, child, "an array pattern can have only one `...`");
    else rest = child;
  }
  const name = rest && optionalName(context, find(rest, "name"));
  return { kind: "array", start, end, before, rest: rest && { start: rest.start, end: rest.end, name }, after };
}
