/** A `do` block is calls of `flat_map`, `map` and `filter`, with all that follows each `<-` as the lambda. */
import type * as ast from "../syntax/ast.ts";
import type { Expr, Statement } from "../typed.ts";
import { resolve, type Type } from "../types/type.ts";
import type { Actual } from "./arguments.ts";
import { checkStatements } from "./blocks.ts";
import { coerce, describe } from "./coerce.ts";
import { fail, nested, type Context, type Expected } from "./context.ts";
import { check, infer } from "./expressions.ts";
import { checkLambda, type LambdaSyntax } from "./lambdas.ts";
import { callMethod } from "./method-calls.ts";

/** A source that could be of any type constructor, such as `Applicative.pure(1)`, is of the block's. */
function adoptConstructor({ inference }: Context, source: Type, block?: Expected): void {
  const type = inference.known(source);
  if (!block || type.kind !== "applied" || resolve(type.head).kind !== "variable") return;
  const args = type.args.map((): Type => ({ kind: "variable" }));
  inference.unify({ ...type, args }, block.type);
}

export function inferDo(cx: Context, block: ast.ExprOf<"do">, expected?: Expected): Expr {
  const lastBind = block.steps.findLastIndex(({ kind }) => kind === "bind");
  if (block.yields && lastBind < 0)
    return fail(cx, "misplaced", block.result, "`yield` needs a `<-` before it, whose result it maps");

  function from(outer: Context, first: number, wanted?: Expected): Expr {
    const next = block.steps.findIndex(({ kind }, index) => index >= first && kind === "bind");
    const plain = block.steps.slice(first, next < 0 ? undefined : next).filter((step) => step.kind !== "bind");
    const statements: Statement[] = [];
    const inner = checkStatements(nested(outer), plain, statements);
    const step = block.steps[next];
    const result =
      step?.kind === "bind"
        ? chain(inner, step, next, wanted)
        : wanted
          ? check(inner, block.result, wanted)
          : infer(inner, block.result);
    return { kind: "block", statements, result, type: result.type, span: block };
  }

  function chain(outer: Context, step: ast.Bind, index: number, wanted?: Expected): Expr {
    const call = (receiver: Expr, method: string, body: LambdaSyntax["body"], hint?: Expected): Expr => {
      const lambda = {
        start: step.start,
        end: block.end,
        params: [{ pattern: step.pattern }],
        barrier: "what follows a `<-`",
        body,
      };
      const argument: Actual = { span: step, lambda: true, infer: (inner, type) => checkLambda(inner, lambda, type) };
      const missing = (type: Type): void =>
        void fail(
          outer,
          "missing-impl",
          step.source,
          `${describe(type)} has no \`${method}\`, which this line of a \`do\` block needs`,
        );
      return callMethod(
        outer,
        {
          receiver,
          name: { text: method, start: step.start, end: step.end },
          actuals: [argument],
          span: step,
          missing,
        },
        hint,
      );
    };
    const { guard } = step;
    const source = infer(outer, step.source);
    adoptConstructor(outer, source.type, wanted);
    const filtered = guard ? call(source, "filter", (inner, result) => check(inner, guard, result)) : source;
    return call(
      filtered,
      block.yields && index === lastBind ? "map" : "flat_map",
      (inner, result) => coerce(inner, from(inner, index + 1, result), result),
      wanted,
    );
  }

  return from(cx, 0, expected);
}
