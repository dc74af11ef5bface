import { expect, test } from "@jest/globals";
import { parseProgram } from "../../ir/parse.ts";
import { compile, run } from "./support.ts";

const LIST = "type List recursive boxed = Nil | Cons(i32, List)";

/** Runs a body whose counts are written out, without the verifier. */
function runCounted(body, options?) {
  const main = `fn main() -> i32 {\n zero: i32 = const 0\n ${body.replaceAll(";", "\n")}\n return zero\n}`;
  return run(parseProgram(`counted\n${LIST}\nmain main\n${main}`), options);
}

test("leaks are named by type, static data included", () => {
  const { leaks } = runCounted('nil: List = make 0(); a: List = make 1(zero, nil); text: [u8] = const_array "a"');
  expect(leaks).toEqual(["List", "[u8]"]);
});

test.each([
  ["a: [i32] = array_new zero; drop a; drop a", "freed twice"],
  ["a: [i32] = array_new zero; drop a; n: i32 = array_len a", "a freed [i32] is used"],
  ["a: [i32] = array_new; n: i32 = array_get a, zero", "unchecked index 0 for length 0"],
  ["nil: List = make 0(); drop nil; drop nil", "released too often"],
  ["nil: List = make 0(); n: i32 = field 1.0 nil", "variant 0 is read as variant 1"],
  ["n: i32 = div zero, zero", "unchecked division"],
])("a fault throws: %s", (body, message) => {
  expect(() => runCounted(body)).toThrow(message);
});

test("a failed check panics with its site, after the output so far", () => {
  const body =
    'at: i32 = site "a.sor":3:9; text: [u8] = const_array "hi"; write stdout text; check_index zero, zero, at';
  expect(runCounted(body)).toMatchObject({
    exitCode: 101,
    output: "hi",
    panic: { message: "index 0 is out of range for length 0", site: { file: "a.sor", line: 3, column: 9 } },
  });
});

test("an endless loop stops at the step limit", () => {
  const { panic } = runCounted("jump again; again:; jump again; after:", { maxSteps: 1000 });
  expect(panic).toEqual({ message: "stopped after 1000 steps" });
});

/** Builds a list of `depth` cells by recursion that is not in tail position, and drops it. */
const deep = (depth) => `${LIST}
  main main
  fn build(n: i32) -> List {
    zero: i32 = const 0
    stops: bool = eq n, zero
    branch stops, done, more
  done:
    nil: List = make 0()
    return nil
  more:
    one: i32 = const 1
    fewer: i32 = sub n, one
    rest: List = call build(fewer)
    head: i32 = add n, one
    list: List = make 1(head, rest)
    return list
  }
  fn main() -> i32 {
    depth: i32 = const ${depth}
    list: List = call build(depth)
    variant: i32 = tag list
    return variant
  }`;

test("a million frames fit, and a chain as long is dropped", () => {
  expect(run(compile(deep(1e6)))).toMatchObject({ exitCode: 1, leaks: [], stats: { allocations: 1e6, frees: 1e6 } });
});

test("endless recursion overflows the stack", () => {
  expect(run(compile(deep(-1))).panic).toEqual({ message: "stack overflow" });
});

test("a global starts empty, and is released at exit", () => {
  const outcome = run(
    compile(`${LIST}
      global cache: List
      main main
      fn main() -> i32 {
        old: List = global_get cache
        seven: i32 = const 7
        list: List = make 1(seven, old)
        global_set cache list
        new: List = global_get cache
        head: i32 = field 1.0 new
        return head
      }`),
  );
  expect(outcome).toMatchObject({ exitCode: 7, leaks: [], stats: { allocations: 1, frees: 1 } });
});

const READER = `import read = wasi.read(value u32, bytes [u8], mut_vector [u8], out_u32 i32) -> i32
  main main
  fn main() -> i32 {
    big: u32 = const 4294967295
    source: [u8] = const_array "xy"
    buffer: [u8] = const_array "...."
    one: i32 = const 1
    two: i32 = const 2
    status: i32, filled: [u8], count: i32 = call_import read(big, source, buffer, one, two)
    write stdout filled
    write stdout buffer
    code: i32 = add status, count
    return code
  }`;

test("an import sees numbers and memory as it would from Wasm", () => {
  const imports = (memory) => ({
    wasi: {
      read(big, source, vector, vectorCount, out) {
        const view = new DataView(memory());
        const length = view.getUint32(vector + 4, true);
        new Uint8Array(memory()).copyWithin(view.getUint32(vector, true), source, source + length);
        view.setUint32(out, length, true);
        return big * 100 + vectorCount * 10;
      },
    },
  });
  expect(run(compile(READER), { imports })).toMatchObject({ exitCode: -88, output: ".xy.....", leaks: [] });
});

test("what an import throws passes through, and a missing one is named", () => {
  const read = () => {
    throw new RangeError("from the host");
  };
  expect(() => run(compile(READER), { imports: () => ({ wasi: { read } }) })).toThrow(RangeError);
  expect(() => run(compile(READER))).toThrow("the import wasi.read was not supplied");
});
