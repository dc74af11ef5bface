class Tree {
  constructor(
    readonly isRed: bool,
    readonly left: Tree | null,
    readonly key: i32,
    readonly value: i32,
    readonly right: Tree | null,
  ) {}
}

function black(left: Tree | null, entry: Tree, right: Tree | null): Tree {
  return new Tree(false, left, entry.key, entry.value, right);
}

function red(left: Tree | null, entry: Tree, right: Tree | null): Tree {
  return new Tree(true, left, entry.key, entry.value, right);
}

function balanceLeft(left: Tree, top: Tree): Tree {
  if (left.isRed) {
    const outer = left.left;
    const inner = left.right;
    if (outer && outer.isRed) return red(black(outer.left, outer, outer.right), left, black(inner, top, top.right));
    if (inner && inner.isRed) return red(black(outer, left, inner.left), inner, black(inner.right, top, top.right));
  }
  return black(left, top, top.right);
}

function balanceRight(top: Tree, right: Tree): Tree {
  if (right.isRed) {
    const inner = right.left;
    const outer = right.right;
    if (inner && inner.isRed) return red(black(top.left, top, inner.left), inner, black(inner.right, right, outer));
    if (outer && outer.isRed) return red(black(top.left, top, inner), right, black(outer.left, outer, outer.right));
  }
  return black(top.left, top, right);
}

function add(tree: Tree | null, key: i32, value: i32): Tree {
  if (tree === null) return new Tree(true, null, key, value, null);
  if (key === tree.key) return new Tree(tree.isRed, tree.left, key, value, tree.right);
  if (key < tree.key) {
    const left = add(tree.left, key, value);
    return tree.isRed ? red(left, tree, tree.right) : balanceLeft(left, tree);
  }
  const right = add(tree.right, key, value);
  return tree.isRed ? red(tree.left, tree, right) : balanceRight(tree, right);
}

function insert(tree: Tree | null, key: i32, value: i32): Tree {
  const root = add(tree, key, value);
  return black(root.left, root, root.right);
}

function digest(tree: Tree | null, start: i32): i32 {
  return tree === null ? start : digest(tree.right, digest(tree.left, start) * 31 + tree.key + tree.value);
}

export function run(count: i32, rounds: i32): f64 {
  let random = 1;
  let checksum = 0;
  for (let round = 0; round < rounds; round++) {
    let tree: Tree | null = null;
    for (let i = 0; i < count; i++) {
      random = random * 1664525 + 1013904223;
      tree = insert(tree, random >>> 12, i);
    }
    checksum = digest(tree, checksum);
  }
  return checksum;
}
