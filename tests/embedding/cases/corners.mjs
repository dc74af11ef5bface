import assert from "node:assert/strict";
import { afterEach, test } from "node:test";
import { liveObjects, load } from "../harness.mjs";

const m = await load();
afterEach(() => assert.equal(liveObjects(m), 0));

test("a type may reach itself through a function", () => {
  const stream = m.count_from(1);
  assert.deepEqual([m.second(stream), m.second({ head: 0, rest: () => stream })], [2, 1]);
  stream.rest.free();
});

test("handles and functions may lie anywhere in a value", () => {
  const [shared, into, names] = [m.Shared.create(), new Uint16Array(1), []];
  assert.equal(shared.bump(), "Some(Ref(2)) a");
  const token = shared.drain(into, names);
  assert.deepEqual([into[0], names], [2, ["a"]]);
  const given = { inner: [{ inner: 1 }, { inner: token }, { inner: (flag) => !flag }] };
  const [number, handle, not] = m.same_nested(given).inner.map(({ inner }) => inner);
  assert.deepEqual([number, handle instanceof m.Token, not(true)], [1, true, false]);
  for (const each of [shared, token, handle, not]) each.free();
});

test("a function that captures nothing may be freed as often as it is given", () => {
  for (let i = 0; i < 4; i++) {
    const next = m.constant();
    assert.equal(next(255), 0);
    next.free();
  }
  assert.equal(
    m.twice((double) => double(21n)),
    42n,
  );
});

test("large, empty and uninhabited types", () => {
  const wide = { a: [1n, 2n, 3n, 4n, 5n, -6n], b: [1, 2, 3, 4, NaN, -Infinity], c: [1, 2, 3, 4, 5, "six"] };
  assert.deepEqual(m.same_wide([wide, wide]), [wide, wide]);
  const odd = [{ inner: { x: 1 }, name: "a" }, { n: 1 }, { tag: "Only", n: 2 }, undefined, [undefined, undefined]];
  assert.deepEqual(m.same_odd(odd), odd);
  assert.throws(() => m.absurd("a"), TypeError);
  assert.throws(() => m.Unmade.prototype.get.call({}), TypeError);
  assert.throws(() => m.twice("a"), /twice: f must be a function/);
});
