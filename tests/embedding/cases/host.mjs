import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNoLeak, collectUntil, isWatched, liveObjects, load } from "../harness.mjs";

const NAMES = ["find", "set_text", "widen", "fill", "visit", "fail", "log"];
const withImports = (given = {}, stdout) =>
  load({ imports: { ...Object.fromEntries(NAMES.map((name) => [name, () => {}])), ...given }, stdout });

test("a missing import is named at load", async () => {
  await assert.rejects(load({ imports: { find() {} } }), /import set_text is missing/);
});

test("an extern type is any value, and output comes before the host's own", async () => {
  const [element, events] = [{ text: "" }, []];
  const find = (id) => (events.push(id), element);
  const m = await withImports({ find, set_text: (target, text) => (target.text = text) }, (text) => events.push(text));
  assertNoLeak(m, () => m.greet("é"));
  assert.deepEqual([element.text, events], ["hello", ["greeting é\n", "é"]]);
  const things = [element, undefined, null, 1n, Symbol.iterator, find];
  m.items(m.shelf(things)).forEach((thing, i) => assert.equal(thing, things[i]));
  assert.deepEqual(m.maybe({ tag: "Some", values: [undefined] }), { tag: "Some", values: [undefined] });
});

test("the host gets unsigned numbers as positive ones, and its results are checked", async () => {
  let [answer, seen] = [255];
  const m = await withImports({ widen: (...args) => ((seen = args), answer), fail: (...args) => (seen = args) });
  assert.equal(m.widest(), 255);
  assert.deepEqual(seen, [2 ** 32 - 1, 2n ** 64n - 1n, true]);
  answer = 256;
  assert.throws(m.widest, new RangeError("the result of widen must be an integer from 0 to 255, but is 256"));
  assert.throws(m.give_up, /the result of fail must be absent/);
  assert.deepEqual(seen, [1, 2]);
  assert.throws(() => m.keep(["a"], () => 1), new TypeError("keep: wanted(…) must be a boolean, but is a number"));
});

test("externs take and give any type, and may share a name", async () => {
  const logged = [];
  const m = await withImports({
    log: (value) => logged.push(value),
    fill: (bytes, words) => (bytes.fill(7), words.push("b"), { width: 2 ** 31, height: 1 }),
    visit(each, counter) {
      const sum = each("abc") + counter.value();
      for (const owned of [each, counter]) owned.free();
      return (n) => n * sum;
    },
  });
  assertNoLeak(m, () => {
    m.logs();
    assert.deepEqual(logged, [1.5, "a"]);
    assert.equal(m.filled(), '[7, 7] ["a", "b"] Some(Size(width = 2147483648, height = 1))');
    assert.equal(m.visited(2), 70);
  });
});

test("functions cross in both directions, and may call back in", async () => {
  const m = await withImports();
  assertNoLeak(m, () => {
    assert.deepEqual(
      m.keep(["a", "bb"], (word) => m.at([word], 0).length > 1),
      ["bb"],
    );
    const [add, negate, push] = [m.adder(2), m.negator(), m.pusher(3)];
    const all = m.compose([add, (n) => n * 10, negate]);
    add.free();
    negate[Symbol.dispose]();
    assert.equal(all(3), -50);
    assert.throws(() => add(1), /has been freed/);
    assert.throws(() => m.compose([add]), /steps\[0\] has been freed/);
    assert.throws(() => all("1"), /argument 1 must be a number/);
    const numbers = [];
    push(numbers);
    assert.deepEqual([numbers, m.edited((xs) => (xs[0] = 5))], [[3], new Float64Array([5])]);
    for (const each of [all, all, push]) each.free();
  });
});

test("an output callback may call back in", async () => {
  const lines = [];
  const m = await withImports({}, (text) => lines.push(text) === 1 && m.say("inner"));
  m.say("outer");
  m.say("last");
  assert.deepEqual(lines, ["outer\n", "inner\n", "last\n"]);
});

test("a handle is an instance of its class, and is copied when it is passed", async () => {
  const m = await withImports();
  assertNoLeak(m, () => {
    const [a, b, id] = [m.Counter.create(1), m.Counter.create(5), m.id(1n)];
    assert.ok(a instanceof m.Counter && id instanceof m.Id && m.Counter.name === "Counter");
    a.add(50);
    a.absorb(a);
    m.trade(a, b);
    const { first, total } = m.split([a, b]);
    first.add(1);
    assert.deepEqual([a.value(), b.value(), first.value(), total], [5, 6, 105, 11]);
    for (const each of [a, b, id, first]) each[Symbol.dispose]();
    a.free();
    assert.throws(() => a.value(), new TypeError("Counter.value: this has been freed"));
  });
});

test("only the instance's own handles of the right type are taken", async () => {
  const [m, other] = [await withImports(), await withImports()];
  const counter = m.Counter.create(1);
  for (const wrong of [other.Counter.create(1), m.id(1n), Object.create(m.Counter.prototype), 8]) {
    assert.throws(() => m.split([counter, wrong]), {
      name: "TypeError",
      message: /^split: counters\[1\] must be this instance's handle/,
    });
  }
  assert.throws(() => new m.Counter(), /Counter has no constructor/);
  assert.throws(() => m.trade(counter, counter), /a and b are both changed/);
});

test("a callback cannot touch the handle that is being changed", async () => {
  const m = await withImports();
  const counter = m.Counter.create(1);
  const touches = [() => counter.value(), () => counter.add(1), () => counter.free(), () => m.split([counter])];
  const source = () => (touches.forEach((touch) => assert.throws(touch, /is being changed by a call/)), 2);
  assert.equal(counter.add_from(source), 3);
  assert.deepEqual(
    counter.value_after(() => (counter.add(1), counter.free())),
    [3, []],
  );
  assert.equal(liveObjects(m), 0);
});

test("a failure spoils only the handle that was being changed", async () => {
  const m = await withImports();
  const [spoilt, read, add] = [m.Counter.create(1), m.Counter.create(2), m.adder(1)];
  assert.throws(() => spoilt.add(0), /division by zero/);
  assert.throws(() => spoilt.value(), /is unusable, because a call failed while it was changing it/);
  spoilt.free();
  assert.throws(() => read.value_after(() => m.at([], 0)), /out of range/);
  assert.throws(() => read.add("1"), TypeError);
  read.add(100);
  assert.deepEqual([read.value_after(() => {}), add(1)], [[3, ["100"]], 2]);
});

test("each side's values are released once the other has let go", async () => {
  const m = await withImports();
  const pointers = [];
  const watched = (value) => (pointers.push(new WeakRef(value)), value);
  (() => {
    m.keep(
      ["a"],
      watched(() => true),
    );
    m.shelf([watched({})]);
    m.compose([watched((n) => n)]);
  })();
  assert.equal(liveObjects(m) > 0, isWatched(m));
  await collectUntil(() => pointers.every((pointer) => !pointer.deref()));
  assert.equal(liveObjects(m), 0);

  assert.throws(
    () =>
      m.keep(
        ["a"],
        watched(() => m.at([], 0)),
      ),
    /out of range/,
  );
  await collectUntil(() => !pointers.at(-1).deref());
});
