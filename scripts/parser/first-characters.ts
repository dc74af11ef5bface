/**
 * What an expression can start with, so that the parser skips options that cannot match.
 * A set of characters is a bit mask: one bit for each ASCII character, and one for all others and the end of the text.
 */
import { OTHER } from "../../frontend/syntax/machine.ts";
import { expand, type Expression, type Grammar } from "./grammar.ts";

export type CharacterSet = bigint;

const bit = (code: number): CharacterSet => 1n << BigInt(Math.min(code, OTHER));
const EVERYTHING = (bit(OTHER) << 1n) - 1n;

interface Start {
  /** If the expression consumes anything, its first character after spaces is one of these. */
  readonly possible: CharacterSet;
  /** Whether it can match without consuming anything. */
  readonly nullable: boolean;
  /** Without skipping spaces, it is sure to match each of these ASCII characters, and only that one character. */
  readonly certain: CharacterSet;
}

const EMPTY: Start = { possible: 0n, nullable: true, certain: 0n };

export function analyseStarts(grammar: Grammar): (expression: Expression) => Start {
  const byRule = new Map<string, Start>();

  function startOf(expression: Expression): Start {
    switch (expression.kind) {
      case "any":
        return oneOf(EVERYTHING);
      case "end":
        return oneOf(bit(OTHER));
      case "text": {
        const start = oneOf(bit(expression.text.charCodeAt(0)));
        return expression.text.length === 1 ? start : { ...start, certain: 0n };
      }
      case "range":
        return oneOf((bit(expression.to) << 1n) - bit(expression.from));
      case "category": {
        let set = bit(OTHER);
        for (let code = 0; code < OTHER; code++) {
          if (expression.pattern.test(String.fromCharCode(code))) set |= bit(code);
        }
        return oneOf(set);
      }
      case "sequence":
        return startOfSequence(expression.parts);
      case "choice":
        return expression.options.map(startOf).reduce((earlier, next) => ({
          possible: earlier.possible | next.possible,
          nullable: earlier.nullable || next.nullable,
          certain: earlier.certain | (next.certain & ~mayMatch(earlier)),
        }));
      case "star":
      case "optional":
        return { possible: startOf(expression.inner).possible, nullable: true, certain: 0n };
      case "plus":
        return { ...startOf(expression.inner), certain: 0n };
      case "not":
      case "lookahead":
        return EMPTY;
      case "touching": {
        if (expression.inner.kind === "apply" && expression.inner.rule === "space") return EMPTY;
        // The parser looks past spaces to choose, which says nothing about an expression that can start with one.
        const start = startOf(expression.inner);
        return start.possible & startOf(grammar("space").body).possible ? { ...start, possible: EVERYTHING } : start;
      }
      case "apply": {
        if (expression.args.length > 0) return startOf(expand(grammar, expression));
        const start = byRule.get(expression.rule) ?? startOf(grammar(expression.rule).body);
        byRule.set(expression.rule, start);
        return start;
      }
      case "parameter":
        throw new Error("a parameter outside its rule");
    }
  }

  function startOfSequence(parts: readonly Expression[]): Start {
    let possible = 0n;
    for (const part of parts) {
      const start = startOf(part);
      possible |= start.possible;
      if (!start.nullable) return { possible, nullable: false, certain: certainOfSequence(parts, part, start) };
    }
    return { possible, nullable: true, certain: 0n };
  }

  /** Only a sequence like `~a ~b c` can be certain. */
  function certainOfSequence(parts: readonly Expression[], consuming: Expression, start: Start): CharacterSet {
    if (consuming !== parts.at(-1)) return 0n;
    return parts
      .slice(0, -1)
      .reduce((set, part) => (part.kind === "not" ? set & ~mayMatch(startOf(part.inner)) : 0n), start.certain);
  }

  return startOf;
}

function oneOf(set: CharacterSet): Start {
  return { possible: set, nullable: false, certain: set & ~bit(OTHER) };
}

function mayMatch({ possible, nullable }: Start): CharacterSet {
  return nullable ? EVERYTHING : possible;
}
