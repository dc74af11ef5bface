/**
 * The values of a function's variables on one route, by number. It is a persistent binary trie, in which a variable's
 * number spells the way to it. Routes share what they leave alone, so a join costs only as much as they differ.
 */
import type { Value } from "../program.ts";

export type Variables = Node | undefined;

interface Node {
  readonly value: Value | undefined;
  readonly left: Variables;
  readonly right: Variables;
}

/** The number of the root. Below it, a number's bits are the turns, lowest first, up to its leading 1. */
export const FIRST_VARIABLE = 1;

export function valueIn(variables: Variables, number: number): Value | undefined {
  let node = variables;
  for (let rest = number; node && rest > 1; rest >>= 1) node = rest & 1 ? node.right : node.left;
  return node?.value;
}

export function withValue(node: Variables, number: number, value: Value): Variables {
  if (number === 1) return { value, left: node?.left, right: node?.right };
  return number & 1
    ? { value: node?.value, left: node?.left, right: withValue(node?.right, number >> 1, value) }
    : { value: node?.value, left: withValue(node?.left, number >> 1, value), right: node?.right };
}

/** `agreed` has the variables with the same value on all routes; `differing`, in order, those with one on each. */
export function meet(routes: readonly Variables[]): { agreed: Variables; differing: number[] } {
  const differing: number[] = [];
  function visit(all: readonly Variables[], turns: number, leadingBit: number): Variables {
    if (all.includes(undefined)) return undefined;
    const nodes = [...new Set(all as readonly Node[])];
    if (nodes.length === 1) return nodes[0];
    const isAgreed = nodes.every(({ value }) => value === nodes[0].value);
    if (!isAgreed && nodes.every(({ value }) => value !== undefined)) differing.push(leadingBit | turns);
    const [lefts, rights] = [nodes.map(({ left }) => left), nodes.map(({ right }) => right)];
    return {
      value: isAgreed ? nodes[0].value : undefined,
      left: visit(lefts, turns, leadingBit << 1),
      right: visit(rights, turns | leadingBit, leadingBit << 1),
    };
  }
  return { agreed: visit(routes, 0, 1), differing: differing.sort((a, b) => a - b) };
}
