/**
 * Compiles a parsing expression grammar (Ford, 2004) to recursive descent over the `Machine` of
 * frontend/syntax/machine.ts. Each rule, loop and token becomes a function; rules with parameters are inlined.
 * All else becomes a boolean expression, so that `(a b)? c` is, with `p0` a temporary:
 *
 *     (couldStart && (p0 = m.pos, $a(m) && $b(m) || m.rewind(p0)) || true) && $c(m)
 *
 * Invariant: a function that returns false leaves the machine where it was. An expression may not, and then says so.
 */
import { IN_SET, OTHER } from "../../frontend/syntax/machine.ts";
import { analyseStarts, type CharacterSet } from "./first-characters.ts";
import { expand, type Expression, type Grammar, type Rule } from "./grammar.ts";
import { isSyntactic, shapeOf } from "./tree-shape.ts";

export interface ParserOptions {
  /** The rules that callers may start from. */
  readonly entries: readonly string[];
  /** Rules that can be long, and are tried more than once at one place. */
  readonly memoised: readonly string[];
  /** Rules that are tried again only after a syntax error. Just their failures are remembered. */
  readonly retried: readonly string[];
  /** Rules that count towards the nesting limit. */
  readonly nesting: readonly string[];
  /** The token that several options in a row start with. Its latest match is remembered. */
  readonly name: string;
  /** The rule whose matches the machine collects. */
  readonly comment: string;
}

interface EmittedParser {
  readonly code: string;
  /** The rules that leave a node in the parse tree. */
  readonly nodeRules: readonly string[];
}

interface Scope {
  /** Whether spaces are skipped before each token. */
  readonly skips: boolean;
  /** Whether nodes are made and expectations noted; never inside a token. */
  readonly records: boolean;
  /** Temporaries with a lower number are in use. */
  readonly depth: number;
}

interface Code {
  readonly text: string;
  /** Whether the machine may have moved when `text` is false. */
  readonly dirty: boolean;
}

const SYNTACTIC: Scope = { skips: true, records: true, depth: 0 };
const LEXICAL: Scope = { skips: false, records: false, depth: 0 };

/** What `peek` gives while the machine explains an error. It is in every set, so that each option has its say. */
const WILDCARD = OTHER + 1;

/** Mostly there is nothing left to skip, and a call costs much until V8 has optimised the caller. */
const SKIP = "if (pos !== m.spacesEnd) skip(m);";

export function emitParser(grammar: Grammar, options: ParserOptions): EmittedParser {
  const startOf = analyseStarts(grammar);
  const sets = new Map<CharacterSet, number>();
  const helpers = new Map<string, string>();
  const needed = new Set<string>();
  const nodeRules = new Set<string>();
  const remembered = [...options.memoised, ...options.retried];

  function offsetOf(set: CharacterSet): number {
    if (!sets.has(set)) sets.set(set, sets.size * (WILDCARD + 1));
    return sets.get(set)!;
  }

  function contains(set: CharacterSet, character: string): string {
    return `SETS[${offsetOf(set)} + ${character}] === ${IN_SET}`;
  }

  function callRule(rule: string): Code {
    needed.add(rule);
    return clean(`$${rule}(m)`);
  }

  /** Equal bodies share one function. */
  function callHelper(kind: string, body: string): Code {
    if (!helpers.has(body)) helpers.set(body, kind + helpers.size);
    return clean(`${helpers.get(body)}(m)`);
  }

  function emit(expression: Expression, scope: Scope): Code {
    switch (expression.kind) {
      case "sequence":
        return { text: expression.parts.map((part) => emit(part, scope).text).join(" && "), dirty: true };
      case "choice":
        return emitChoice(expression.options, scope);
      case "optional":
        return clean(`(${attempt(expression.inner, scope, upcoming(scope))} || true)`);
      case "star":
      case "plus":
        return emitLoop(expression.inner, expression.kind === "plus", { ...scope, depth: 0 });
      case "not": {
        const inner = attempt(expression.inner, { ...deeper(scope), records: false }, upcoming(scope));
        return clean(`(${save(scope)}, !(${inner}) || ${rewind(scope)})`);
      }
      case "lookahead": {
        const inner = attempt(expression.inner, deeper(scope), upcoming(scope));
        return clean(`(${save(scope)}, ${inner} && !${rewind(scope)})`);
      }
      case "touching":
        return emit(expression.inner, { ...scope, skips: false });
      case "apply":
        if (!isSyntactic(expression.rule)) return emitToken(expression, scope);
        if (expression.args.length === 0) return callRule(expression.rule);
        return emitInlined(expand(grammar, expression), scope);
      default:
        return emitToken(expression, scope);
    }
  }

  /** Ohm skips spaces before each application. Mostly the first token of the body will do that anyway. */
  function emitInlined(body: Expression, scope: Scope): Code {
    const code = emit(body, scope);
    return startOf(body).nullable || startsTouching(body) ? { text: `skip(m) && ${code.text}`, dirty: true } : code;
  }

  function startsTouching(expression: Expression): boolean {
    if (expression.kind === "choice") return expression.options.some(startsTouching);
    if (expression.kind === "sequence") {
      const consuming = expression.parts.findIndex((part) => !startOf(part).nullable);
      return expression.parts.slice(0, consuming < 0 ? undefined : consuming + 1).some(startsTouching);
    }
    return expression.kind === "touching" || ("inner" in expression && startsTouching(expression.inner));
  }

  /** Code that leaves the machine where it was if it fails, and that runs only if `character` can start it. */
  function attempt(expression: Expression, scope: Scope, character: string): string {
    const { text, dirty } = emit(expression, deeper(scope));
    const undone = dirty ? `(${save(scope)}, ${text} || ${rewind(scope)})` : text;
    const { possible, nullable } = startOf(expression);
    // What looks like a comment may be the text of a touching expression, so there is no looking past spaces for one.
    const first = expression.kind === "choice" ? expression.options[0] : expression;
    return nullable || first.kind === "touching" ? undone : `${contains(possible, character)} && ${undone}`;
  }

  function emitChoice(choices: readonly Expression[], scope: Scope): Code {
    const looksOnce = choices[0].kind !== "touching";
    const character = looksOnce ? `c${scope.depth}` : upcoming(scope);
    const attempts = choices.map((choice) => attempt(choice, scope, character)).join(" || ");
    return clean(looksOnce ? `(${character} = ${upcoming(scope)}, ${attempts})` : `(${attempts})`);
  }

  function emitLoop(inner: Expression, atLeastOnce: boolean, scope: Scope): Code {
    const certain = scope.skips || scope.records ? 0n : startOf(inner).certain;
    const step = attempt(inner, scope, upcoming(scope));
    const loop = certain ? `do m.run(SETS, ${offsetOf(certain)}); while (${step});` : `while (${step});`;
    return callHelper(
      "loop",
      atLeastOnce ? `const from = m.pos; ${loop} return m.pos > from;` : `${loop} return true;`,
    );
  }

  function emitToken(expression: Expression, { skips, records, depth }: Scope): Code {
    if (!skips && !records) return emitLexical(expression, { ...LEXICAL, depth });
    const isLeaf = records && expression.kind === "apply" && shapeOf(grammar(expression.rule)) === "node";
    if (isLeaf) nodeRules.add(expression.rule);
    const { possible, nullable } = startOf(expression);
    const next = skips ? "m.upcoming" : "m.next()";
    return callHelper(
      "token",
      `const pos = m.pos; ${skips ? SKIP : ""} const from = m.pos;
      if (${nullable ? "" : `${contains(possible, next)} && `}${emitLexical(expression, LEXICAL).text})
        return ${isLeaf ? `m.leaf("${expression.rule}", from)` : "true"};
      ${records ? `if (m.explains) m.miss(from, ${JSON.stringify(expectation(grammar, expression))});` : ""} return m.rewind(pos);`,
    );
  }

  function emitLexical(expression: Expression, scope: Scope): Code {
    switch (expression.kind) {
      case "text": {
        const { text } = expression;
        return clean(text.length === 1 ? `m.unit(${text.charCodeAt(0)})` : `m.literal(${JSON.stringify(text)})`);
      }
      case "any":
        return clean("m.range(0, 0x10ffff)");
      case "range":
        return clean(`m.range(${expression.from}, ${expression.to})`);
      case "category":
        return clean(`m.category(/${expression.pattern.source}/uy)`);
      case "end":
        return clean("m.pos === m.text.length");
      case "apply":
        return expression.args.length > 0 ? emit(expand(grammar, expression), scope) : callRule(expression.rule);
      default:
        throw new Error(`a ${expression.kind} is not a token`);
    }
  }

  function emitLexicalRule({ name, body }: Rule): string {
    const { certain } = startOf(body);
    const matches = `${emit(body, LEXICAL).text}${name === options.comment ? " && m.comment(pos)" : ""}`;
    const result = `${matches} || m.rewind(pos)`;
    return `const pos = m.pos;
      ${certain ? `if (${contains(certain, "m.next()")}) { m.pos++; return true; }` : ""}
      return ${name === options.name ? `pos === m.nameStart ? m.recallName() : m.rememberName(pos, ${result})` : result};`;
  }

  function emitSyntacticRule(rule: Rule): string {
    const before = [`const pos = m.pos, base = m.top; ${SKIP} const start = m.pos;`];
    const matched: string[] = [];
    const failed: string[] = [];
    const shape = shapeOf(rule);
    if (shape === "node") nodeRules.add(rule.name);
    if (shape === "node") matched.push(`m.node("${rule.name}", start, base);`);
    if (shape === "nothing") matched.push("m.top = base;");
    if (remembered.includes(rule.name)) {
      const key = `start * ${remembered.length} + ${remembered.indexOf(rule.name)}`;
      before.push(`const known = m.recall(${key}); if (known !== undefined) return known || m.rewind(pos);`);
      if (options.memoised.includes(rule.name)) matched.push(`m.remember(${key}, true);`);
      failed.push(`m.remember(${key}, false);`);
    }
    if (options.nesting.includes(rule.name)) {
      before.push("m.descend();");
      matched.push("m.depth--;");
      failed.push("m.depth--;");
    }
    if (rule.description) {
      before.push("const noted = m.explains ? m.notedAt(start) : 0;");
      failed.push(`if (m.explains) m.describe(start, noted, ${JSON.stringify(rule.description)});`);
    }
    return `${before.join(" ")}
      if (${emit(rule.body, SYNTACTIC).text}) { ${matched.join(" ")} return true; }
      ${failed.join(" ")} return m.backtrack(pos, base);`;
  }

  const entries = options.entries.map((rule) => {
    const { text } = emit({ kind: "apply", rule, args: [] }, { ...SYNTACTIC, skips: isSyntactic(rule) });
    return `${rule}: (m) => ${text}`;
  });
  const space = startOf(grammar("space").body);
  const functions = [
    `function look(m) {
      const pos = m.pos;
      let c = m.next();
      while (${contains(space.certain, "c")}) { m.pos++; c = m.next(); }
      if (${contains(space.possible, "c")}) { ${callRule("spaces").text}; c = m.next(); }
      m.spacesStart = pos; m.spacesEnd = m.pos; m.upcoming = m.explains ? ${WILDCARD} : c; m.pos = pos;
    }`,
    "function peek(m) { if (m.pos !== m.spacesStart && m.pos !== m.spacesEnd) look(m); return m.upcoming; }",
    "function skip(m) { if (m.pos !== m.spacesEnd) { if (m.pos !== m.spacesStart) look(m); m.pos = m.spacesEnd; } return true; }",
  ];
  // Emitting a rule adds the rules that it calls, which this loop then reaches.
  for (const name of needed) {
    functions.push(declare(`$${name}`, (isSyntactic(name) ? emitSyntacticRule : emitLexicalRule)(grammar(name))));
  }
  for (const [body, name] of helpers) functions.push(declare(name, body));
  const code = [emitSets([...sets.keys()]), ...functions, `export const ENTRIES = { ${entries.join(", ")} };\n`];
  return { code: code.join("\n"), nodeRules: [...nodeRules] };
}

function clean(text: string): Code {
  return { text, dirty: false };
}

function deeper(scope: Scope): Scope {
  return { ...scope, depth: scope.depth + 1 };
}

function upcoming({ skips }: Scope): string {
  return skips ? "peek(m)" : "m.next()";
}

function save({ records, depth }: Scope): string {
  return records ? `p${depth} = m.pos, n${depth} = m.top` : `p${depth} = m.pos`;
}

/** Its value is false. */
function rewind({ records, depth }: Scope): string {
  return records ? `m.backtrack(p${depth}, n${depth})` : `m.rewind(p${depth})`;
}

function declare(name: string, body: string): string {
  const temporaries = [...new Set(body.match(/\b[pnc]\d+(?= = )/g))];
  return `function ${name}(m) { ${temporaries.length > 0 ? `let ${temporaries.join(", ")};` : ""} ${body} }`;
}

/** How a syntax error names a token that is missing: by its description, or else by how it starts. */
function expectation(grammar: Grammar, expression: Expression): string {
  switch (expression.kind) {
    case "text":
      return `\`${expression.text}\``;
    case "sequence":
      return expectation(
        grammar,
        expression.parts.find(({ kind }) => kind !== "not")!,
      );
    case "choice":
      return expectation(grammar, expression.options[0]);
    case "apply":
      return grammar(expression.rule).description ?? expectation(grammar, expand(grammar, expression));
    default:
      return "inner" in expression ? expectation(grammar, expression.inner) : "a character";
  }
}

/** One digit, 0 or 1, for each character of each set. */
function emitSets(sets: readonly CharacterSet[]): string {
  const digits = sets.map((set) => [...(set | (1n << BigInt(WILDCARD))).toString(2)].reverse().join(""));
  return `const SETS = new TextEncoder().encode("${digits.join("")}");`;
}
