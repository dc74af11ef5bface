import assert from "node:assert/strict";
import fs from "node:fs";
import { afterEach, test } from "node:test";
import vm from "node:vm";
import { assertFlatMemory, libraryUrl, liveObjects, load, loadSync } from "../harness.mjs";

const m = await load();
const wasmUrl = new URL("a%20%231.wasm", libraryUrl);
const wasm = fs.readFileSync(wasmUrl);
const p = { x: 1, y: 2 };
afterEach(() => assert.equal(liveObjects(m), 0));

test("a library that prints nothing imports nothing", () => {
  assert.deepEqual(WebAssembly.Module.imports(new WebAssembly.Module(wasm)), []);
});

test("the module may come as bytes, a URL, a response or a compiled module", async () => {
  const typed = new Response(wasm, { headers: { "content-type": "application/wasm" } });
  for (const source of [wasm, wasmUrl, new Response(wasm), typed, new WebAssembly.Module(wasm)]) {
    assert.equal((await load({ wasm: source })).echo("a"), "a");
  }
  assert.equal(loadSync({ wasm }).echo("b"), "b");
  assert.throws(() => loadSync(), /needs options.wasm/);
  await assert.rejects(load({ wasm: new Response("", { status: 404 }) }), /404/);
});

test("numbers keep their values, and unsigned ones are positive", () => {
  assert.deepEqual(m.widest(), [4294967295, 18446744073709551615n, -1]);
  assert.equal(m.narrow(-128, 255, -32768, 65535, -(2 ** 31), true), "-128 255 -32768 65535 -2147483648 true");
  assert.deepEqual([m.same_u32(2 ** 32 - 1), m.same_u64(2n ** 63n), m.same_i64(-1n)], [2 ** 32 - 1, 2n ** 63n, -1n]);
  assert.equal(m.same_f32(0.1), Math.fround(0.1));
  assert.equal(m.total(1n, 2n, 3n), 6n);
});

test("a leading U+FEFF is kept, and a lone surrogate is replaced", () => {
  for (const text of [
    "",
    "\ufeffé😀\0",
    "a".repeat(24),
    `${"a".repeat(24)}é`,
    "a".repeat(1000),
    "é".repeat(2_000_000),
  ]) {
    assert.equal(m.echo(text), text);
  }
  assert.equal(m.echo("a\ud800b"), "a\ufffdb");
  assert.equal(m.echo(`${"a".repeat(30)}\udc00`), `${"a".repeat(30)}\ufffd`);
  assert.deepEqual(["é", "😀", "\ud800"].map(m.same_char), ["é", "😀", "\ufffd"]);
});

test("static values survive being handed out", () => {
  for (let i = 0; i < 5; i++) assert.deepEqual([m.literal(), m.no_floats()], ["static", new Float64Array()]);
});

test("arrays of numbers are typed arrays, from any realm", () => {
  assert.deepEqual(m.doubled([1, 2]), new Int32Array([2, 4]));
  assert.deepEqual(m.doubled(vm.runInNewContext("new Int32Array([9, 1, 2]).subarray(1)")), new Int32Array([2, 4]));
  assert.equal(m.byte_sum(Buffer.from([1, 2]), new Uint8ClampedArray([3])), 6);
  assert.deepEqual(m.inverted({ width: 1, pixels: [5] }), { width: 1, pixels: new Uint8Array([250]) });
});

test("memory may grow while arguments are copied in, even one that is a view of it", async () => {
  const fresh = await load();
  const view = new Uint8Array(fresh.$memory.buffer, 800, 3).fill(7);
  assert.equal(fresh.byte_sum(new Uint8Array(3_000_000).fill(1), view), 3_000_021);
  const words = Array.from({ length: 40 }, (_, i) => String(i).padEnd(400_000, "x"));
  assert.deepEqual([...fresh.lengths(words).keys()], words);
});

test("enums, options and results", () => {
  assert.equal(m.flip("Low"), "High");
  assert.deepEqual([m.or_zero(undefined), m.or_zero(null), m.or_zero(4)], [0, 0, 4]);
  assert.deepEqual(m.number("7"), { ok: true, value: 7 });
  assert.deepEqual(m.number("x"), { ok: false, error: "not a number" });
  assert.deepEqual(m.sure({ ok: true }), { ok: true, value: undefined });
  assert.deepEqual(m.grow({ tag: "Circle", centre: p, radius: 1 }), { tag: "Circle", centre: p, radius: 2 });
  assert.deepEqual(m.grow({ tag: "Polygon", values: [[p]] }), { tag: "Polygon", values: [[p, p]] });
  assert.equal(m.grow({ tag: "Nothing" }), undefined);
  const some = { tag: "Some", values: [undefined] };
  assert.deepEqual(m.nested(some), ["Some(None)", some, some]);
  assert.deepEqual(m.nested({ tag: "None" }), ["None", { tag: "None" }, some]);
});

test("records, tuples and collections", () => {
  assert.deepEqual(m.odd([1.5], {}, { name: "a" }, { row: 1, column: 2 }), [
    'Meters(1.5) Empty Settings(name = "a", limit = None) (row = 1, column = 2)',
    [1.5],
    {},
    { row: 1 },
  ]);
  assert.deepEqual(
    [...m.lengths(["ab", "__proto__"])],
    [
      ["ab", 2],
      ["__proto__", 9],
    ],
  );
  assert.deepEqual(
    m.look_up(
      new Map([
        [
          [1, "a"],
          [true, false],
        ],
      ]),
      [1, "a"],
    ),
    [true, false],
  );
  assert.deepEqual([...m.shared(new Set("cab"), new Set("bc"))], ["c", "b"]);
  const long = Array.from({ length: 200_000 }, (_, i) => i);
  assert.deepEqual(m.backwards(long), long.toReversed());
});

test("a union's members are told apart", () => {
  const cases = [
    ["1", 1],
    ["2", 2n],
    ["true", true],
    ["High", "High"],
    ['Cat(name = "a", lives = 9)', { name: "a", lives: 9 }],
    ['Dog(name = "a")', { name: "a" }],
    ["Nothing", { tag: "Nothing" }],
    ["[1.0, 2.0]", new Float64Array([1, 2])],
    ["(1, 2)", [1, 2]],
    ["None", undefined],
    ["Some(Set(1))", new Set([1])],
  ];
  for (const [shown, value] of cases) assert.deepEqual(m.classify(value), [shown, value]);
  assert.throws(() => m.classify("Middle"), /classify: value must be a value of type .* but is "Middle"/);
});

test("a mut array is written back", () => {
  const samples = new Float64Array([9, 1, 2]);
  m.scale(samples.subarray(1), 0.5);
  assert.deepEqual([...samples], [9, 0.5, 1]);
  const [plain, from, to] = [[1], [p, p], []];
  m.append(plain, 2);
  assert.equal(m.transfer(from, to), 1);
  assert.deepEqual([plain, from, to], [[1, 2], [p], [p]]);
  const both = new Uint8Array([1, 2]);
  m.exchange(both.subarray(0, 1), both.subarray(1));
  assert.deepEqual([...both], [2, 1]);
  assert.throws(() => m.append(new Int32Array(1), 2), {
    name: "RangeError",
    message: /^append: xs changed its length from 1 to 2/,
  });
  assert.throws(() => m.transfer(from, from), /transfer: from and to are both changed/);
  assert.throws(() => m.exchange(both, both.subarray(1)), /must not overlap/);
});

test("a wrong argument is named by its path", () => {
  const cases = [
    [() => m.narrow(128), RangeError, "narrow: a must be an integer from -128 to 127, but is 128"],
    [() => m.narrow(0, -1), RangeError, "narrow: b must be an integer from 0 to 255, but is -1"],
    [() => m.narrow(0, 0, 0, 0, 0, 1), TypeError, "narrow: f must be a boolean, but is a number"],
    [() => m.same_u32(1.5), RangeError, "same_u32: n must be an integer from 0 to 4294967295, but is 1.5"],
    [() => m.same_u32("1"), TypeError, 'same_u32: n must be a number, but is "1"'],
    [() => m.same_u64(-1n), RangeError, "same_u64: n must be an integer from 0 to 18446744073709551615, but is -1"],
    [() => m.same_i64(1), TypeError, "same_i64: n must be a bigint, but is a number"],
    [() => m.same_char("ab"), RangeError, 'same_char: c must be one character, but is "ab"'],
    [() => m.same_char(""), RangeError, 'same_char: c must be one character, but is ""'],
    [
      () => m.doubled([1, NaN]),
      RangeError,
      "doubled: xs[1] must be an integer from -2147483648 to 2147483647, but is NaN",
    ],
    [
      () => m.doubled(new Uint8Array()),
      TypeError,
      "doubled: xs must be an Int32Array or an array, but is a Uint8Array",
    ],
    [() => m.flip("Middle"), TypeError, 'flip: level must be one of "Low", "High", but is "Middle"'],
    [() => m.grow(null), TypeError, "grow: shape must be an object, but is null"],
    [() => m.grow({}), TypeError, 'grow: shape.tag must be one of "Circle", "Polygon", "Nothing", but is undefined'],
    [
      () => m.grow({ tag: "Circle", centre: { x: 1 } }),
      TypeError,
      "grow: shape.centre.y must be a number, but is undefined",
    ],
    [
      () => m.grow({ tag: "Polygon", values: [[p, 1]] }),
      TypeError,
      "grow: shape.values[0][1] must be an object, but is a number",
    ],
    [
      () => m.look_up(new Map(), [1]),
      TypeError,
      "look_up: key must be an array of length 2, but is an array of length 1",
    ],
    [() => m.look_up({}), TypeError, "look_up: table must be a Map, but is an object"],
    [
      () => m.look_up(new Map([[[1, 2], []]])),
      TypeError,
      "look_up: table.keys()[0][1] must be a string, but is a number",
    ],
    [
      () => m.sure({ ok: false }),
      TypeError,
      "sure: result.error must be absent, since its type is never, but is undefined",
    ],
  ];
  for (const [call, Class, message] of cases) assert.throws(call, new Class(message));
});

test("a getter may call the instance while an argument is read", () => {
  const centre = {
    get x() {
      return m.lengths(["abc"]).get("abc");
    },
    y: 1,
  };
  assert.deepEqual(m.grow({ tag: "Circle", centre, radius: 1 }).centre, { x: 3, y: 1 });
});

test("neither right nor wrong arguments leak", async () => {
  const fresh = await load();
  assertFlatMemory(fresh, 10_000, () => {
    fresh.lengths(["x".repeat(1000)]);
    assert.throws(() => fresh.lengths(["x".repeat(1000), 5]), TypeError);
  });
});
