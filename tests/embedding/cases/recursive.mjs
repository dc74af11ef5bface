import assert from "node:assert/strict";
import { afterEach, test } from "node:test";
import { liveObjects, load } from "../harness.mjs";

const m = await load();
const leaf = { tag: "Leaf" };
const node = (left, value, right) => ({ tag: "Node", left, value, right });
const DEPTH = 100_000;
afterEach(() => assert.equal(liveObjects(m), 0));

function nest(depth, innermost, wrap) {
  let value = innermost;
  for (let i = 0; i < depth; i++) value = wrap(value, i);
  return value;
}

test("a tree keeps its shape, and may hold one object twice", () => {
  const twig = node(leaf, 1, leaf);
  const tree = node(twig, 2, node(twig, 3, leaf));
  assert.deepEqual(m.same_tree(tree), tree);
  assert.equal(
    m.shown(node(twig, 2, leaf)),
    "Node(left = Node(left = Leaf, value = 1, right = Leaf), value = 2, right = Leaf)",
  );
});

test("types may hold each other, and other recursive types", () => {
  const file = { tag: "File", size: 2n ** 63n, notes: node(leaf, "note", leaf) };
  const folder = { name: "a", entries: [file, { tag: "Inner", values: [{ name: "b", entries: [file] }] }, file] };
  assert.deepEqual(m.same_folders([folder, folder], "end"), [[folder, folder], "end"]);
  const json = { tag: "Object", values: [new Map([["a", { tag: "Array", values: [[{ tag: "Null" }]] }]])] };
  assert.deepEqual(m.same_json(json), json);
  assert.equal(m.json_text(json), '{"a":[null]}');
});

test("depth needs no stack", () => {
  let tree = m.same_tree(nest(DEPTH, leaf, (inner, i) => (i % 2 ? node(inner, i, leaf) : node(leaf, i, inner))));
  for (let i = DEPTH - 1; i >= 0; tree = i-- % 2 ? tree.left : tree.right) assert.equal(tree.value, i);
  assert.deepEqual(tree, leaf);
  let length = 0;
  for (let chain = m.same_chain(nest(DEPTH, undefined, (next) => ({ next }))); chain; chain = chain.next) length++;
  assert.equal(length, DEPTH);
});

test("a cycle is an error that says where it closes", () => {
  const ring = node(leaf, 1, leaf);
  ring.left = ring.right = node(ring, 2, ring);
  const message = "same_tree: tree.right.right.right is cyclic: it is an object that it lies inside";
  assert.throws(() => m.same_tree(node(leaf, 0, ring)), new TypeError(message));
  const last = {};
  last.next = nest(DEPTH, last, (next) => ({ next }));
  assert.throws(() => m.same_chain(last), /is cyclic/);
  const folder = { name: "a", entries: [] };
  folder.entries.push({ tag: "Inner", values: [folder] });
  assert.throws(() => m.same_folders([folder], ""), /folders\[0\]\.entries\[0\]\.values\[0\] is cyclic/);
});

test("the path to a deep fault is shortened", () => {
  const chain = nest(1000, 5, (next) => ({ next }));
  assert.throws(() => m.same_chain(chain), {
    message: /^same_chain: chain(\.next){19}…\(961 steps\)…(\.next){20} must be an object/,
  });
});
