/** `@name(…)` and `quote { … }`. */
import { placeOf } from "../macros/documents.ts";
import { isMacro, lookupPath, macroKind, syntaxModule } from "../macros/kinds.ts";
import { reparseExpression } from "../macros/reparse.ts";
import { runMacro } from "../macros/run.ts";
import { reportUnknown } from "../names/lookup.ts";
import type * as ast from "../syntax/ast.ts";
import type { Expr } from "../typed.ts";
import { STR } from "../types/type.ts";
import { callFunction } from "./calls.ts";
import { fail, invalid, type Context, type Expected } from "./context.ts";
import { infer } from "./expressions.ts";
import { integer } from "./literals.ts";

export function inferMacro(cx: Context, use: ast.ExprOf<"macro">, expected?: Expected): Expr {
  const { module } = cx;
  const macro = lookupPath(module, use.path);
  const name = use.path[use.path.length - 1].text;
  if (!macro) reportUnknown(module, use.path[0], "macro");
  if (!macro || macro.kind === "invalid") return invalid(cx, use);
  if (!isMacro(macro))
    return fail(cx, "macro", use, `\`${name}\` is not a macro`, {
      hint: "a function is called without `@`",
    });
  const kind = macroKind(macro);
  if (kind === "item" || kind === "derives") {
    return fail(cx, "macro", use, `\`${name}\` takes an item, not tokens`, {
      hint: kind === "item" ? `write \`#${name}\` before an item` : "name its trait after `derives`",
    });
  }
  const expansion = kind && runMacro(module, macro, use, (input) => input.tokens(use.input));
  const expr = expansion && reparseExpression({ module, macro, node: use }, expansion);
  return expr ? infer(cx, expr, expected) : invalid(cx, use);
}

/** A quote is a chain of calls that add its text and its splices, in turn, to empty `Tokens`. */
export function inferQuote(cx: Context, quote: ast.ExprOf<"quote">): Expr {
  const syntax = syntaxModule(cx.world);
  if (!syntax)
    return fail(cx, "macro", quote, "`quote` builds `Tokens`, and nothing imports them", {
      hint: 'write `import { Tokens } from "std/syntax"`',
    });
  const call = (name: string, ...args: Expr[]): Expr => {
    const decl = syntax.entries.get(name)?.target;
    if (decl?.kind !== "function") throw new Error(`std/syntax has no function named ${name}`);
    return callFunction(cx, decl, args, args.at(-1)?.span ?? quote, "a splice");
  };
  const body = placeOf(cx.module, quote.body);
  const holes = quote.splices.map((splice) => placeOf(cx.module, splice));
  const home = integer(cx.module.index, quote);

  let tokens = call("start_quote");
  for (const [index, hole] of [...holes, undefined].entries()) {
    const written = body.document.text.slice(holes[index - 1]?.end ?? body.start, hole?.start ?? body.end);
    const trimmed = index === 0 ? written.trimStart() : written;
    const value = hole ? trimmed : trimmed.trimEnd();
    if (value !== "") tokens = call("add_quoted", tokens, { kind: "string", value, type: STR, span: quote }, home);
    if (hole) tokens = call("add_splice", tokens, infer(cx, quote.splices[index].value));
  }
  return tokens;
}
