/** Blocks, `let` and local functions. */
import { blaming, limitOf } from "../limits.ts";
import { labelAt, locate, type FunctionDecl } from "../names/declarations.ts";
import { rejectRepeats } from "../names/declare.ts";
import type * as ast from "../syntax/ast.ts";
import { placeParts, type Expr, type Local, type Statement } from "../typed.ts";
import { resolveType } from "../types/annotations.ts";
import { withinSize } from "../types/size.ts";
import { functionOf, isNever, NEVER, resolve, UNIT } from "../types/type.ts";
import { checkLocalFunctions } from "./bodies.ts";
import { callKnown } from "./calls.ts";
import { acceptsUnit, asAnyType, describe } from "./coerce.ts";
import { bind, fail, nested, unit, type Context, type Expected } from "./context.ts";
import { check, checkResult, checkStatement, infer } from "./expressions.ts";
import { makeLambda } from "./lambdas.ts";
import { checkCases } from "./cases.ts";

function isExpression(statement: ast.Statement | undefined): statement is ast.Expr {
  return statement !== undefined && statement.kind !== "let" && statement.kind !== "fn";
}

function diverges(statement: Statement): boolean {
  if (statement.kind === "functions") return false;
  const value = statement.kind === "let" || statement.kind === "destructure" ? statement.value : statement;
  return value !== undefined && isNever(value.kind === "convert" ? value.operand.type : value.type);
}

export function inferBlock(cx: Context, block: ast.Block, expected?: Expected): Expr {
  const last = block.statements.at(-1);
  const statements: Statement[] = [];
  const inner = checkStatements(
    nested(cx),
    isExpression(last) ? block.statements.slice(0, -1) : block.statements,
    statements,
  );
  const stops = statements.some(diverges);
  if (isExpression(last)) {
    const result = blaming(locate(cx.module, last), () =>
      expected ? checkResult(inner, last, expected) : infer(inner, last),
    );
    return { kind: "block", statements, result, type: stops || diverges(result) ? NEVER : result.type, span: block };
  }
  if (!stops && expected && !acceptsUnit(cx, expected.type)) {
    return fail(
      cx,
      "type-mismatch",
      last ?? block,
      `this block must end in a value of type ${describe(expected.type)}`,
      { labels: expected.because && [expected.because] },
    );
  }
  return { kind: "block", statements, result: unit(block), type: stops ? NEVER : UNIT, span: block };
}

/** Appends to `out`, and gives the context with the names that the statements bind. */
export function checkStatements(start: Context, statements: readonly ast.Statement[], out: Statement[]): Context {
  let cx = start;
  for (let index = 0; index < statements.length; index++) {
    const statement = statements[index];
    try {
      if (statement.kind === "let") {
        cx = checkLet(cx, statement, out);
      } else if (statement.kind === "fn") {
        const group = [statement];
        for (let next; (next = statements[index + 1])?.kind === "fn"; index++) group.push(next);
        cx = declareFunctions(cx, group, out);
      } else {
        out.push(checkStatement(cx, statement));
      }
    } catch (error) {
      throw limitOf(error, locate(cx.module, statement));
    }
  }
  return cx;
}

function declareFunctions(outer: Context, group: readonly ast.FunctionItem[], out: Statement[]): Context {
  const { module } = outer;
  const { generics, bounds, self } = outer.scope;
  rejectRepeats(
    module,
    group.map(({ name }) => name),
    "function",
  );
  const owner = { kind: "body", scope: { module, generics, bounds, self } } as const;
  const decls = group.map((syntax): FunctionDecl => ({
    kind: "function",
    name: syntax.name.text,
    module,
    syntax,
    owner,
  }));
  const cx = bind(outer, decls);
  out.push({ kind: "functions", routines: checkLocalFunctions(cx, decls) });
  return cx;
}

function declare(
  cx: Context,
  name: ast.Name,
  mode: Local["mode"],
  type: Local["type"],
  value: Expr | undefined,
  out: Statement[],
): Context {
  const local: Local = { name: name.text, type, span: name, routine: cx.routine, mode };
  cx.body.declared.add(local);
  if (!value) cx.body.valueless.add(local);
  else if (mode === "mutable" && placeParts(value).steps.length > 0) cx.body.partCopies.add(local);
  out.push({ kind: "let", local, value });
  return bind(cx, [local]);
}

function checkLet(cx: Context, syntax: ast.Let, out: Statement[]): Context {
  const { pattern, otherwise } = syntax;
  if (otherwise && syntax.type && (pattern.kind === "wildcard" || (pattern.kind === "binding" && !pattern.inner))) {
    // With an `else`, `n: T` is the pattern for a member of a union.
    const { type } = syntax;
    const typed = { kind: "typed", inner: pattern, type, start: pattern.start, end: type.end } as const;
    return checkLet(cx, { ...syntax, pattern: typed, type: undefined }, out);
  }
  const expected = syntax.type && {
    type: resolveType(cx.scope, syntax.type),
    because: labelAt(cx.module, syntax.type, "declared with that type here"),
  };
  const simple = pattern.kind === "binding" && !pattern.inner && !otherwise ? pattern : undefined;
  const initial = syntax.value;

  if (syntax.lazy && simple && !simple.mut && initial) {
    const wanted = expected ?? { type: cx.inference.fresh(pattern, "the type of this variable") };
    const thunk = makeLambda(cx, functionOf([], wanted.type), initial, "a `lazy let`", (inner) =>
      check(inner, initial, wanted),
    );
    const cell = callKnown(cx, "lazy_new", [thunk], syntax);
    return declare(cx, simple.name, "lazy", cell.type, cell, out);
  }
  if (syntax.lazy) fail(cx, "misplaced", syntax, "`lazy let` takes one name, without `mut`, and a value");
  if (!initial && simple) {
    return declare(
      cx,
      simple.name,
      simple.mut ? "mutable" : "late",
      expected?.type ?? cx.inference.fresh(pattern, "the type of this variable"),
      undefined,
      out,
    );
  }
  const value = !initial
    ? fail(cx, "uninitialized", pattern, "a pattern needs a value to take apart")
    : expected
      ? check(cx, initial, expected)
      : asAnyType(cx, infer(cx, initial));
  const type = withinSize(expected?.type ?? value.type);
  if (simple) return declare(cx, simple.name, simple.mut ? "mutable" : "fixed", type, value, out);
  if (!otherwise) return bindIrrefutable(cx, pattern, value, out, "`let`", type);

  const cases = checkCases(cx, { type, span: value.span }, [{ pattern }, {}], syntax);
  const escape = infer(cx, otherwise);
  if (!isNever(escape.type) && resolve(escape.type).kind !== "error") {
    fail(
      cx,
      "type-mismatch",
      otherwise,
      "the `else` of a `let` must leave, since the pattern's variables have no values",
      { hint: "end it with `return`, `break`, `continue` or `panic(…)`" },
    );
  }
  out.push({ kind: "destructure", isLet: true, value, cases, otherwise: escape });
  return bind(cx, cases.arms[0].bindings);
}

/** Takes `value` apart with a pattern that must match every value; `where` names the construct. */
export function bindIrrefutable(
  cx: Context,
  pattern: ast.Pattern,
  value: Expr,
  out: Statement[],
  where: "`let`" | "`for`" | "`<-`" | "a parameter",
  type = value.type,
): Context {
  const cases = checkCases(cx, { type, span: value.span }, [{ pattern }], pattern, where);
  out.push({ kind: "destructure", isLet: where === "`let`", value, cases });
  return bind(cx, cases.arms[0].bindings);
}
