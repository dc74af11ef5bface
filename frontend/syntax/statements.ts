/** Builds blocks, statements and control flow from the parse tree. */
import type { Arm, Bind, Block, Expr, Let, Name, Pattern, Statement } from "./ast.ts";
import { buildName, find, get, has, last, optionalName, report, textOf, unexpected, type Context } from "./context.ts";
import { buildExpr, optionalExpr } from "./expressions.ts";
import { buildLocalFunction } from "./items.ts";
import type { ParseNode } from "./machine.ts";
import { buildPattern } from "./patterns.ts";
import { optionalType } from "./types.ts";

export function buildBlock(context: Context, { start, end, children }: ParseNode): Block {
  const { inArgument } = context;
  context.inArgument = false;
  const statements: Statement[] = [];
  for (const child of children) statements.push(buildStatement(context, child));
  context.inArgument = inArgument;
  return { kind: "block", start, end, statements };
}

export function buildLambdaBody(context: Context, node: ParseNode): Expr {
  const { inArgument } = context;
  context.inArgument = false;
  const body = buildAction(context, node);
  context.inArgument = inArgument;
  return body;
}

export function buildControlFlow(context: Context, node: ParseNode): Expr {
  const { start, end, children } = node;
  switch (node.rule) {
    case "Block":
      return buildBlock(context, node);
    case "If":
      return buildIf(context, node);
    case "Match": {
      const subject = buildExpr(context, children[0]);
      return { kind: "match", start, end, subject, arms: children.slice(1).map((arm) => buildArm(context, arm)) };
    }
    case "Return":
      return { kind: "return", start, end, value: children[0] && buildExpr(context, children[0]) };
    case "Break":
      return { kind: "break", start, end, label: optionalName(context, children[0]) };
    case "Continue":
      return { kind: "continue", start, end, label: optionalName(context, children[0]) };
    case "Do":
      return buildDo(context, node);
    default:
      return buildLoop(context, node, undefined);
  }
}

function buildStatement(context: Context, node: ParseNode): Statement {
  if (node.rule === "Let") return buildLet(context, node);
  return node.rule === "LocalFunction" ? buildLocalFunction(context, node) : buildAction(context, node);
}

function buildLet(context: Context, node: ParseNode): Let {
  const otherwise = find(node, "Else");
  return {
    kind: "let",
    start: node.start,
    end: node.end,
    lazy: has(node, "lazyLet"),
    pattern: buildPattern(context, get(node, "PlainPattern")),
    type: optionalType(context, find(node, "Annotation")),
    value: optionalExpr(context, find(node, "Initializer")),
    otherwise: otherwise && buildBlock(context, otherwise.children[0]),
  };
}

function buildAction(context: Context, node: ParseNode): Expr {
  const { start, end, children } = node;
  if (node.rule === "Labeled") return buildLoop(context, children[1], buildName(context, children[0]));
  const target = buildExpr(context, children[0]);
  if (children.length === 1) return target;
  const span = { start: children[1].start, end: children[1].end - "=".length };
  const operator = children[1].rule === "equals" ? undefined : { text: textOf(context, span), ...span };
  return { kind: "assign", start, end, target, operator, value: buildExpr(context, children[2]) };
}

function buildGuarded(context: Context, node: ParseNode): { pattern?: Pattern; condition: Expr; body: Block } {
  const pattern = find(node, "Pattern");
  return {
    pattern: pattern && buildPattern(context, pattern),
    condition: buildExpr(context, get(node, "Condition")),
    body: buildBlock(context, last(node)),
  };
}

function buildIf(context: Context, node: ParseNode): Expr {
  const branches = [];
  let otherwise: Expr | undefined;
  for (const { rule, start, children } of node.children) {
    if (rule === "Else") otherwise = buildBlock(context, children[0]);
    else branches.push({ start, guarded: buildGuarded(context, children[0]) });
  }
  for (const { start, guarded } of branches.reverse()) {
    const { pattern, condition, body } = guarded;
    otherwise = { kind: "if", start, end: node.end, pattern, condition, then: body, otherwise };
  }
  return otherwise!;
}

function buildLoop(context: Context, node: ParseNode, label: Name | undefined): Expr {
  const start = (label ?? node).start;
  const { end, children } = node;
  switch (node.rule) {
    case "While":
      return { kind: "while", start, end, label, ...buildGuarded(context, children[0]) };
    case "Loop":
      return { kind: "loop", start, end, label, body: buildBlock(context, children[0]) };
    case "For": {
      const [pattern, source] = [buildPattern(context, children[0]), buildExpr(context, children[1])];
      return { kind: "for", start, end, label, pattern, source, body: buildBlock(context, children[2]) };
    }
    default:
      return unexpected(node);
  }
}

function buildArm(context: Context, node: ParseNode): Arm {
  return {
    start: node.start,
    end: node.end,
    pattern: buildPattern(context, node.children[0]),
    guard: optionalExpr(context, find(node, "Guard")),
    body: buildAction(context, last(node)),
  };
}

function buildDo(context: Context, node: ParseNode): Expr {
  const { start, end, children } = node;
  const { inArgument } = context;
  context.inArgument = false;
  const steps = children.map((child) => buildStep(context, child));
  context.inArgument = inArgument;

  const early = children.slice(0, -1).find(({ rule }) => rule === "Yield");
  const result = steps.pop();
  if (early) {
    report(context, early, "`yield` must be the last line of its `do` block");
  } else if (!result || result.kind === "bind" || result.kind === "let" || result.kind === "fn") {
    report(context, result ?? node, "a `do` block must end in its result", "add a last line such as `yield x`");
  } else {
    return { kind: "do", start, end, steps, result, yields: last(node).rule === "Yield" };
  }
  return { kind: "invalid", start, end };
}

function buildStep(context: Context, node: ParseNode): Statement | Bind {
  if (node.rule === "Yield") return buildExpr(context, node.children[0]);
  if (node.rule !== "Bind") return buildStatement(context, node);
  const [pattern, source, guard] = node.children;
  return {
    kind: "bind",
    start: node.start,
    end: node.end,
    pattern: buildPattern(context, pattern),
    source: buildExpr(context, source),
    guard: guard && buildExpr(context, guard),
  };
}
