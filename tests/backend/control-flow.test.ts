import { expect, test } from "@jest/globals";
import { emitModule } from "../../backend-wasm/index.ts";
import { chooser } from "../runtime/support.ts";
import { counted, expectAgreement, lines } from "./support.ts";

const BUILDS = [{ mode: "dev" }, { mode: "release" }];

/** Logs `f` of each input. */
function program(f, inputs) {
  const calls = inputs.map(
    (input, i) => `a${i}: i32 = const ${input}\n r${i}: i32 = call f(a${i})\n call_import log(r${i})`,
  );
  return `import log = env.log(value i32)
    main main
    fn f(n: i32) -> i32 {\n${f}\n}
    fn main() -> i32 {\n${calls.join("\n")}\n zero: i32 = const 0\n return zero\n}`;
}

function deepestNesting(text) {
  const { wat } = emitModule(counted(text), { mode: "dev", text: true });
  return wat.split("\n").reduce((most, line) => Math.max(most, line.search(/\S/)), 0);
}

/** Each node stirs a hash, which picks its successor. Back edges lead to dominators, so the graph is reducible. */
function randomGraph(seed, size, reach) {
  const { below, pick } = chooser(seed);
  const dominators = Array.from({ length: size + 1 }, (_, node) => (node === 0 ? [] : undefined));
  const nodes = lines(size, (node) => {
    const forward = Array.from({ length: pick([1, 2, 2, 3, 6]) }, () => Math.min(size, node + 1 + below(reach)));
    if (dominators[node + 1] === undefined) forward.push(node + 1);
    const own = [...dominators[node], node];
    for (const target of forward) dominators[target] = dominators[target]?.filter((each) => own.includes(each)) ?? own;
    const targets = below(4) === 0 ? [...forward, pick(own.slice(-3))] : forward;
    const spread = pick([1, 1, 1000]);
    const cases = targets.map((_, i) => `${(i - 1) * spread}: e${node}_${i}`);
    return `n${node}(h${node}: u32, other${node}: u32):
      m${node}: u32 = mul h${node}, factor
      s${node}: u32 = add m${node}, other${node}
      t${node}: u32 = shr s${node}, shift
      k${node}: u32 = const ${targets.length + 1}
      c${node}: u32 = rem t${node}, k${node}
      i${node}: i32 = convert c${node}
      j${node}: i32 = sub i${node}, one
      w${node}: i32 = const ${spread}
      x${node}: i32 = mul j${node}, w${node}
      switch x${node}, [${cases}], e${node}_0
      ${lines(targets.length, (i) => `e${node}_${i}:\n jump n${targets[i]}(s${node}, h${node})`)}`;
  });
  return `factor: u32 = const 2654435761
    shift: u32 = const 13
    one: i32 = const 1
    start: u32 = convert n
    jump n0(start, factor)
    ${nodes}
    n${size}(hash: u32, unused: u32):
    result: i32 = convert hash
    return result`;
}

test.each([...Array.from({ length: 20 }, (_, seed) => [seed, 30, 2 + (seed % 8)]), [20, 900, 4], [21, 900, 500]])(
  "random graph %i, of %i nodes and edges up to %i long",
  (seed, size, reach) => {
    expectAgreement(program(randomGraph(seed, size, reach), [1, 2, 3, 4, 5, 6, 7, 8]), { builds: BUILDS });
  },
);

const test3 = (i) => `k${i}: i32 = const ${i}\n p${i}: bool = ge n, k${i}\n q${i}: bool = ne n, k${i}`;

const CHAINS = {
  "early returns": `${lines(2000, (i) => `${test3(i)}\n branch q${i}, go${i}, out${i}\n out${i}:\n return k${i}\n go${i}:`)}\n return n`,
  "checks of two conditions": `${lines(
    2000,
    (i) =>
      `${test3(i)}\n branch p${i}, and${i}, out${i}\n and${i}:\n branch q${i}, go${i}, out${i}\n out${i}:\n return k${i}\n go${i}:`,
  )}\n return n`,
  "else-if with two conditions": `${lines(
    1000,
    (i) =>
      `${test3(i)}\n branch p${i}, and${i}, else${i}\n and${i}:\n branch q${i}, else${i}, then${i}\n then${i}:\n jump end(k${i})\n else${i}:`,
  )}\n jump end(n)\n end(r: i32):\n return r`,
  diamonds: `jump m0(n)\n${lines(
    2000,
    (i) =>
      `m${i}(s${i}: i32):\n ${test3(i)}\n branch p${i}, a${i}, b${i}\n a${i}:\n t${i}: i32 = add s${i}, k${i}\n jump m${i + 1}(t${i})\n b${i}:\n jump m${i + 1}(s${i})`,
  )}\n m2000(r: i32):\n return r`,
  "exits from a loop": `jump head(n)\n head(m: i32):\n${lines(
    2000,
    (i) =>
      `k${i}: i32 = const ${i}\n q${i}: bool = ne m, k${i}\n branch q${i}, go${i}, out${i}\n out${i}:\n return k${i}\n go${i}:`,
  )}\n half: i32 = shr m, k1\n next: i32 = and half, k1023\n jump head(next)`,
};

test.each(Object.keys(CHAINS))("a long chain of %s comes out flat", (name) => {
  const text = program(CHAINS[name], [-1, 0, 17, 999, 1999, 5000]);
  expectAgreement(text, { builds: BUILDS });
  expect(deepestNesting(text)).toBeLessThan(40);
});

test.each([
  ["dense", (i) => `${i * 3}: arm${i}`],
  ["sparse", (i) => `${i * 999_983 - 1e9}: arm${i}`],
  ["shared", (i) => `${i}: arm${i}, ${i + 2000}: arm${i}`],
])("a %s switch of 2,000 arms nests only so deep", (_, entry) => {
  const f = `switch n, [${lines(2000, entry, ", ")}], other
    ${lines(2000, (i) => `arm${i}:\n k${i}: i32 = const ${i + 7}\n jump end(k${i})`)}
    other:\n jump end(n)\n end(r: i32):\n return r`;
  const text = program(f, [-1e9, -1, 0, 1, 765, 768, 771, 1999, 3999, 5997, 1999 * 999_983 - 1e9]);
  expectAgreement(text, { builds: BUILDS });
  expect(deepestNesting(text)).toBeLessThan(350);
});

test("a body of 5,000 checked statements builds", () => {
  const statement = (i) => `i${i}: i32 = const ${i}
    l${i}: i32 = array_len xs${i}
    s${i}: i32 = site "big.sor":${i + 1}:5
    check_index i${i}, l${i}, s${i}
    x${i}: i32 = array_get xs${i}, i${i}
    y${i}: i32 = add x${i}, n
    xs${i + 1}: [i32] = array_push xs${i}, y${i}`;
  const f = `xs0: [i32] = array_new n\n${lines(5000, statement)}\n return y4999`;
  expect(expectAgreement(program(f, [2]), { builds: BUILDS }).log).toEqual(["10002"]);
});

test("a loop's parameters move all at once", () => {
  const f = `zero: i32 = const 0
    one: i32 = const 1
    ten: i32 = const 10
    jump head(zero, one, ten, n)
    head(a: i32, b: i32, c: i32, left: i32):
    more: bool = gt left, zero
    branch more, body, done
    body:
    fewer: i32 = sub left, one
    jump head(b, c, a, fewer)
    done:
    return a`;
  expect(expectAgreement(program(f, [0, 1, 2, 3, 4])).log).toEqual(["0", "1", "10", "0", "1"]);
});
