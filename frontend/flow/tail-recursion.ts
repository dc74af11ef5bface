/** Which calls are in tail position, and the `#tailrec` check. */
import { report, type FunctionDecl } from "../names/declarations.ts";
import { declaredFunction } from "../traits/hierarchy.ts";
import type { Expr, ExprOf, Routine } from "../typed.ts";
import { sameType } from "../types/identity.ts";
import { implHeader } from "../types/signatures.ts";
import { descendantsOf, childrenOf } from "./children.ts";

/** Whether a call passes on exactly the routine's own `mut` parameters, each whole and in its own position. */
export function forwardsMutParams({ args }: ExprOf<"call" | "invoke">, { params }: Routine): boolean {
  return args.every(
    (arg) => !("mut" in arg && arg.mut) || (arg.value.kind === "local" && arg.value.local === params[arg.position]),
  );
}

function tailExpressions(expr: Expr): Expr[] {
  switch (expr.kind) {
    case "block":
      return tailExpressions(expr.result);
    case "if":
      return [expr.then, expr.otherwise].flatMap(tailExpressions);
    case "match":
      return expr.bodies.flatMap(tailExpressions);
    case "logical":
      return tailExpressions(expr.right);
    case "convert":
      return expr.how === "never" || sameType(expr.operand.type, expr.type) ? tailExpressions(expr.operand) : [];
    case "construct": {
      const last = expr.args.at(-1);
      return last && "value" in last ? tailExpressions(last.value) : [];
    }
    default:
      return [expr];
  }
}

export function checkTailRecursion(decl: FunctionDecl, routine: Routine): void {
  const own: Parameters<typeof childrenOf>[0][] = [routine.body];
  for (const node of own)
    if (node.kind !== "lambda" && node.kind !== "functions") for (const child of childrenOf(node)) own.push(child);
  const results = [routine.body, ...own.flatMap((node) => (node.kind === "return" ? node.value : []))];
  const tails = new Set(results.flatMap(tailExpressions));
  for (const node of descendantsOf(routine.body)) {
    if (node.kind !== "call" || !callsItself(node, decl) || (tails.has(node) && forwardsMutParams(node, routine)))
      continue;
    report(
      decl.module,
      "not-tail-recursive",
      node.span,
      `\`${decl.name}\` is \`#tailrec\`, but this call of it is not in tail position`,
      {
        hint: tails.has(node)
          ? "pass each `mut` parameter whole, and in its own position"
          : "there is work left after the call returns; pass it along in a parameter",
      },
    );
  }
}

/** In an impl of a trait, a method reaches itself through the trait's function of that name. */
function callsItself({ decl, typeArgs }: ExprOf<"call">, caller: FunctionDecl): boolean {
  const bound = caller.owner?.kind === "impl" ? implHeader(caller.owner).bound : undefined;
  return (
    decl === caller ||
    (bound !== undefined && declaredFunction(bound.trait, caller.name) === decl && sameType(typeArgs[0], bound.self))
  );
}
