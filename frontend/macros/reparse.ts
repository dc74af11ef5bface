/** Parses what a macro gave, as an expression, items, or the members of an impl or trait. */
import { report, type FunctionDecl, type Module } from "../names/declarations.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import { parse } from "../syntax/parse.ts";
import { adopt, markOf, newDocument, placeOf, type Document, type Stretch } from "./documents.ts";
import type { Expansion, Output } from "./run.ts";

/** What makes a whole file of each kind of output. */
const FRAMES = { expression: ["fn f() {\n", "\n}"], items: ["", ""], members: ["impl T {\n", "\n}"] } as const;

function parseFramed(text: string, form: keyof typeof FRAMES): ReturnType<typeof parse> {
  return parse({ path: "", text: FRAMES[form][0] + text + FRAMES[form][1] });
}

function statementsOf({ items: [item, another] }: ast.Module): readonly ast.Statement[] | undefined {
  return item?.kind === "fn" && item.body?.kind === "block" && !another ? item.body.statements : undefined;
}

const LOOSE_KINDS = ["binary", "unary", "cast", "lambda", "assign", "return", "int", "float"];

/** Whether the text is one expression that an operator beside it could pull apart. */
function isLoose(text: string): boolean {
  if (/^[\w.]*$/.test(text)) return false;
  const { module, diagnostics } = parseFramed(text, "expression");
  const statements = diagnostics.length === 0 ? statementsOf(module) : undefined;
  return statements?.length === 1 && LOOSE_KINDS.includes(statements[0].kind);
}

const OPERATOR_BEFORE = /(?:[+*/%&|^~!<-]|[^=-]>|[=!<>]=|::|\.\.=?)\s*$/;
const OPERATOR_AFTER = /^(?:[ \t]*(?:[([?]|as\b|[=!]=)|\s*(?:[+*/%&|^~<>.-]|::))/;

/** A splice is one operand: beside an operator, it gets the parentheses that it needs. */
function bracketSplices(output: Output): Stretch[] {
  const stretches = output.map((part) => (typeof part === "string" ? { text: "" } : part));
  const textOf = (from: number, to: number): string =>
    stretches
      .slice(Math.max(from, 0), to)
      .map(({ text }) => text)
      .join("");
  const nearby = (from: number, step: 1 | -1): string => {
    let text = "";
    for (let at = from; stretches[at] && text.trim().length < 3; at += step)
      text = step > 0 ? text + stretches[at].text : stretches[at].text + text;
    return text;
  };
  const open: number[] = [];
  for (const [end, part] of output.entries()) {
    if (part === "splice-start") open.push(end);
    const start = part === "splice-end" ? open.pop() : undefined;
    if (
      start === undefined ||
      !(OPERATOR_BEFORE.test(nearby(start, -1).trimEnd().slice(-3)) || OPERATOR_AFTER.test(nearby(end, 1)))
    )
      continue;
    if (isLoose(textOf(start, end))) [stretches[start], stretches[end]] = [{ text: "(" }, { text: ")" }];
  }
  return stretches;
}

interface Replacing {
  readonly module: Module;
  readonly macro: FunctionDecl;
  /** The node that the output replaces, or with `after`, follows. */
  readonly node: Span;
  readonly after?: boolean;
}

function reparse(
  { module, macro, node, after }: Replacing,
  { output, use }: Expansion,
  form: keyof typeof FRAMES,
): ast.Module | undefined {
  const isWhole = ({ module, diagnostics }: ReturnType<typeof parse>): boolean =>
    diagnostics.length === 0 && (form === "items" || module.items.length === 1);
  const attempt = (stretches: readonly Stretch[]): { document: Document } & ReturnType<typeof parse> => {
    const document = newDocument([{ text: FRAMES[form][0] }, ...stretches, { text: FRAMES[form][1] }], use);
    return { document, ...parse({ path: "", text: document.text }) };
  };
  let parsed = attempt(bracketSplices(output));
  // What looks like an operand may be none, as in the bounds of `<T: $bounds>`.
  if (!isWhole(parsed)) parsed = attempt(output.filter((part) => typeof part !== "string"));
  const { document, diagnostics } = parsed;
  if (!isWhole(parsed)) {
    const at = diagnostics[0]?.span.start ?? 0;
    const excerpt = document.text.slice(
      Math.max(at - 40, FRAMES[form][0].length),
      Math.min(at + 40, document.text.length - FRAMES[form][1].length),
    );
    report(
      module,
      "macro",
      use.span,
      `the macro \`${macro.name}\` gave code that does not parse: ${diagnostics[0]?.message ?? "its brackets do not match"}`,
      {
        hint: `the code there is: ${excerpt.replace(/\s+/g, " ").trim()}`,
      },
    );
    return undefined;
  }
  const statements = form === "expression" ? statementsOf(parsed.module) : undefined;
  const isOperand = statements?.length === 1 && statements[0].kind !== "let" && statements[0].kind !== "fn";
  const [open, close] =
    !statements || (isOperand && !LOOSE_KINDS.includes(statements[0].kind))
      ? ["", ""]
      : isOperand
        ? ["(", ")"]
        : ["{ ", " }"];
  const unframe = (start: number, end: number, text: string): unknown =>
    start < end && document.replacements.push({ start, end, output: newDocument([{ text }]) });
  unframe(0, FRAMES[form][0].length, open);
  unframe(document.text.length - FRAMES[form][1].length, document.text.length, close);
  const place = placeOf(module, node);
  place.document.replacements.push({ start: after ? place.end : place.start, end: place.end, output: document });
  adopt(parsed.module.items, document, use.span);
  return parsed.module;
}

/** Several statements are a block. */
export function reparseExpression(replacing: Replacing, expansion: Expansion): ast.Expr | undefined {
  const [item] = reparse(replacing, expansion, "expression")?.items ?? [];
  const block = item?.kind === "fn" && item.body?.kind === "block" ? item.body : undefined;
  const [first, second] = block?.statements ?? [];
  return first && !second && first.kind !== "let" && first.kind !== "fn" ? first : block;
}

export function reparseItems(replacing: Replacing, expansion: Expansion): readonly ast.Item[] | undefined {
  const items = reparse(replacing, expansion, "items")?.items;
  for (const item of items ?? []) {
    const clause = item.kind === "import" ? item.clause : undefined;
    const names =
      clause?.kind === "names"
        ? clause.names.map(({ name, alias }) => alias ?? name)
        : clause?.kind === "namespace"
          ? [clause.name]
          : "name" in item && item.name
            ? [item.name]
            : [];
    for (const name of names) if (markOf(name)) expansion.declared.add(name.text);
  }
  return items;
}

export function reparseMembers(replacing: Replacing, expansion: Expansion): readonly ast.Member[] | undefined {
  const [item] = reparse(replacing, expansion, "members")?.items ?? [];
  return item?.kind === "impl" ? item.members : undefined;
}
