/**
 * Seeded programs that loop over arrays, for the passes that remove checks, tests of uniqueness and whole iterations.
 * Lengths, bounds and offsets come from `pick()`, so one program is run with many inputs: most are in range, and the rest
 * are off by one or near where `i32` wraps. All that it computes goes to `note`.
 */
import { chooser } from "../runtime/support.ts";

const INTEGERS = ["u8", "u8", "i8", "u16", "i16", "i32", "i32", "i32", "u32", "i64", "u64"];
const TYPES = [...INTEGERS, "f32", "f64", "bool"];
const ARRAYS = ["a", "b", "c", "held.items"];
const [MIN, MAX] = [-(2 ** 31), 2 ** 31 - 1];

const SUPPORT = `extern fn pick() -> i32
extern fn note(value: f64)
record Held<T>(items: [T], count: i32)
fn keep<T>(items: [T], times: i32) -> [T] { if times > 0 { keep(items, times - 1).slice(0, 0) } else { items } }
fn peek<T>(items: [T], times: i32) -> i32 { if times > 0 { peek(items, times - 1) + 1 } else { items.len() } }
fn turn<T>(mut items: [T]) { for i in 0..items.len() / 2 { items.swap(i, items.len() - 1 - i) } }`;

const DUMPS = [...new Set(TYPES)].map(
  (type) => `fn dump_${type}(items: [${type}]) {
  let mut hash = items.len() as u64
  for item in items { hash = hash * 31 + item${type[0] === "f" ? ".to_bits()" : ""} as u64 }
  note((hash ^ hash >> 32) as u32 as f64)
}`,
);

export function randomLoops(seed: number) {
  const { below, pick } = chooser(seed);
  const sometimes = (percent) => below(100) < percent;
  const common = pick(TYPES);
  const typeOf = Object.fromEntries([...ARRAYS, "grid"].map((name) => [name, sometimes(60) ? common : pick(TYPES)]));
  const totals = { s: pick(INTEGERS), t: pick(INTEGERS) };
  const gridShare = pick([0, 10, 70]);
  let counters = [];
  let isPlain = false;

  function cast(text, from, to) {
    if (from === to) return text;
    if (to === "bool") return `(${text} > (3 as ${from}))`;
    return from === "bool" ? `(${text} as u8 as ${to})` : `(${text} as ${to})`;
  }

  function index() {
    const i = counters.at(-1);
    const outer = counters.at(-2) ?? "k";
    if (isPlain || sometimes(50)) return pick([i, i, i, i, i, `${i} + k`]);
    return pick([
      ...[`${i} + 1`, `${i} - 1`, `${i} + 2`, `${i} + k`, `${i} - lo`, `hi - ${i}`, `hi - 1 - ${i}`, `2 * ${i}`],
      ...[`${i} * step`, `${outer} * 4 + ${i}`, `(${i} << 1) - k`, `${i} / 2`, `${i} % 7`, `${i} & 31`, `${i} >> 1`],
      ...[`${i} % a.len()`, `${i} & (b.len() - 1)`, `c.len() - 1 - ${i}`, `${i} * 1073741824`, outer, "k", "0", "j"],
    ]);
  }

  function element() {
    if (sometimes(gridShare))
      return [`grid[${pick(["k", "k", "1", "k + 1", counters.at(-2) ?? "0"])}][${index()}]`, typeOf.grid];
    const name = pick(ARRAYS);
    return [`${name}[${index()}]`, typeOf[name]];
  }

  function condition(depth) {
    const type = pick([common, common, pick(TYPES)]);
    const relation = type === "bool" ? pick(["==", "!="]) : pick(["<", "<=", ">", ">=", "==", "!="]);
    if (!isPlain && sometimes(30))
      return `${index()} ${pick(["<", "<=", ">", ">="])} ${pick(["a.len()", "hi", "0", "k"])}`;
    return `${value(type, depth)} ${relation} ${value(type, 0)}`;
  }

  function value(type, depth) {
    const operand = () => value(type, depth - 1);
    if (depth <= 0) {
      if (sometimes(65)) return cast(...element(), type);
      return cast(pick([counters.at(-1), "k", `(${pick([0, 1, 3, 100, 255, -1, -128, 40000])})`]), "i32", type);
    }
    if (sometimes(25)) {
      const other = pick(["i32", "i32", "u32", pick(TYPES)]);
      return cast(value(other, depth - 1 + below(2)), other, type);
    }
    if (sometimes(12))
      return `(if ${condition(depth - 1)} { ${cast("k", "i32", type)} } else { ${cast("7", "i32", type)} })`;
    if (type === "bool") return pick([() => `(!${operand()})`, () => `(${condition(depth - 1)})`])();
    if (type[0] === "f")
      return sometimes(80) ? `(${operand()} ${pick([..."+-*/"])} ${operand()})` : `${operand()}.abs().sqrt()`;
    return pick([
      () => `(${operand()} ${pick([..."++-*&|^"])} ${operand()})`,
      () => `(${operand()} ${pick([..."++-*"])} ${operand()})`,
      () => `(${operand()} ${pick(["<<", ">>", ">>"])} ${pick([1, 3, 7, 9, 17, 33])})`,
      () => `(${operand()} ${pick([..."//%"])} ${pick([2, 3, 4, 9, 10, 127])})`,
      () => `${pick(["min", "max"])}(${operand()}, ${operand()})`,
      () => `(!${operand()})`,
    ])();
  }

  function update() {
    const [place, type] = element();
    return `${place} ${type === "bool" || sometimes(60) ? "=" : pick(["+=", "-=", "*="])} ${value(type, below(4))}`;
  }

  function reduction() {
    const total = pick(["s", "t"]);
    const operand = value(totals[total], below(3));
    return pick([
      `${total} ${pick([..."+++-^|&*"])}= ${operand}`,
      `${total} = ${pick(["min", "max"])}(${total}, ${operand})`,
      `if ${condition(1)} { ${total} += 1 }`,
    ]);
  }

  function sharing() {
    return pick([
      "spare = a",
      "a = spare",
      "swap(mut a, mut spare)",
      "spare = keep(a, k)",
      "j += peek(a, 1) & 1",
      "turn(mut a)",
      "saved.push(a)",
      "saved = [a, spare]",
      "other = held",
      "held = Held(held.items, j)",
      "grid[0] = grid[1]",
      "row = grid[1]",
      "a.pop()",
      "later = () => a.len() + k",
    ]);
  }

  function statement() {
    const push = () => `out.push(${value(common, below(3))})`;
    if (isPlain || sometimes(55)) return pick([update, update, update, reduction, reduction, push])();
    return pick([
      () => `if ${condition(1)} { ${statement()} }`,
      () => `if ${condition(1)} { ${statement()} } else { ${statement()} }`,
      () => `if ${condition(0)} { ${pick(["break", "break", 'panic("stop")'])} }`,
      () => `a.swap(${index()}, ${index()})`,
      () => `j += ${pick(["1", "2", "-1", "step"])}`,
      () => `note(${counters.at(-1)} as f64)`,
      () => (counters.length < 2 ? loop() : update()),
      () => (counters.length < 2 ? loop() : update()),
      sharing,
    ])();
  }

  function loop() {
    const i = `i${counters.length}`;
    const from = pick(["lo", "lo", "0", "1", counters.at(-1) ?? "0"]);
    const to = pick(["hi", "hi", "hi", "a.len()", "b.len() - 1", "33"]);
    const by = pick(["1", "1", "2", "3", "step"]);
    const [outer, wasPlain] = [counters, isPlain];
    counters = [...outer, i];
    isPlain = sometimes(40);
    const body = Array.from({ length: 1 + below(isPlain ? 2 : 3) }, statement).join("\n");
    [counters, isPlain] = [outer, wasPlain];
    const repeat = (start, test, next) =>
      `{\nlet mut ${i} = ${start}\nlet mut end = ${to}\nwhile ${test} {\n${body}\n${next}\n}\n}`;
    if (sometimes(45)) return `for ${i} in ${from}..${to} {\n${body}\n}`;
    return pick([
      `for ${i} in ${from}..=${to} {\n${body}\n}`,
      `for ${i} in (${from}..${to})${pick([`.step(${by})`, ".reversed()", `.step(${by}).reversed()`])} {\n${body}\n}`,
      repeat(from, `${i} ${pick(["<", "<", "<=", "!="])} end`, `${i} += ${by}`),
      repeat(`${to} - 1`, `${i} ${pick([">", ">=", "!="])} ${from}`, `${i} -= ${by}`),
      repeat(from, `${i} ${pick(["<", "<="])} end`, `${i} += ${by}\nend -= ${pick([1, 2])}`),
    ]);
  }

  const filled = (type, salt) =>
    `Array.from_fn(pick(), i => ${cast(`((i * ${salt} ^ i * i << 9) - 700)`, "i32", type)})`;
  const dump = (items, type) => `dump_${type}(${items})`;
  const like = (name, source, salt) =>
    typeOf[name] === typeOf[source] && sometimes(25) ? source : filled(typeOf[name], salt);
  const work = Array.from({ length: 2 + below(3) }, () => (sometimes(20) ? sharing() : loop()));

  return `${SUPPORT}
${DUMPS.join("\n")}
fn main() {
let (lo, hi, k, step) = (pick(), pick(), pick(), pick())
let mut a = ${filled(typeOf.a, 37)}
let mut b = ${like("b", "a", 101)}
let mut c = ${like("c", "b", 7)}
let mut held = Held(${like("held.items", "a", 53)}, 0)
let mut row = ${filled(typeOf.grid, 11)}
let mut grid = ${sometimes(30) ? "Array.filled(4, row)" : "Array.from_fn(4, _ => row.reversed())"}
let mut spare = ${sometimes(25) ? "a" : "a.map(x => x)"}
let mut other = Held(held.items.take(1), 0)
let mut saved: [[${typeOf.a}]] = []
let mut out: [${common}] = []
let mut later = () => 0
let (mut s, mut t, mut j) = (5 as ${totals.s}, 90 as ${totals.t}, 0)
${work.join("\n")}
for number in [s as f64, t as f64, j as f64, later() as f64] { note(number) }
${ARRAYS.map((name) => dump(name, typeOf[name])).join("\n")}
${dump("spare", typeOf.a)}
${dump("other.items", typeOf["held.items"])}
${dump("out", common)}
for each in saved { ${dump("each", typeOf.a)} }
grid.push(row)
for each in grid { ${dump("each", typeOf.grid)} }
}`;
}

/** What `pick` gives: `lo`, `hi`, `k` and `step`, then lengths. */
export function randomInputs(seed: number) {
  const { below, pick } = chooser(seed);
  const length = pick([1, 4, 33, 34, 40, 40, 48, 70]);
  const usual = [
    pick([0, 1, 1, 2]),
    length - pick([0, 1, 1, 2, 3, length >> 1]),
    pick([0, 0, 1, 2]),
    pick([1, 1, 2, 3]),
  ];
  const inputs = [...usual, ...new Array(6).fill(pick([length, length, length + 3, 2 * length + 9]))];
  const edges = [-1, 0, 1, length - 1, length, length + 1, MIN, MIN + 1, MAX - 1, MAX, 2 ** 30];
  if (below(2) === 0) inputs[below(4)] = pick(edges);
  if (below(4) === 0) inputs[4 + below(6)] = pick([0, 1, length - 1]);
  if (below(10) === 0)
    inputs.splice(
      0,
      3,
      ...pick([
        [MAX - 20, MAX, 20 - MAX],
        [MIN, MIN + 20, MIN],
      ]),
    );
  return inputs;
}
