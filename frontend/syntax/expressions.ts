/** Builds operands and operator chains from the parse tree, always from left to right, as sections need. */
import type { Argument, Expr, ExprOf, Interpolation, Name, TypeExpr } from "./ast.ts";
import { buildName, buildPath, find, has, last, optionalName, report, textOf, tupleParts } from "./context.ts";
import type { Context } from "./context.ts";
import { buildFormat, buildLiteral, buildNumber, formatTextValue } from "./literals.ts";
import { NESTING_LIMIT, type ParseNode } from "./machine.ts";
import { applyPrecedence } from "./operators.ts";
import { buildPattern } from "./patterns.ts";
import { buildPlaceholder, closeArgument, closeCall } from "./sections.ts";
import { buildControlFlow, buildLambdaBody } from "./statements.ts";
import { buildType, buildTypes, optionalType } from "./types.ts";

/** `node` is an `Expr` or a `Condition`: a flat list of prefixes, primaries, postfixes, casts and operators. */
export function buildExpr(context: Context, { children }: ParseNode): Expr {
  if (children.length === 1) return buildPrimary(context, children[0]);
  const operands: Expr[] = [];
  const operators: Name[] = [];
  let from = 0;
  for (let index = 1; index < children.length; index++) {
    const child = children[index];
    if (child.rule !== "operator" && child.rule !== "spacedOperator") continue;
    operands.push(buildOperand(context, children, from, index));
    operators.push({ text: textOf(context, child), start: child.start, end: child.end });
    from = index + 1;
  }
  const final = buildOperand(context, children, from, children.length);
  if (from === 0) return final;
  operands.push(final);
  return applyPrecedence(context, operands, operators);
}

/** The expression in a node that holds nothing else, such as `= e`. */
export function optionalExpr(context: Context, holder: ParseNode | undefined): Expr | undefined {
  return holder && buildExpr(context, holder.children[0]);
}

function buildOperand(context: Context, parts: readonly ParseNode[], from: number, to: number): Expr {
  let primary = from;
  while (parts[primary].rule === "prefix") primary++;
  if (primary - from > NESTING_LIMIT) throw new RangeError("nesting limit");
  let casts = to;
  while (parts[casts - 1].rule === "Cast") casts--;

  const mark = context.placeholders.length;
  const isNegativeNumber =
    parts[primary].rule === "number" &&
    primary > from &&
    casts === primary + 1 &&
    parts[primary - 1].end === parts[primary].start &&
    textOf(context, parts[primary - 1]) === "-";
  let operand = isNegativeNumber
    ? buildNumber(context, { start: parts[primary - 1].start, end: parts[primary].end })
    : buildPrimary(context, parts[primary]);

  for (let index = primary + 1; index < casts; index++) operand = buildPostfix(context, operand, parts[index], mark);
  for (let index = primary - (isNegativeNumber ? 2 : 1); index >= from; index--) {
    const operator = textOf(context, parts[index]) === "-" ? "-" : "!";
    operand = { kind: "unary", start: parts[index].start, end: operand.end, operator, operand };
  }
  for (let index = casts; index < to; index++) {
    const { end, children } = parts[index];
    operand = { kind: "cast", start: operand.start, end, operand, type: buildType(context, children[0]) };
  }
  return operand;
}

function buildPostfix(context: Context, target: Expr, node: ParseNode, mark: number): Expr {
  const { start } = target;
  const { end, children } = node;
  switch (node.rule) {
    case "Call": {
      const args: Argument[] = [];
      for (const child of children) args.push(buildArgument(context, child));
      return closeCall(context, mark, { kind: "call", start, end, callee: target, args });
    }
    case "Index":
      return { kind: "index", start, end, target, index: buildExpr(context, children[0]) };
    case "question":
      return { kind: "try", start, end, operand: target };
    default: {
      const name = buildName(context, children[0]);
      return { kind: "member", start, end, target, name, typeArgs: explicitTypes(context, node) };
    }
  }
}

function explicitTypes(context: Context, owner: ParseNode): TypeExpr[] | undefined {
  const types = find(owner, "ExplicitTypes");
  return types && buildTypes(context, types.children[0]);
}

function buildArgument(context: Context, node: ParseNode): Argument {
  const mark = context.placeholders.length;
  const { inArgument } = context;
  context.inArgument = true;
  const value = closeArgument(context, mark, buildExpr(context, last(node)));
  context.inArgument = inArgument;
  const name = labelOf(context, node);
  return { start: node.start, end: node.end, name, mut: has(node, "mut"), spread: has(node, "ellipsis"), value };
}

function labelOf(context: Context, node: ParseNode): Name | undefined {
  return optionalName(context, find(node, "Label")?.children[0]);
}

function buildPrimary(context: Context, node: ParseNode): Expr {
  const { start, end, children } = node;
  switch (node.rule) {
    case "Reference":
      return {
        kind: "name",
        start,
        end,
        name: buildName(context, children[0]),
        typeArgs: explicitTypes(context, node),
      };
    case "number":
    case "string":
    case "rawString":
    case "char":
    case "boolean":
      return buildLiteral(context, node);
    case "Format":
      return { kind: "format", start, end, parts: children.map((part) => buildFormatPart(context, part)) };
    case "Parens":
      return buildParens(context, node);
    case "Entries":
      return buildEntries(context, node);
    case "EmptyMap":
      return { kind: "map", start, end, entries: [] };
    case "Lambda":
      return buildLambda(context, node);
    case "underscore":
      return buildPlaceholder(context, node);
    case "todo":
      return { kind: "todo", start, end };
    case "MacroCall":
      return { kind: "macro", start, end, path: buildPath(context, children[0]), input: inside(children[1]) };
    case "Quote":
      return { kind: "quote", start, end, body: inside(children[0]), splices: buildSplices(context, children[0], []) };
    default:
      return buildControlFlow(context, node);
  }
}

function inside({ start, end }: ParseNode): { start: number; end: number } {
  return { start: start + 1, end: end - 1 };
}

function buildFormatPart(context: Context, node: ParseNode): string | Interpolation {
  if (node.rule === "formatText") return formatTextValue(context, node);
  const [value, spec] = node.children;
  return { start: node.start, end: node.end, value: buildExpr(context, value), ...buildFormat(context, spec) };
}

function buildParens(context: Context, node: ParseNode): Expr {
  const { start, end } = node;
  const { parts, bare } = tupleParts(node, "Element");
  if (bare && !has(parts[0], "Label")) return { kind: "group", start, end, inner: buildExpr(context, last(parts[0])) };
  const elements = parts.map((part) => ({ name: labelOf(context, part), value: buildExpr(context, last(part)) }));
  return { kind: "tuple", start, end, elements };
}

function buildEntries(context: Context, { start, end, children }: ParseNode): Expr {
  const isPair = (entry: ParseNode): boolean => entry.children.at(-2)?.rule === "Expr";
  if (!children.some(isPair)) {
    const elements = children.map((entry) => ({
      spread: has(entry, "ellipsis"),
      value: buildExpr(context, last(entry)),
    }));
    return { kind: "array", start, end, elements };
  }
  const stray = children.find((entry) => !isPair(entry) || has(entry, "ellipsis"));
  if (stray) {
    const hint = has(stray, "ellipsis") ? "join maps with `++`" : "a map is `[key: value]`, and an array has no keys";
    report(context, stray, "every entry of a map must be `key: value`", hint);
    return { kind: "invalid", start, end };
  }
  const entries = children.map(({ children: [key, value] }) => ({
    key: buildExpr(context, key),
    value: buildExpr(context, value),
  }));
  return { kind: "map", start, end, entries };
}

function buildLambda(context: Context, { start, end, children: [head, body] }: ParseNode): Expr {
  const span = { start: head.start, end: head.end };
  const params: ExprOf<"lambda">["params"] =
    head.rule === "LambdaParams"
      ? head.children.map(({ children: [pattern, annotation] }) => ({
          pattern: buildPattern(context, pattern),
          type: optionalType(context, annotation),
        }))
      : head.rule === "name"
        ? [{ pattern: { kind: "binding", ...span, name: buildName(context, head), mut: false } }]
        : [{ pattern: { kind: "wildcard", ...span } }];
  return { kind: "lambda", start, end, params, body: buildLambdaBody(context, body) };
}

type Splice = ExprOf<"quote">["splices"][number];

function buildSplices(context: Context, group: ParseNode, splices: Splice[]): Splice[] {
  for (const child of group.children) {
    if (child.rule !== "Splice") {
      buildSplices(context, child, splices);
      continue;
    }
    const [source] = child.children;
    const value: Expr =
      source.rule === "name"
        ? { kind: "name", start: source.start, end: source.end, name: buildName(context, source) }
        : buildExpr(context, source.children[0]);
    splices.push({ start: child.start, end: child.end, value });
  }
  return splices;
}
