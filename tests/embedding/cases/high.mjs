import assert from "node:assert/strict";
import { test } from "node:test";
import { load, wasmOf } from "../harness.mjs";

test("addresses above 2 GiB are unsigned", async () => {
  let printed = "";
  const m = await load({ stdout: (text) => (printed += text) });
  // Arrays that nobody fills take addresses, but no real memory.
  const newArray = (size) => wasmOf(m)["sorrel:new_array"](size, 1);
  for (let i = 0; i < 3; i++) newArray(2 ** 30 - 2 ** 27);
  assert.ok(newArray(1) < 0);

  const thing = {};
  const note = m.note("é", thing);
  const [numbers, same] = m.read(note, ([text]) => [text.length]);
  assert.ok(numbers[0] === 1 && same === thing);
  const repeat = m.repeater("ab");
  assert.equal(repeat(20), "ab".repeat(20));
  const xs = new Float64Array([2]);
  m.scale(xs);
  assert.equal(xs[0], 4);
  assert.throws(() => m.fail("high"), { message: "high" });
  assert.equal(printed, "high\n");
  note.free();
  repeat.free();
});
