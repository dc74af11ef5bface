/**
 * Works out a fact about all that a node reaches, on demand and once for each strongly connected component (Tarjan,
 * 1972), so that asking about every node takes linear time in all.
 *
 * `summarise` is given a component's members, and the summaries of the other components that they point to.
 */
export function byComponent<Node extends object, Summary>(
  edges: (node: Node) => Iterable<Node>,
  summarise: (members: Node[], below: Set<Summary>) => Summary,
): (node: Node) => Summary {
  const summaries = new WeakMap<Node, Summary>();

  function complete(members: Node[]): void {
    const below = new Set<Summary>();
    for (const member of members)
      for (const next of edges(member)) if (summaries.has(next)) below.add(summaries.get(next) as Summary);
    const summary = summarise(members, below);
    for (const member of members) summaries.set(member, summary);
  }

  function explore(start: Node): void {
    const open: Node[] = [];
    const positions = new Map<Node, number>();
    const path: { readonly own: number; lowest: number; readonly rest: Iterator<Node> }[] = [];
    const enter = (node: Node): void => {
      const own = open.push(node) - 1;
      positions.set(node, own);
      path.push({ own, lowest: own, rest: edges(node)[Symbol.iterator]() });
    };
    for (enter(start); path.length > 0;) {
      const top = path[path.length - 1];
      const step = top.rest.next();
      if (step.done) {
        path.pop();
        if (top.lowest === top.own) complete(open.splice(top.own));
        else path[path.length - 1].lowest = Math.min(path[path.length - 1].lowest, top.lowest);
      } else if (!summaries.has(step.value)) {
        const position = positions.get(step.value);
        if (position === undefined) enter(step.value);
        else top.lowest = Math.min(top.lowest, position);
      }
    }
  }

  return (node) => {
    if (!summaries.has(node)) explore(node);
    return summaries.get(node) as Summary;
  };
}
