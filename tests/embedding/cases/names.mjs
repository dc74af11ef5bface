import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../harness.mjs";

const m = await load({ imports: { delete: (n) => -n } });

test("functions, methods and parameters may have any name", () => {
  assert.deepEqual([m.class(1, 0, 0, 2, 3), m.größe("a"), m["${x}`\u2028*/"]()], [-6, "a", 1]);
  const response = m.Response.new(4);
  assert.deepEqual([response.__proto__(), response['a "b"'](), m.Response.name()], [4, 4, "static"]);
  assert.throws(() => m.class(1, "a"), /class: argument 2 must be/);
});

test("so may fields, and inherited ones are not mistaken for them", () => {
  const error = { ["__proto__"]: 1, then: true, tag: "a", größe: 2 };
  const same = m.__proto__(error);
  assert.deepEqual(Object.entries(same), [
    ["__proto__", 1],
    ["constructor", undefined],
    ["then", true],
    ["tag", "a"],
    ["größe", 2],
  ]);
  assert.equal(Object.getPrototypeOf(same), Object.prototype);
  assert.throws(() => m.__proto__({}), /error.__proto__ must be a number, but is undefined/);
});

test("so may types", () => {
  const args = [
    { class: new Map([["a", { bytes: new Uint8Array(1) }]]), new: [new Set([1])] },
    { tag: "Handle", values: 1 },
  ];
  assert.deepEqual(m.new(...args), args);
});
