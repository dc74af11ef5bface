import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFlatMemory, load, SorrelPanic } from "../harness.mjs";

const start = (host = () => 0, stdout = () => {}) => load({ imports: { toString: host }, stdout });
const thrower = (error) => () => {
  throw error;
};
Error.stackTraceLimit = 0;

test("an import is not found among the members that every object has", async () => {
  await assert.rejects(load({ imports: {} }), /import toString is missing/);
});

test("a panic has its message and position, and comes after the output", async () => {
  let printed = "";
  const m = await start(undefined, (text) => (printed += text));
  const position = { name: "SorrelPanic", file: "recovery.sor", line: 12, column: 45 };
  assert.throws(() => m.at(["a"], 1), { ...position, message: "index 1 is out of range for length 1" });
  assert.throws(
    () => m.shout("é"),
    (error) => error instanceof SorrelPanic && error.message === "é!",
  );
  assert.equal(printed, "é\n");
  assert.throws(() => m.huge(), { message: "out of memory", line: undefined });
  assert.throws(() => m.descend(0, 1), { name: "SorrelPanic", message: "stack overflow", line: undefined });
  assert.equal(m.at(["still works"], 0), "still works");
});

test("the host's exceptions pass through unchanged, whatever they are", async () => {
  for (const mine of [new RangeError("Maximum call stack size exceeded"), undefined, "text"]) {
    const lines = [];
    const m = await start(thrower(mine), (text) => lines.push(text) === 1 && thrower(mine)());
    assert.throws(
      () => m.around([]),
      (error) => error === mine,
    );
    assert.throws(
      () => m.main(),
      (error) => error === mine,
    );
    assert.deepEqual([m.main(), lines], [0, ["run\n", "run\n"]]);
  }
});

test("without state, a hundred thousand calls that throw leave memory flat", async () => {
  const m = await start(thrower("mine"));
  const words = ["x".repeat(1000)];
  m.box(words).free();
  assertFlatMemory(m, 50_000, () => {
    assert.throws(() => m.at(words, 1));
    assert.throws(() => m.around(words));
  });
});

test("a panic in an inner call leaves the outer call's values alone", async () => {
  const m = await start(() => {
    assert.throws(() => m.at(["other"], 1), SorrelPanic);
    return m.at(["other"], 0).length;
  });
  assert.deepEqual(m.around(["outer"]), ["outer"]);
});

test("a constant's Ref is state, and is unusable only if it was being changed", async () => {
  const m = await start();
  m.share(50);
  assert.throws(() => m.at(["other"], 1), SorrelPanic);
  assert.deepEqual([...m.shared()], [1, 2]);
  assert.throws(() => m.share(0), /division by zero/);
  assert.throws(() => m.shared(), /a failed call cut one short/);
});

test("a constant whose evaluation failed is evaluated again", async () => {
  let host = thrower("mine");
  const m = await start(() => host());
  const box = m.box(["kept"]);
  assert.throws(
    () => m.asked(),
    (error) => error === "mine",
  );
  host = () => 7;
  assert.deepEqual([m.asked(), m.unbox(box)], [7, ["kept"]]);
});

test("the heap stays sound wherever the stack overflows", async () => {
  const m = await start();
  const boxes = [];
  const from = (frames, work) => (frames === 0 ? work() : from(frames - 1, work) + 1);
  for (let round = 0; round < 12; round++) {
    const words = [300, 700, 1500].map((size) => String(round).padEnd(size, "x"));
    boxes.push([m.box(words), words]);
    assert.throws(() => from(round, () => m.descend(round, 260 + round)), { message: "stack overflow" });
  }
  for (const [box, words] of boxes) assert.deepEqual(m.unbox(box), words);
});

test("main takes arguments, gives its exit code, and can run again", async () => {
  const m = await start();
  assert.equal(m.main(), 0);
  assert.throws(() => m.main(["a", "b"]), SorrelPanic);
  assert.equal(m.main(["a"]), 1);
  assert.throws(() => m.main([1]), TypeError);
});
