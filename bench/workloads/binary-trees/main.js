function grow(depth) {
  return depth === 0 ? { left: null, right: null } : { left: grow(depth - 1), right: grow(depth - 1) };
}

function count(tree) {
  return tree === null ? 0 : 1 + count(tree.left) + count(tree.right);
}

export function run(deepest) {
  let total = count(grow(deepest + 1));
  const lasting = grow(deepest);
  for (let depth = 4; depth <= deepest; depth += 2) {
    for (let i = 0; i < 1 << (deepest - depth + 4); i++) total += count(grow(depth));
  }
  return total + count(lasting);
}
