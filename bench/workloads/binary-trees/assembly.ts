class Tree {
  constructor(
    readonly left: Tree | null,
    readonly right: Tree | null,
  ) {}
}

function grow(depth: i32): Tree {
  return depth === 0 ? new Tree(null, null) : new Tree(grow(depth - 1), grow(depth - 1));
}

function count(tree: Tree | null): i32 {
  return tree === null ? 0 : 1 + count(tree.left) + count(tree.right);
}

export function run(deepest: i32): f64 {
  let total = count(grow(deepest + 1));
  const lasting = grow(deepest);
  for (let depth = 4; depth <= deepest; depth += 2) {
    for (let i = 0; i < 1 << (deepest - depth + 4); i++) total += count(grow(depth));
  }
  return total + count(lasting);
}
