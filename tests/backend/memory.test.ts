import { describe, expect, test } from "@jest/globals";
import { emitModule } from "../../backend-wasm/index.ts";
import { build, counted, expectAgreement, lines, run, splitStats } from "./support.ts";

/** A `main` that repeats `step`, which makes `next` from `value`, and then lets go of the result. */
function repeating(times, { types = "", type, first, step }) {
  return `${types}
    main main
    fn main() -> i32 {
      zero: i32 = const 0
      one: i32 = const 1
      times: i32 = const ${times}
      first: ${type} = ${first}
      jump head(zero, first)
    head(i: i32, value: ${type}):
      more: bool = lt i, times
      branch more, body, done
    body:
      ${step}
      j: i32 = add i, one
      jump head(j, next)
    done:
      return zero
    }`;
}

function statsOf(text) {
  const { result, stats } = splitStats(run(build(text, { mode: "release", stats: true })));
  expect(result).toEqual({ code: 0, stdout: "", stderr: "" });
  return stats;
}

const THUNK = "fn() -> (i32)";
const CHAINS = {
  "its first field": {
    types: "type T = End | Link(T, T)",
    step: "end: T = make 0()\n side: T = make 1(end, end)\n next: T = make 1(value, side)",
  },
  arrays: { types: "type T = End | Link([T])", step: "all: [T] = array_new value\n next: T = make 1(all)" },
  refs: { types: "type T = End | Link(ref T)", step: "cell: ref T = ref_new value\n next: T = make 1(cell)" },
  "two types in turn": {
    types: "type T recursive = End | Link(U)\n type U recursive = Other(i32) | Back(f64, T)",
    step: "x: f64 = const 1\n u: U = make 1(x, value)\n next: T = make 1(u)",
  },
  captures: {
    types: `fn last() -> i32 {\n zero: i32 = const 0\n return zero\n}\nfn wrap(inner: ${THUNK}) -> i32 {\n tail_call_closure inner\n}`,
    type: THUNK,
    first: "closure last()",
    step: `next: ${THUNK} = closure wrap(value)`,
  },
};

test.each(Object.keys(CHAINS))("a chain of ten million through %s is freed", (name) => {
  const chain = { type: "T", first: "make 0()", ...CHAINS[name] };
  const { allocations, frees } = statsOf(repeating(10_000_000, chain));
  expect(allocations).toBeGreaterThanOrEqual(10_000_000);
  expect(frees).toBe(allocations);
  expectAgreement(repeating(1000, chain));
});

describe("layout", () => {
  const perElement = (types, make) =>
    statsOf(
      repeating(1, {
        types,
        type: "[E]",
        first: "array_new",
        step: `e: E = ${make}\n room: i32 = const 1000\n wide: [E] = array_reserve value, room\n next: [E] = array_push wide, e`,
      }),
    ).peakBytes / 1000;

  test.each([
    ["an optional pointer", "type E = None | Some([u8])", 4],
    ["an option of one", "type O = None | Some([u8])\n type E = None | Some(O)", 4],
    ["variants that share slots", "type E = None | A(i32, [u8]) | B([u8], u8) | C(i16)", 12],
    ["a plain enum", "type E = A | B | C", 1],
  ])("%s is small", (_, types, bytes) => {
    expect(perElement(types, "make 0()")).toBeCloseTo(bytes, 1);
  });

  test("a tree's node is its count and two pointers, and a leaf is nothing", () => {
    const step = "leaf: T = make 0()\n next: T = make 1(value, leaf)";
    const stats = statsOf(repeating(1000, { types: "type T = Leaf | Node(T, T)", type: "T", first: "make 0()", step }));
    expect(stats).toEqual({ allocations: 1000, frees: 1000, copies: 0, peakBytes: 12_000 });
  });

  test("pushing to an empty literal copies nothing, and seldom moves", () => {
    const stats = statsOf(
      repeating(1e6, { type: "[i32]", first: "array_new", step: "next: [i32] = array_push value, i" }),
    );
    expect(stats.copies).toBe(0);
    expect(stats.allocations).toBeLessThan(25);
  });

  test("changing one field of an element loads and stores that field alone", () => {
    const text = `type Body = Body(f64, f64, f64, f64)
      export f = f
      fn f(i: i32) {
        x: f64 = const 1
        body: Body = make 0(x, x, x, x)
        one: [Body] = array_new body
        two: [Body] = call shift(one, i)
        return
      }
      fn shift(bodies: [Body], i: i32) -> [Body] {
        holed: [Body], old: Body = array_take bodies, i
        ${lines(4, (n) => `f${n}: f64 = field 0.${n} old`)}
        moved: f64 = add f1, f1
        new: Body = make 0(f0, moved, f2, f3)
        filled: [Body] = array_put holed, i, new
        return filled
      }`;
    const { wat } = emitModule(counted(text), { mode: "dev", text: true });
    const shift = wat.split("\n (func ").find((func) => func.startsWith("$fn:shift"));
    expect(shift.match(/f64\.(load|store)/g)).toEqual(["f64.load", "f64.store"]);
  });

  test("immediates stay apart from objects when a boxed type has thousands of variants", () => {
    const types = `type T = ${lines(3000, (i) => `V${i}`, " | ")} | Link(T)\n type O = None | Some(T)`;
    const step = `link: T = make 3000(value)\n some: O = make 1(link)\n t: i32 = tag some
      next: T = field 1.0 some\n u: i32 = tag value\n call_import log(t, u)`;
    const text = repeating(2, {
      types: `${types}\nimport log = env.log(value i32, value i32)`,
      type: "T",
      first: "make 2999()",
      step,
    });
    expect(expectAgreement(text).log).toEqual(["1,2999", "1,3000"]);
  });
});

describe("running out", () => {
  const OUT_OF_MEMORY = { code: 101, stdout: "", stderr: "panic: out of memory\n" };
  const reserving = (element, count) =>
    repeating(1, {
      type: `[${element}]`,
      first: "array_new",
      step: `n: i32 = const ${count}\n next: [${element}] = array_reserve value, n`,
    });

  test.each([
    ["i64", 2 ** 29],
    ["i64", 2 ** 31 - 1],
    ["i16", 2 ** 31 - 1],
  ])("room for [%s] of %i does not wrap", (element, count) => {
    expect(run(build(reserving(element, count), { mode: "release" }))).toEqual(OUT_OF_MEMORY);
  });

  test("arrays work above 2 GiB, until the address space is full", () => {
    const step = `n: i32 = const 300000000\n empty: [u8] = array_new\n big: [u8] = array_reserve empty, n
      dot: u8 = const 46\n marked: [u8] = array_push big, dot\n write stdout marked\n next: [[u8]] = array_push value, marked`;
    const result = run(build(repeating(100, { type: "[[u8]]", first: "array_new", step }), { mode: "release" }));
    expect(result).toEqual({ ...OUT_OF_MEMORY, stdout: ".".repeat(14) });
  });

  test("a stack overflow is a panic, after the output so far", () => {
    const text = `main main
      fn down() -> i32 {\n a: i32 = call down()\n b: i32 = call down()\n c: i32 = add a, b\n return c\n}
      fn main() -> i32 {\n text: [u8] = const_array "so far"\n write stdout text\n tail_call down()\n}`;
    const { result } = splitStats(run(build(text, { mode: "dev", stats: true })));
    expect(result).toEqual({ code: 101, stdout: "so far", stderr: "panic: stack overflow\n" });
  });
});

describe("the heap checker", () => {
  const checked = (body, options = {}) => {
    const text = `counted
      type "List<i32>" boxed = Nil | Cons(i32, "List<i32>")
      main main
      fn main() -> i32 {
        n: i32 = const 3
        nil: "List<i32>" = make 0()
        a: "List<i32>" = make 1(n, nil)
        b: "List<i32>" = make 1(n, a)
        xs: [i32] = array_new n
        ${body}
        return n
      }`;
    return run(build(text, { mode: "dev", checkLeaks: true, ...options }));
  };

  test.each([
    ["drop b\n drop xs", 3, ""],
    ["ys: [i32] = array_reserve xs, n", 102, "leak: 3 objects were never freed\n  2 of List<i32>\n  1 of [i32]\n"],
    ["drop b\n drop a", 102, "heap fault: double free\n"],
    ["drop xs\n ys: [i32] = array_new n\n drop xs", 102, "heap fault: double free\n"],
    ["drop b\n x: i32 = field 1.0 a", 102, "heap fault: use after free\n"],
    ["ys: [i32] = array_reserve xs, n\n x: i32 = array_len xs", 102, "heap fault: use after free\n"],
  ])("%j", (body, code, stderr) => {
    expect(checked(body)).toEqual({ code, stdout: "", stderr });
    expect(checked(body, { mode: "release" })).toEqual({ code, stdout: "", stderr });
  });

  test("statistics come last", () => {
    expect(checked("drop b", { stats: true }).stderr).toBe(
      'leak: 1 object was never freed\n  1 of [i32]\n{"allocations":3,"frees":2,"copies":0,"peakBytes":40}\n',
    );
  });
});
