/**
 * Compiles a parsing expression grammar (Ford, 2004) to recursive descent, one function for each rule.
 * Rules with parameters are inlined. The functions work on the `Machine` of frontend/syntax/machine.ts.
 *
 * Invariant: the code for an expression either falls through, having matched, or breaks to its `fail` label. Then the
 * position and the node stack are undefined, and whoever tries something else restores them. So `"a" b?` becomes
 *
 *     if (m.text.charCodeAt(m.pos) !== 97) break fail;
 *     m.pos += 1;
 *     done: { const pos = m.pos; retry: { if (!b(m)) break retry; break done; } m.pos = pos; }
 */
import { analyseStarts, OTHER, type CharacterSet } from "./first-characters.ts";
import { expand, type Application, type Expression, type Grammar, type Rule } from "./grammar.ts";
import { isSyntactic, shapeOf } from "./tree-shape.ts";

export interface ParserOptions {
  /** The rules that callers may start from. */
  readonly entries: readonly string[];
  /** Rules that are tried more than once at one place, and can be long. */
  readonly memoised: readonly string[];
  /** Rules that count towards the nesting limit. Their failures are remembered, so an error is not found twice. */
  readonly nesting: readonly string[];
  /** The rule whose matches the machine collects. */
  readonly comment: string;
}

export interface EmittedParser {
  readonly code: string;
  /** The rules that leave a node in the parse tree. */
  readonly nodeRules: readonly string[];
}

interface Mode {
  /** Whether spaces are skipped before each token. */
  readonly skips: boolean;
  /** Whether nodes are made and expectations noted; never inside a token. */
  readonly records: boolean;
}

const SYNTACTIC: Mode = { skips: true, records: true };
const LEXICAL: Mode = { skips: false, records: false };

/** What `peek` gives while the machine explains an error. It is in every set, so that each option has its say. */
const WILDCARD = OTHER + 1;
const SET_SIZE = WILDCARD + 1;

export function emitParser(grammar: Grammar, options: ParserOptions): EmittedParser {
  const startOf = analyseStarts(grammar);
  const sets = new Map<CharacterSet, number>();
  const needed = new Set<string>();
  const nodeRules = new Set<string>();
  const remembered = [...options.memoised, ...options.nesting];
  let labels = 0;

  function contains(set: CharacterSet, character: string): string {
    if (!sets.has(set)) sets.set(set, sets.size * SET_SIZE);
    return `SETS[${sets.get(set)} + ${character}] === ${"1".charCodeAt(0)}`;
  }

  function call(rule: string): string {
    needed.add(rule);
    return `$${rule}(m)`;
  }

  function emit(expression: Expression, mode: Mode, fail: string): string {
    switch (expression.kind) {
      case "sequence":
        return expression.parts.map((part) => emit(part, mode, fail)).join("\n");
      case "choice":
        return firstOf(expression.options, mode, `break ${fail};`);
      case "optional":
        return firstOf([expression.inner], mode, "");
      case "star":
        return repeat(expression.inner, mode);
      case "plus":
        return `${emit(expression.inner, mode, fail)}\n${repeat(expression.inner, mode)}`;
      case "not": {
        const label = `not${labels++}`;
        const inner = emit(expression.inner, { ...mode, records: false }, label);
        const skip = guard(expression.inner, upcoming(mode), label);
        return `{ ${save(mode)}\n${label}: { ${skip}\n${inner}\nbreak ${fail}; }\n${restore(mode)} }`;
      }
      case "lookahead":
        return `{ ${save(mode)}\n${emit(expression.inner, mode, fail)}\n${restore(mode)} }`;
      case "touching":
        return emit(expression.inner, { ...mode, skips: false }, fail);
      default:
        return `${mode.skips ? "skip(m);\n" : ""}${emitAtom(expression, mode, fail)}`;
    }
  }

  function emitAtom(expression: Expression, mode: Mode, fail: string): string {
    if (expression.kind === "apply" && isSyntactic(expression.rule)) return emitSyntactic(expression, mode, fail);
    if (!mode.records) return emitLexical(expression, fail);
    const [matched, missed] = [`token${labels++}`, `missed${labels++}`];
    const leaf = expression.kind === "apply" && shapeOf(grammar(expression.rule)) === "node" ? expression.rule : "";
    if (leaf) nodeRules.add(leaf);
    return `${matched}: { const from = m.pos;
      ${missed}: { ${emitLexical(expression, missed)} ${leaf && `m.leaf("${leaf}", from);`} break ${matched}; }
      m.miss(from, ${JSON.stringify(expectation(expression))}); break ${fail}; }`;
  }

  function emitSyntactic(application: Application, mode: Mode, fail: string): string {
    if (application.args.length > 0) return emit(expand(grammar, application), { ...mode, skips: true }, fail);
    return `if (!${call(application.rule)}) break ${fail};`;
  }

  function emitLexical(expression: Expression, fail: string): string {
    switch (expression.kind) {
      case "text": {
        const differs = expression.text
          .split("")
          .map((unit, index) => `m.text.charCodeAt(m.pos${index > 0 ? ` + ${index}` : ""}) !== ${unit.charCodeAt(0)}`);
        return `if (${differs.join(" || ")}) break ${fail}; m.pos += ${differs.length};`;
      }
      case "any":
        return `if (!m.range(0, 0x10ffff)) break ${fail};`;
      case "range":
        return `if (!m.range(${expression.from}, ${expression.to})) break ${fail};`;
      case "category":
        return `if (!m.category(/${expression.pattern.source}/uy)) break ${fail};`;
      case "end":
        return `if (m.pos < m.text.length) break ${fail};`;
      case "apply":
        if (expression.args.length > 0) return emit(expand(grammar, expression), LEXICAL, fail);
        return `if (!${call(expression.rule)}) break ${fail};`;
      default:
        throw new Error(`a ${expression.kind} is not a token`);
    }
  }

  /** How a syntax error names a token that is missing: by its description, or else by how it starts. */
  function expectation(expression: Expression): string {
    if (expression.kind === "text") return `\`${expression.text}\``;
    if (expression.kind === "sequence") return expectation(expression.parts.find((part) => part.kind !== "not")!);
    if (expression.kind === "choice") return expectation(expression.options[0]);
    if (expression.kind === "apply") {
      return grammar(expression.rule).description ?? expectation(expand(grammar, expression));
    }
    return "inner" in expression ? expectation(expression.inner) : "a character";
  }

  function guard(expression: Expression, character: string, fail: string): string {
    const { possible, nullable } = startOf(expression);
    return nullable ? "" : `if (!(${contains(possible, character)})) break ${fail};`;
  }

  /** Tries each option that can start with the next character, and runs `otherwise` if none matches. */
  function firstOf(choices: readonly Expression[], mode: Mode, otherwise: string, then = ""): string {
    const done = `done${labels++}`;
    // What looks like a comment may be the text of a touching option, so those come before any look past spaces.
    const firstGuarded = choices.findIndex((choice) => choice.kind !== "touching");
    const attempts = choices.map((choice, index) => {
      const [skipped, failed] = [`skipped${labels++}`, `failed${labels++}`];
      return `${index === firstGuarded ? `const c = ${upcoming(mode)};` : ""}
        ${skipped}: { ${choice.kind === "touching" ? "" : guard(choice, "c", skipped)}
        ${failed}: { ${emit(choice, mode, failed)}\n${then || `break ${done};`} }\n${restore(mode)} }`;
    });
    return `${done}: { ${save(mode)}\n${attempts.join("\n")}\n${otherwise} }`;
  }

  function repeat(inner: Expression, mode: Mode): string {
    const certain = mode.skips || mode.records ? 0n : startOf(inner).certain;
    const run = certain ? `while (${contains(certain, "next(m)")}) m.pos++;\n` : "";
    return `for (;;) { ${run}${firstOf([inner], mode, "", "continue;")}\nbreak; }`;
  }

  function emitLexicalRule({ name, body }: Rule): string {
    const { certain } = startOf(body);
    const shortcut = certain ? `if (${contains(certain, "next(m)")}) { m.pos++; return true; }` : "";
    const collects = name === options.comment;
    return `function $${name}(m) { ${shortcut} ${collects ? "const start = m.pos;" : ""}
      fail: { ${emit(body, LEXICAL, "fail")}\n${collects ? "m.comments.set(m.pos, start);" : ""} return true; }
      return false; }`;
  }

  function emitSyntacticRule(rule: Rule): string {
    const steps = { before: ["const start = m.pos, base = m.top;"], matched: [""], failed: [""] };
    const shape = shapeOf(rule);
    if (shape === "node") nodeRules.add(rule.name);
    if (shape !== "children")
      steps.matched.push(shape === "node" ? `m.node("${rule.name}", start, base);` : "m.top = base;");
    const slot = remembered.indexOf(rule.name);
    if (slot >= 0) {
      const key = `start * ${remembered.length} + ${slot}`;
      steps.before.push(`const known = m.recall(${key}); if (known !== undefined) return known;`);
      if (options.memoised.includes(rule.name)) steps.matched.push(`m.remember(${key}, true);`);
      steps.failed.push(`m.remember(${key}, false);`);
    }
    if (options.nesting.includes(rule.name)) {
      steps.before.push("m.descend();");
      steps.matched.push("m.depth--;");
      steps.failed.push("m.depth--;");
    }
    if (rule.description) {
      steps.before.push("const noted = m.notedAt(start);");
      steps.failed.push(`m.describe(start, noted, ${JSON.stringify(rule.description)});`);
    }
    return `function $${rule.name}(m) { ${steps.before.join(" ")}
      fail: { ${emit(rule.body, SYNTACTIC, "fail")}\n${steps.matched.join(" ")} return true; }
      ${steps.failed.join(" ")} return false; }`;
  }

  const entries = options.entries.map((rule) => {
    const body = emit({ kind: "apply", rule, args: [] }, { skips: isSyntactic(rule), records: true }, "fail");
    return `${rule}(m) { fail: { ${body}\nreturn true; } return false; }`;
  });
  const helpers = `
    function next(m) { if (m.pos >= m.text.length) return ${OTHER}; const c = m.text.charCodeAt(m.pos); return c < ${OTHER} ? c : ${OTHER}; }
    function skip(m) {
      if (m.pos === m.spacesStart) { m.pos = m.spacesEnd; return; }
      if (!(${contains(startOf(grammar("space").body).possible, "next(m)")})) return;
      m.spacesStart = m.pos; ${call("spaces")}; m.spacesEnd = m.pos;
    }
    function peek(m) {
      if (m.explains) return ${WILDCARD};
      const pos = m.pos; skip(m); const c = next(m); m.pos = pos; return c;
    }`;
  const functions: string[] = [];
  // Emitting a rule adds the rules that it calls, which this loop then reaches.
  for (const name of needed) functions.push((isSyntactic(name) ? emitSyntacticRule : emitLexicalRule)(grammar(name)));
  const code = [
    emitSets([...sets.keys()]),
    helpers,
    ...functions,
    `export const ENTRIES = {\n${entries.join(",\n")} };\n`,
  ];
  return { code: code.join("\n").replace(/^ +/gm, ""), nodeRules: [...nodeRules] };
}

function upcoming({ skips }: Mode): string {
  return skips ? "peek(m)" : "next(m)";
}

function save({ records }: Mode): string {
  return records ? "const pos = m.pos, top = m.top;" : "const pos = m.pos;";
}

function restore({ records }: Mode): string {
  return records ? "m.pos = pos; m.top = top;" : "m.pos = pos;";
}

/** One digit, 0 or 1, for each character of each set. */
function emitSets(sets: readonly CharacterSet[]): string {
  const digits = sets.map((set) => [...(set | (1n << BigInt(WILDCARD))).toString(2)].reverse().join(""));
  return `const SETS = new TextEncoder().encode("${digits.join("")}");`;
}
