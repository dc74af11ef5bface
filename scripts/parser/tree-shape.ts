/** Which rules of `sorrel.ohm` leave a node in the parse tree. The generator and the tests against Ohm both ask here. */
import type { Expression, Rule } from "./grammar.ts";

/** Rules that tell the tree builder nothing. */
const LAYOUT = new Set(["nl", "dot", "space", "nameStart", "end", "itemStart", "Breaks", "ItemEnd", "NoBody", "Plain"]);

export function isSyntactic(ruleName: string): boolean {
  return /^[A-Z]/.test(ruleName);
}

/**
 * - `node`: one node. That of a lexical rule is a leaf.
 * - `children`: the nodes of its parts. So it is for a rule with parameters, or a mere choice between other rules.
 * - `nothing`: no trace, not even of its parts.
 */
type Shape = "node" | "children" | "nothing";

export function shapeOf({ name, parameters, body }: Rule): Shape {
  if (LAYOUT.has(name)) return "nothing";
  if (!isSyntactic(name)) return parameters > 0 ? "nothing" : "node";
  return parameters > 0 || isChoiceOfRules(body) ? "children" : "node";
}

function isChoiceOfRules(body: Expression): boolean {
  return body.kind === "choice" && body.options.every((option) => option.kind === "apply");
}
