/**
 * Groups a flat list of operands and binary operators by precedence, with Dijkstra's shunting yard (1961),
 * so that a chain of any length needs no recursion.
 */
import type { Span } from "../source.ts";
import type { Expr, Name } from "./ast.ts";
import { report, textOf, type Context } from "./context.ts";

/** From loose to tight. A new operator binds like the entry for its first character. */
const LEVELS = [
  ["||"],
  ["&&"],
  ["=", "!", "<", ">"],
  ["..", "..="],
  [":"],
  ["|"],
  ["^"],
  ["&"],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%", "~"],
];
const LEVEL_OF = new Map(LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level] as const)));
const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);

const groupsRight = (operator: string): boolean => operator.endsWith(":");

/** Within a level, those that group to the right are looser: `a +: b + c` is `a +: (b + c)`. */
export function strength(operator: string): number {
  const level = LEVEL_OF.get(operator) ?? LEVEL_OF.get(operator[0])!;
  return groupsRight(operator) ? level - 0.5 : level;
}

/** `operators[i]` stands between `operands[i]` and `operands[i + 1]`. */
export function applyPrecedence(context: Context, operands: readonly Expr[], operators: readonly Name[]): Expr {
  const waiting: { left: Expr; operator: Name; strength: number }[] = [];
  let current = operands[0];
  const reduce = (): void => {
    const { left, operator } = waiting.pop()!;
    current = combine(context, left, operator, current);
  };
  operators.forEach((operator, index) => {
    const own = strength(operator.text);
    const reducesFirst = (earlier: number): boolean =>
      earlier > own || (earlier === own && !groupsRight(operator.text));
    while (waiting.length > 0 && reducesFirst(waiting[waiting.length - 1].strength)) reduce();
    waiting.push({ left: current, operator, strength: own });
    current = operands[index + 1];
  });
  while (waiting.length > 0) reduce();
  return current;
}

function combine(context: Context, left: Expr, operator: Name, right: Expr): Expr {
  const [start, end] = [left.start, right.end];
  if (COMPARISONS.has(operator.text) && left.kind === "binary" && COMPARISONS.has(left.operator.text)) {
    const [first, second] = [left.operator.text, operator.text];
    const hint =
      first === "<" && second === ">"
        ? "write `a < b && b > c`; type arguments must touch their name, as in `parse<i32>(text)`"
        : `write \`a ${first} b && b ${second} c\`, or use parentheses`;
    report(context, operator, "comparisons do not chain", hint);
    return { kind: "invalid", start, end };
  }
  if (operator.text === "::" && right.kind !== "binary" && rejectRustPath(context, left, right)) {
    return { kind: "invalid", start, end };
  }
  return { kind: "binary", start, end, operator, left, right };
}

const TYPE_NAME = /^(?:[A-Z]\w*[a-z]\w*|[iuf](?:8|16|32|64))$/;
/** What cannot be the tail of a list. */
const ASSOCIATED_NAME = /^(?!Nil\b|List\b)(?:[A-Z]\w*[a-z]\w*(?![\w.])|new\(|MIN$|MAX$)/;

/** Reports `Color::Red` and the like, which would otherwise read as a list. `::` stands between the two spans. */
export function rejectRustPath(context: Context, left: Span, right: Span): boolean {
  if (right.start - left.end !== "::".length) return false;
  const owner = textOf(context, left);
  if (!TYPE_NAME.test(owner) || !ASSOCIATED_NAME.test(textOf(context, right))) return false;
  const hint = `write \`${owner}.${/^\w+/.exec(textOf(context, right))![0]}\`; to build a list, put spaces around \`::\``;
  report(context, { start: left.end, end: right.start }, "a path is written with `.`, not `::`", hint);
  return true;
}

/** Whether `infix` may declare a run of operator characters. */
export function isDeclarable(operator: string): boolean {
  return COMPARISONS.has(operator) || !(operator.endsWith("=") || ["<-", "->", "=>", ":"].includes(operator));
}
