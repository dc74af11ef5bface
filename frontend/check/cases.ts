/** Checks the arms of anything that matches, and later, with the types known, that they cover every value. */
import { buildDecision } from "../match/build.ts";
import { missingCase } from "../match/missing.ts";
import { report } from "../names/declarations.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import type { Cases, Expr } from "../typed.ts";
import { BOOL, contains } from "../types/type.ts";
import { bind, fail, nested, temporary, type Context } from "./context.ts";
import { check } from "./expressions.ts";
import { checkPattern } from "./patterns.ts";

/** Without a pattern, it is an implied last arm that takes whatever is left. */
interface ArmSyntax {
  readonly pattern?: ast.Pattern;
  readonly guard?: ast.Expr;
}

/** `irrefutableIn` names the construct, if its one pattern must match every value. */
export function checkCases(
  cx: Context,
  subject: Pick<Expr, "type" | "span">,
  syntax: readonly ArmSyntax[],
  span: Span,
  irrefutableIn?: string,
): Cases {
  let sound = true;
  const arms = syntax.map((arm): Cases["arms"][number] => {
    if (!arm.pattern) return { pattern: { kind: "any", span }, bindings: [] };
    const { pattern, bindings, sound: isSound } = checkPattern(cx, arm.pattern, subject);
    sound &&= isSound;
    return { pattern, bindings, guard: arm.guard && check(bind(nested(cx), bindings), arm.guard, { type: BOOL }) };
  });
  const cases: Cases = { subject: temporary(cx, subject.type, subject.span), arms };
  if (sound) decideLater(cx, cases, span, { irrefutableIn, written: syntax.filter(({ pattern }) => pattern).length });
  return cases;
}

/** The first `written` arms are the user's, and warn if they cannot be reached. */
export function decideLater(
  cx: Context,
  cases: Cases,
  span: Span,
  { irrefutableIn, written }: { irrefutableIn?: string; written: number },
): void {
  cx.body.finalChecks.push(() => {
    if (contains(cases.subject.type, ({ kind }) => kind === "error" || kind === "variable")) return;
    const built = buildDecision(cases);
    if (!built)
      return void fail(cx, "limit", span, "these patterns overlap in too many ways to compile", {
        hint: "split the `match` into smaller ones",
      });
    cases.decision = built.decision;
    for (const [index, { pattern }] of cases.arms.slice(0, written).entries()) {
      if (!built.reached.has(index) && !isInError(cx, pattern.span))
        report(
          cx.module,
          "unreachable-pattern",
          pattern.span,
          "this pattern can never match, since earlier ones take all its values",
          { hint: catchAllHint(cases, index) },
        );
    }
    const missing = missingCase(built.decision, built.root);
    if (missing === undefined) return;
    if (irrefutableIn) {
      fail(
        cx,
        "refutable-pattern",
        span,
        `the pattern of ${irrefutableIn} must match every value, but this misses \`${missing}\``,
        {
          hint: "use `let … else { … }`, `if let` or `match`",
        },
      );
    } else {
      const guarded = cases.arms.some(({ guard }) => guard) ? "; an arm with a guard covers nothing" : "";
      fail(cx, "non-exhaustive", span, `this \`match\` misses \`${missing}\``, { hint: `add an arm for it${guarded}` });
    }
  });
}

/** A literal that does not fit its type matches nothing, and has been reported. */
function isInError({ body, world, module }: Context, { start, end }: Span): boolean {
  return (
    body.failed &&
    world.diagnostics.some(({ file, span }) => file === module.file && span.start >= start && span.end <= end)
  );
}

function catchAllHint({ arms }: Cases, unreached: number): string | undefined {
  const earlier = arms
    .slice(0, unreached)
    .find(({ pattern, guard }) => !guard && pattern.kind === "bind" && pattern.inner.kind === "any");
  const name = earlier?.bindings[0]?.name;
  return name && `\`${name}\` starts in lower case, so it is a new variable that matches anything`;
}
