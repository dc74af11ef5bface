/** Algorithms on any directed graph, such as that of calls or of types. None recurses. */

/** The nodes that `roots` reach, themselves included. */
export function reachable<Node>(roots: Iterable<Node>, edges: (node: Node) => Iterable<Node>): Set<Node> {
  const seen = new Set(roots);
  for (const node of seen) for (const next of edges(node)) seen.add(next);
  return seen;
}

/** The strongly connected components that `roots` reach, each after those it points to (Tarjan, 1972). */
export function components<Node>(roots: Iterable<Node>, edges: (node: Node) => Iterable<Node>): Node[][] {
  const found: Node[][] = [];
  const open: Node[] = [];
  /** A node's position in `open`, or `Infinity` once its component is complete. */
  const position = new Map<Node, number>();
  const path = [{ own: -1, lowest: -1, rest: roots[Symbol.iterator]() }];
  while (path.length > 0) {
    const top = path[path.length - 1];
    const { done, value: next } = top.rest.next() as IteratorResult<Node, undefined>;
    if (done) {
      path.pop();
      if (path.length === 0) break;
      const parent = path[path.length - 1];
      parent.lowest = Math.min(parent.lowest, top.lowest);
      if (top.lowest < top.own) continue;
      const component = open.splice(top.own).reverse();
      for (const node of component) position.set(node, Infinity);
      found.push(component);
    } else if (position.has(next)) {
      top.lowest = Math.min(top.lowest, position.get(next)!);
    } else {
      const own = open.push(next) - 1;
      position.set(next, own);
      path.push({ own, lowest: own, rest: edges(next)[Symbol.iterator]() });
    }
  }
  return found;
}

/** Adds to the list that a map keeps for a key. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [item]);
  else list.push(item);
}
