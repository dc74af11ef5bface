/** The rules for a function's header that its syntax alone does not enforce. */
import { checkMacroDeclaration } from "../macros/kinds.ts";
import { attributeOf, isLibrary, report, type FunctionDecl } from "../names/declarations.ts";
import type { Span } from "../source.ts";
import { takesSelf } from "../types/signatures.ts";
import { checkAttributes } from "./attributes.ts";

const NOT_DECLARABLE = new Map([
  ["==", "implement `Eq`"],
  ["!=", "implement `Eq`"],
  ["<", "implement `Ord`"],
  ["<=", "implement `Ord`"],
  [">", "implement `Ord`"],
  [">=", "implement `Ord`"],
  ["&&", "it works on `bool` alone"],
  ["||", "it works on `bool` alone"],
  ["..", "it makes a range"],
  ["..=", "it makes a range"],
]);

export function checkFunctionHeader(decl: FunctionDecl): void {
  const { module, syntax, owner, name } = decl;
  const misplaced = (span: Span, message: string, hint?: string): void =>
    report(module, "misplaced", span, message, { hint });
  const isMethod = owner?.kind === "impl" || owner?.kind === "trait";
  checkAttributes(module, syntax);

  if (syntax.form === "macro" || attributeOf(syntax, "derives")) checkMacroDeclaration(decl);
  if (syntax.form === "extern" && (syntax.body || owner))
    misplaced(syntax.name, "an `extern fn` stands at the top of a module, and has no body");
  const isProvided =
    syntax.form === "extern" || owner?.kind === "trait" || (isLibrary(module) && attributeOf(syntax, "intrinsic"));
  if (!syntax.body && !isProvided)
    report(module, "syntax", syntax.name, `\`${name}\` needs a body`, {
      hint: "for a function that the host supplies, write `extern fn`",
    });
  if (owner?.kind === "body" && syntax.visibility !== "private")
    misplaced(syntax.name, "a local function cannot be public");
  if (syntax.form === "infix") {
    const instead = NOT_DECLARABLE.get(name);
    if (instead) misplaced(syntax.name, `\`${name}\` cannot be declared`, instead);
    else if (!isMethod) misplaced(syntax.name, "an operator is a method, so it belongs in an `impl` or a `trait`");
    else if (
      !takesSelf(decl) ||
      syntax.params.length !== 2 ||
      syntax.params.some(({ mode }) => mode === "mut" || mode === "rest")
    ) {
      report(module, "bad-arguments", syntax.name, "an operator takes `self` and one other value, and changes neither");
    }
  }
  for (const [index, param] of syntax.params.entries()) {
    if (param.name.text === "self" && (index > 0 || !isMethod))
      misplaced(param, "`self` is the first parameter of a function in an `impl` or a `trait`");
    else if (param.name.text === "self" && (param.mode === "lazy" || param.mode === "rest" || param.default))
      misplaced(param, "`self` is a plain or a `mut` parameter");
    if (param.mode === "rest" && index < syntax.params.length - 1) misplaced(param, "a rest parameter must come last");
    if (param.default && (param.mode === "mut" || param.mode === "rest"))
      misplaced(param.default, `a ${param.mode === "mut" ? "`mut`" : "rest"} parameter cannot have a default`);
  }
}
