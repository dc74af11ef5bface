import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { newBlock, newFunc } from "../../ir/builder.ts";
import { dominators, predecessors, reversePostorder, successors } from "../../ir/cfg.ts";

function graph(edges) {
  const func = newFunc("f", []);
  for (const targets of edges) {
    const block = func.blocks[newBlock(func)];
    const cases = targets.map((target, value) => ({ value, target }));
    if (targets.length > 0) block.terminator = { op: "switch", cases, otherwise: targets[0], args: [] };
  }
  return func;
}

function reachesAvoiding(func, goal, avoided) {
  const seen = new Set(avoided === 0 ? [] : [0]);
  for (const block of seen) {
    for (const next of successors(func.blocks[block].terminator)) if (next !== avoided) seen.add(next);
  }
  return seen.has(goal);
}

test("a loop comes out in order, and unreachable blocks are left out", () => {
  const func = graph([[1], [2, 3], [1], [], [1]]);
  expect(reversePostorder(func)).toEqual([0, 1, 2, 3]);
  expect(predecessors(func)).toEqual([[], [0, 2], [1], [1], []]);
  expect(dominators(func).children).toEqual([[1], [2, 3], [], [], []]);
});

test("dominance agrees with its definition", () => {
  const hops = fc.array(fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 2 }), {
    minLength: 1,
    maxLength: 40,
    size: "max",
  });
  const property = fc.property(hops, (all) => {
    const func = graph(all.map((each, block) => each.map((hop) => block + hop).filter((to) => to < all.length)));
    const order = reversePostorder(func);
    const { dominates } = dominators(func);
    return order.every((a) => order.every((b) => dominates(a, b) === !reachesAvoiding(func, b, a)));
  });
  expect(fc.check(property, { seed: 1 }).counterexample).toBeNull();
});

test("a chain of 100,000 tests that share an exit needs no deep recursion", () => {
  const length = 100_000;
  const func = graph(Array.from({ length: length + 1 }, (_, block) => (block < length ? [block + 1, length] : [])));
  expect(dominators(func).parent[length]).toBe(0);
});
