/** A few lines can ask for exponential work. None of these would ever end without its limit, or its shared results. */
import { expect, jest, test } from "@jest/globals";
import { checkFunctionSizes } from "../backend-wasm/function-sizes.ts";
import { check, lowerToIr } from "../driver/pipeline.ts";
import { byComponent } from "../frontend/components.ts";
import { severityOf } from "../frontend/diagnostic.ts";
import { positionAt } from "../frontend/source.ts";
import { LARGEST_FILE } from "../frontend/syntax/decode.ts";
import { Solver } from "../frontend/traits/solver.ts";
import { open } from "./support/run.ts";

const times = (count, text, separator = "\n") => Array.from({ length: count }, (_, i) => text(i)).join(separator);
const main = (body) => `fn main() {\n${body}\n}`;
const nest = (count, name) => `${`${name}(`.repeat(count)}1${")".repeat(count)}`;

function errorsOf(program) {
  return lowerToIr(...open(program), { mode: "dev" })
    .diagnostics.filter((each) => severityOf(each) === "error")
    .map(({ file, span, code, message }) => `${file.path}:${positionAt(file, span.start).line} ${code}: ${message}`);
}

const TOO_LARGE = "limit: the type .* has more than 20000 parts, or nests more than 200 deep";
const DOUBLE = "fn d<T>(x: T) -> (T, T) { (x, x) }\n";

test.each([
  ["variables", main(`let v0 = 1\n${times(60, (i) => `let v${i + 1} = (v${i}, v${i})`)}`), `:16 ${TOO_LARGE}`],
  ["nested arrays", main(`let v0 = 1\n${times(300, (i) => `let v${i + 1} = [v${i}]`)}`), `:202 ${TOO_LARGE}`],
  ["calls", DOUBLE + main(`println(${nest(60, "d")})`), `:3 ${TOO_LARGE}`],
  ["two types that meet", DOUBLE + main(`${nest(60, "d")} == ${nest(60, "d")}`), `:3 ${TOO_LARGE}`],
  [
    "later uses",
    main(
      `${times(61, (i) => `let mut v${i} = []`)}\n${times(60, (i) => `v${i}.push((v${i + 1}, v${i + 1}))`)}\nv60.push(1)`,
    ),
    `:2 ${TOO_LARGE}`,
  ],
  [
    "constants",
    `const C0 = 1\n${times(60, (i) => `const C${i + 1} = (C${i}, C${i})`)}\n${main("println(C60)")}`,
    `:63 ${TOO_LARGE}`,
  ],
  ["aliases", `type A0 = i32\n${times(60, (i) => `type A${i + 1} = (A${i}, A${i})`)}`, `:16 ${TOO_LARGE}`],
  [
    "generic aliases",
    `type A0<T> = [T]\n${times(60, (i) => `type A${i + 1}<T> = A${i}<A${i}<T>>`)}`,
    `:9 ${TOO_LARGE}`,
  ],
  [
    "supertraits",
    `trait A0<T> {}\n${times(60, (i) => `trait A${i + 1}<T>: A${i}<[T]> + A${i}<(T,)> {}`)}\nfn f<T: A60<i32>>(x: T) {}`,
    ":9 limit: `A8` has more than 500 supertraits",
  ],
  [
    "fields",
    `${main("let _r: R60<i32> = R60([], [])")}\nrecord R0<T>(x: T)\n${times(60, (i) => `record R${i + 1}<T>(a: [R${i}<[T]>], b: [R${i}<(T,)>])`)}`,
    ":2 limit: this program specialises to more than 100000 types",
  ],
  [
    "mixins",
    `record R0(x: i32)\n${times(60, (i) => `record R${i + 1}(inline a: R${i}, inline b: R${i})`)}\nfn f(r: R60) -> i32 { r.x }`,
    ":2 duplicate-name",
  ],
])("doubling through %s is a located error", (_, source, error) => {
  expect(errorsOf(source)[0]).toMatch(new RegExp(error));
});

test.each([
  [
    "diamonds of supertraits",
    `trait A0 {}\ntrait B0 {}\n${times(60, (i) => `trait A${i + 1}: A${i} + B${i} {}\ntrait B${i + 1}: A${i} + B${i} {}`)}
    impl A60 for i32 {}\nfn f<T: A60>(x: T) {}\n${main("f(1)")}`,
  ],
  [
    "types that all hold each other, at an undecided number",
    `${times(20, (i) => `enum E${i}<T> { L${i}(T), ${times(20, (j) => `N${j}(E${j}<T>)`)} }`)}\n${main("let _same = L0(1) == L0(2)")}`,
  ],
  [
    "constants that double",
    `const C0 = 1\n${times(60, (i) => `const C${i + 1} = C${i} + C${i}`)}\n${main("println(C60)")}`,
  ],
])("%s compile", (_, source) => {
  expect(errorsOf(source)).toEqual([]);
});

test.each(["[1, 2].iter()", "(0..10)", '"text".bytes().iter()'])(
  "each adapter after %s costs the solver as many goals as the one before",
  (source) => {
    const adapters = [".map(_ + 1)", ".filter(_ > 0)", ".take(5)", ".drop(1)"].join("");
    const prove = jest.spyOn(Solver.prototype, "prove");
    const [short, middle, long] = [4, 8, 12].map((count) => {
      prove.mockClear();
      expect(check(...open(main(`println(${source}${adapters.repeat(count)}.count())`)))).toEqual([]);
      return prove.mock.calls.length;
    });
    prove.mockRestore();
    expect(long - middle).toBe(middle - short);
  },
);

test("an impl that leaves its trait's argument open is not tied to the first one that is used", () => {
  const source = `trait Sink<T> { fn put(self, item: T) }
    record Drain()
    impl<T> Sink<T> for Drain { fn put(self, _item: T) {} }`;
  expect(errorsOf(`${source}\n${main('let drain = Drain()\ndrain.put(true)\ndrain.put("two")')}`)).toEqual([]);
});

test("a stack that runs out is blamed on the statement", () => {
  expect(errorsOf(main(`let x = 1\nprintln(x${" + x".repeat(30_000)})`))).toEqual([
    expect.stringMatching(/:3 limit: .*stack/),
  ]);
});

test("an oversized import is blamed, and not its importer", () => {
  const files = {
    "main.sor": 'import { f } from "./big"\nfn main() { f() }',
    "big.sor": new Uint8Array(LARGEST_FILE + 1),
  };
  expect(errorsOf({ files })).toEqual(["big.sor:1 limit: this file is larger than 64 MiB"]);
});

test("searches for events still go round every loop that can repeat one", () => {
  const source = `fn f(c: bool) {
    let once: i32
    loop { loop { once = 1; break }; let other: i32; other = 1; if c { break } }
    let mut n = 0
    fn get() -> i32 { n }
    while c { println(get()); while c { n += 1 } }
    for mut x in [1] { while c { println(x); while c { x += 1 } } }
  }`;
  expect(errorsOf(source)).toEqual([
    expect.stringContaining(":3 immutable"),
    expect.stringContaining(":6 captured-assignment"),
  ]);
});

test("each component of a graph is summarised once, after those below it", () => {
  const nodes = [[1], [2, 3], [1], [3, 4], []].map((next, id) => ({ id, next }));
  const order = [];
  const reach = byComponent(
    ({ next }) => next.map((id) => nodes[id]),
    (members, below) => (order.push(members.map(({ id }) => id)), members.length + Math.max(0, ...below)),
  );
  expect([3, 0, 2].map((id) => reach(nodes[id]))).toEqual([2, 5, 4]);
  expect(order).toEqual([[4], [3], [1, 2], [0]]);
});

test("a function is refused at just the size where the engine refuses it", () => {
  const padded = (size) => [0, 7, 14, 21].map((shift) => ((size >> shift) & 0x7f) | (shift < 21 ? 0x80 : 0));
  const moduleWith = (size) => {
    const outline = [
      0,
      97,
      115,
      109,
      1,
      0,
      0,
      0,
      1,
      4,
      1,
      0x60,
      0,
      0,
      3,
      2,
      1,
      0,
      10,
      ...padded(size + 5),
      1,
      ...padded(size),
    ];
    // No locals, then `nop`s, then `end`.
    return Buffer.concat([Buffer.from([...outline, 0]), Buffer.alloc(size - 2, 1), Buffer.from([0x0b])]);
  };
  const [largest, tooLarge] = [7_654_321, 7_654_322].map(moduleWith);
  expect([largest, tooLarge].map((wasm) => WebAssembly.validate(wasm))).toEqual([true, false]);
  expect(() => checkFunctionSizes(largest)).not.toThrow();
  expect(() => checkFunctionSizes(tooLarge)).toThrow("7654322 bytes");
});
