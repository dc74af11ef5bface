/**
 * Long random runs of operations on each collection, beside a JavaScript model. A run also saves the collection, goes
 * back to saved ones, and shows them all at its end, so a change that reached another copy would be seen.
 */
import { test } from "@jest/globals";
import { expectAnswers, many, seeded } from "../support/differential.ts";

const quoted = (value) => JSON.stringify(value);
const option = (value, show = quoted) => (value === undefined ? "None" : `Some(${show(value)})`);
const array = (items, show = quoted) => `[${items.map((item) => show(item)).join(", ")}]`;
const pair = ([key, value]) => `(${quoted(key)}, ${quoted(value)})`;
const byKey = (map) => [...map].sort(([a], [b]) => a - b);

function removed(map, key) {
  const value = map.get(key);
  map.delete(key);
  return option(value);
}

// An operation is [Sorrel code, its model]. Both have the collection `c`, a number `n` and a text `s`.
// The code gives a value to show, and the model gives that text, or nothing for `()`.
const indexed = [
  ["c.get(n - 1)", (c, n) => option(c[n - 1])],
  ["(c.first(), c.last(), c.len())", (c) => `(${option(c[0])}, ${option(c.at(-1))}, ${c.length})`],
  ["if n < c.len() { c[n] = s }", (c, n, s) => void (n < c.length && (c[n] = s))],
  ["if n < c.len() { c[n] += s }", (c, n, s) => void (n < c.length && (c[n] += s))],
];
const push = ["c.push(s)", (c, _, s) => void c.push(s)];
const pop = ["c.pop()", (c) => option(c.pop())];
const updated = ["if n < c.len() { c = c.updated(n, s) }", indexed[2][1]];
const keyed = {
  empty: () => new Map(),
  grow: [
    ["c[n] = s", (c, n, s) => void c.set(n, s)],
    ["c = c.updated(n, s)", (c, n, s) => void c.set(n, s)],
    ['c.update(n, "-", _ + s)', (c, n, s) => void c.set(n, (c.get(n) ?? "-") + s)],
  ],
  other: [
    ["c.get(n)", (c, n) => option(c.get(n))],
    ["c.len()", (c) => `${c.size}`],
    ["if c.contains(n) { c[n] += s }", (c, n, s) => void (c.has(n) && c.set(n, c.get(n) + s))],
  ],
};
const remove = ["c.remove(n)", removed];

const COLLECTIONS = {
  "[str]": {
    start: "[]",
    grow: [
      push,
      ["c.insert(n % (c.len() + 1), s)", (c, n, s) => void c.splice(n % (c.length + 1), 0, s)],
      ["c.extend(c.take(n % 3))", (c, n) => void c.push(...c.slice(0, n % 3))],
    ],
    shrink: [pop, ["if n < c.len() { Some(c.remove(n)) } else { None }", (c, n) => option(c.splice(n, 1)[0])]],
    other: [
      ...indexed,
      updated,
      ["c.reverse()", (c) => void c.reverse()],
      ["c.sort()", (c) => void c.sort()],
      ["c.sort_by(_[0])", (c) => void c.sort((a, b) => a[0] - b[0])],
      ["if n < c.len() { c.swap(0, n) }", (c, n) => void (n < c.length && ([c[0], c[n]] = [c[n], c[0]]))],
    ],
  },
  "Vector<str>": {
    start: "Vector.of()",
    grow: [push, ["c ++= Vector.from(Array.filled(n % 40, s))", (c, n, s) => void c.push(...Array(n % 40).fill(s))]],
    shrink: [pop, ["for _ in 0..n % 40 { c.pop() }", (c, n) => void (c.length = Math.max(c.length - (n % 40), 0))]],
    other: [...indexed, updated],
  },
  "Deque<str>": {
    start: "Deque.of()",
    grow: [
      ["c.push_back(s)", push[1]],
      ["c.push_front(s)", (c, _, s) => void c.unshift(s)],
    ],
    shrink: [
      ["c.pop_back()", pop[1]],
      ["c.pop_front()", (c) => option(c.shift())],
    ],
    other: indexed,
  },
  "Heap<str>": {
    start: "Heap.of()",
    items: (c) => array(c.sort()),
    grow: [push],
    shrink: [["c.pop()", (c) => option(c.sort().shift())]],
    other: [
      ["(c.peek(), c.len())", (c) => `(${option(c.sort()[0])}, ${c.length})`],
      ["if n % 20 == 0 { c = Heap.from(c.to_array().reversed()) }", () => undefined],
    ],
  },
  "[i32: str]": {
    ...keyed,
    start: "[:]",
    items: (c) => array([...c], pair),
    shrink: [remove, ["c.remove(c.keys().next().unwrap_or(0))", (c) => removed(c, c.keys().next().value)]],
  },
  "TreeMap<i32, str>": {
    ...keyed,
    start: "TreeMap.of()",
    items: (c) => array(byKey(c), pair),
    shrink: [
      remove,
      ["c.remove(c.first().map(_.0).unwrap_or(0))", (c) => removed(c, Math.min(...c.keys()))],
      ["c.remove(c.last().map(_.0).unwrap_or(0))", (c) => removed(c, Math.max(...c.keys()))],
    ],
    other: [
      ...keyed.other,
      [
        "c.iter_from(n).take(3).to_array()",
        (c, n) =>
          array(
            byKey(c)
              .filter(([key]) => key >= n)
              .slice(0, 3),
            pair,
          ),
      ],
    ],
  },
  "Set<i32>": {
    start: "Set.of()",
    empty: () => new Set(),
    grow: [
      ["c.add(n)", (c, n) => `${c.size < c.add(n).size}`],
      ["c |= Set.of(n, n / 2)", (c, n) => void c.add(n).add(n >> 1)],
    ],
    shrink: [
      ["c.remove(n)", (c, n) => `${c.delete(n)}`],
      ["c -= (n..n + 9).to_set()", (c, n) => c.forEach((item) => item >= n && item < n + 9 && c.delete(item))],
    ],
    other: [
      ["(c.contains(n), c.len())", (c, n) => `(${c.has(n)}, ${c.size})`],
      ["(c & (n..n + 9).to_set()).to_array()", (c, n) => array([...c].filter((item) => item >= n && item < n + 9))],
    ],
  },
};

const [SAVE, RESTORE] = [-1, -2];

function sourceOf(type, start, operations) {
  return `import * from "std/collections"
fn answer(input: str) -> str {
  let numbers = input.words().map(_.parse<i32>().unwrap())
  let mut c: ${type} = ${start}
  let mut saved = [c]
  let mut log: [str] = []
  for at in (0..numbers.len()).step(2) {
    let (n, s) = (numbers[at + 1], f"{at * 7 % 1000}")
    match numbers[at] {
      ${operations.map(([code], index) => `${index} => log.push({ ${code} }.show())`).join("\n")}
      ${SAVE} => saved.push(c)
      _ => c = saved[n % saved.len()]
    }
  }
  [...log, ...[...saved, c].map(_.to_array().show())].join(" ")
}`;
}

test.each(Object.entries(COLLECTIONS))("%s agrees with its model", async (type, collection) => {
  const { start, grow, shrink, other, empty = () => [], items = (c) => array([...c]) } = collection;
  const operations = [...grow, ...shrink, ...other];
  const random = seeded(type.length);
  const cases = many(3, (_, run) => {
    const [input, log, saved] = [[], [], [empty()]];
    const limit = [4, 60, 500][run % 3];
    let model = empty();
    for (let step = 0; step < 4000; step++) {
      const [n, chance] = [random.int(0, limit), random.int(0, 999)];
      // Phases of growing and of shrinking take the collection through its resizing in both directions.
      const [usual, rare] = step % 2000 < 1000 ? [grow, shrink] : [shrink, grow];
      const operation = random.pick(chance < 600 ? usual : chance < 700 ? rare : other);
      const code = chance === 999 ? RESTORE : chance > 992 ? SAVE : operations.indexOf(operation);
      if (code === SAVE) saved.push(structuredClone(model));
      else if (code === RESTORE) model = structuredClone(saved[n % saved.length]);
      else log.push(operation[1](model, n, `${(step * 14) % 1000}`) ?? "()");
      input.push(code, n);
    }
    return [input.join(" "), [...log, ...[...saved, model].map(items)].join(" ")];
  });
  await expectAnswers(sourceOf(type, start, operations), cases);
});
