import { expect, test } from "@jest/globals";
import { readFileSync } from "node:fs";
import * as ohm from "ohm-js";
import { explainFailure, matchNode } from "../../frontend/syntax/match.ts";
import { readGrammar } from "../../scripts/parser/grammar.ts";
import { isSyntactic, shapeOf } from "../../scripts/parser/tree-shape.ts";
import { mutator, parseText, samples } from "./support.ts";

const grammar = ohm.grammar(readFileSync(new URL("../../frontend/sorrel.ohm", import.meta.url), "utf8"));
const ruleNamed = readGrammar(grammar);

const semantics = grammar.createSemantics().addOperation("nodes", {
  _terminal: () => [],
  _iter: (...children) => children.flatMap((child) => child.nodes()),
  _nonterminal(...children) {
    const rule = this.ctorName;
    const shape = shapeOf(ruleNamed(rule));
    if (shape === "nothing") return [];
    // Ohm lists a repeated sequence column by column.
    const nodes = isSyntactic(rule) ? children.flatMap((child) => child.nodes()).sort((a, b) => a.start - b.start) : [];
    return shape === "node" ? [{ rule, start: this.source.startIdx, end: this.source.endIdx, children: nodes }] : nodes;
  },
});

/** Says whether both parsers accept the text, having checked that they agree. */
function compare(text) {
  const match = grammar.match(text);
  const expected = match.succeeded() ? semantics(match).nodes()[0].children : undefined;
  const input = { text, comments: new Map() };
  expect({ text, tree: matchNode("Module", input, 0)?.children }).toEqual({ text, tree: expected });
  expect({ text, accepts: !explainFailure("Module", input, 0) }).toEqual({ text, accepts: match.succeeded() });
  if (match.failed()) expect({ text, errors: parseText(text).diagnostics.length }).not.toEqual({ text, errors: 0 });
  return match.succeeded();
}

test.each(samples)("the generated parser agrees with Ohm on %s", (_, text) => {
  expect(compare(text)).toBe(true);
  expect(parseText(text).diagnostics).toEqual([]);
});

test("the generated parser agrees with Ohm on damaged items", () => {
  const mutate = mutator(1);
  const items = samples
    .flatMap(([, text]) => parseText(text).module.items.map(({ start, end }) => text.slice(start, end)))
    .filter((item) => item.length < 250);
  const outcomes = items.flatMap((item) => Array.from({ length: 6 }, () => compare(mutate(item))));
  expect(outcomes.filter((accepted) => accepted).length).toBeGreaterThan(50);
  expect(outcomes.filter((accepted) => !accepted).length).toBeGreaterThan(50);
});
