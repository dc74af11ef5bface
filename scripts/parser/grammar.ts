/** Reads Ohm's grammar object into plain data. This is the only file that knows Ohm's internals. */
import * as ohm from "ohm-js";

export type Expression =
  | { readonly kind: "any" | "end" }
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "range"; readonly from: number; readonly to: number }
  | { readonly kind: "category"; readonly pattern: RegExp }
  | { readonly kind: "sequence"; readonly parts: readonly Expression[] }
  | { readonly kind: "choice"; readonly options: readonly Expression[] }
  | { readonly kind: "star" | "plus" | "optional" | "not" | "lookahead" | "touching"; readonly inner: Expression }
  | { readonly kind: "apply"; readonly rule: string; readonly args: readonly Expression[] }
  | { readonly kind: "parameter"; readonly index: number };

type Application = Extract<Expression, { kind: "apply" }>;

export interface Rule {
  readonly name: string;
  readonly parameters: number;
  readonly description?: string;
  readonly body: Expression;
}

/** Looks up a rule, Ohm's built-in ones included. */
export type Grammar = (name: string) => Rule;

export function readGrammar(grammar: ohm.Grammar): Grammar {
  const known = new Map<string, Rule>();
  return (name) => {
    let rule = known.get(name);
    if (!rule) {
      const { formals, description, body } = grammar.rules[name];
      rule = { name, parameters: formals.length, description: description ?? undefined, body: convert(body) };
      known.set(name, rule);
    }
    return rule;
  };
}

/** The body of the applied rule, with the arguments in place of its parameters. */
export function expand(grammar: Grammar, { rule, args }: Application): Expression {
  const substitute = (expression: Expression): Expression => {
    if (expression.kind === "parameter") return args[expression.index];
    if (expression.kind === "sequence") return { ...expression, parts: expression.parts.map(substitute) };
    if (expression.kind === "choice") return { ...expression, options: expression.options.map(substitute) };
    if (expression.kind === "apply") return { ...expression, args: expression.args.map(substitute) };
    return "inner" in expression ? { ...expression, inner: substitute(expression.inner) } : expression;
  };
  return args.length > 0 ? substitute(grammar(rule).body) : grammar(rule).body;
}

/** The fields of all of Ohm's expression classes, which its type declarations leave out. */
interface OhmFields {
  readonly obj: string;
  readonly from: string;
  readonly to: string;
  readonly pattern: RegExp;
  readonly factors: readonly object[];
  readonly terms: readonly object[];
  readonly expr: object;
  readonly ruleName: string;
  readonly args: readonly object[];
  readonly index: number;
}

function convert(source: object): Expression {
  const { pexprs } = ohm;
  const fields = source as OhmFields;
  const is = (type: abstract new (...args: never[]) => unknown): boolean => source instanceof type;
  if (source === pexprs.any) return { kind: "any" };
  if (source === pexprs.end) return { kind: "end" };
  if (is(pexprs.Terminal)) return { kind: "text", text: fields.obj };
  if (is(pexprs.Range)) return { kind: "range", from: fields.from.codePointAt(0)!, to: fields.to.codePointAt(0)! };
  if (is(pexprs.UnicodeChar)) return { kind: "category", pattern: fields.pattern };
  if (is(pexprs.Seq)) return { kind: "sequence", parts: fields.factors.map(convert) };
  if (is(pexprs.Alt)) return { kind: "choice", options: fields.terms.map(convert) };
  if (is(pexprs.Star)) return { kind: "star", inner: convert(fields.expr) };
  if (is(pexprs.Plus)) return { kind: "plus", inner: convert(fields.expr) };
  if (is(pexprs.Opt)) return { kind: "optional", inner: convert(fields.expr) };
  if (is(pexprs.Not)) return { kind: "not", inner: convert(fields.expr) };
  if (is(pexprs.Lookahead)) return { kind: "lookahead", inner: convert(fields.expr) };
  if (is(pexprs.Lex)) return { kind: "touching", inner: convert(fields.expr) };
  if (is(pexprs.Apply)) return { kind: "apply", rule: fields.ruleName, args: fields.args.map(convert) };
  if (is(pexprs.Param)) return { kind: "parameter", index: fields.index };
  throw new Error(`the parser generator cannot compile the Ohm expression ${String(source)}`);
}
