class Tree {
  constructor(isRed, left, key, value, right) {
    this.isRed = isRed;
    this.left = left;
    this.key = key;
    this.value = value;
    this.right = right;
  }
}

function black(left, entry, right) {
  return new Tree(false, left, entry.key, entry.value, right);
}

function red(left, entry, right) {
  return new Tree(true, left, entry.key, entry.value, right);
}

function balanceLeft(left, top) {
  if (left.isRed) {
    const outer = left.left;
    const inner = left.right;
    if (outer && outer.isRed) return red(black(outer.left, outer, outer.right), left, black(inner, top, top.right));
    if (inner && inner.isRed) return red(black(outer, left, inner.left), inner, black(inner.right, top, top.right));
  }
  return black(left, top, top.right);
}

function balanceRight(top, right) {
  if (right.isRed) {
    const inner = right.left;
    const outer = right.right;
    if (inner && inner.isRed) return red(black(top.left, top, inner.left), inner, black(inner.right, right, outer));
    if (outer && outer.isRed) return red(black(top.left, top, inner), right, black(outer.left, outer, outer.right));
  }
  return black(top.left, top, right);
}

function add(tree, key, value) {
  if (tree === null) return new Tree(true, null, key, value, null);
  if (key === tree.key) return new Tree(tree.isRed, tree.left, key, value, tree.right);
  if (key < tree.key) {
    const left = add(tree.left, key, value);
    return tree.isRed ? red(left, tree, tree.right) : balanceLeft(left, tree);
  }
  const right = add(tree.right, key, value);
  return tree.isRed ? red(tree.left, tree, right) : balanceRight(tree, right);
}

function insert(tree, key, value) {
  const root = add(tree, key, value);
  return black(root.left, root, root.right);
}

function digest(tree, start) {
  return tree === null
    ? start
    : digest(tree.right, (Math.imul(digest(tree.left, start), 31) + tree.key + tree.value) | 0);
}

export function run(count, rounds) {
  let random = 1;
  let checksum = 0;
  for (let round = 0; round < rounds; round++) {
    let tree = null;
    for (let i = 0; i < count; i++) {
      random = (Math.imul(random, 1664525) + 1013904223) | 0;
      tree = insert(tree, random >>> 12, i);
    }
    checksum = digest(tree, checksum);
  }
  return checksum;
}
