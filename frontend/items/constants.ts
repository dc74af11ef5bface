import { bodyOf } from "../check/bodies.ts";
import { byComponent } from "../components.ts";
import { isLibrary, report, type ConstDecl, type FunctionDecl } from "../names/declarations.ts";
import { quotedList } from "../wording.ts";

type Named = ConstDecl | FunctionDecl;

function namedBy(decl: Named): Iterable<Named> {
  const isStatic =
    decl.kind === "const" || (decl.syntax.body && decl.owner?.kind !== "trait" && decl.owner?.kind !== "body");
  return isStatic && !isLibrary(decl.module) ? (bodyOf(decl)?.references ?? []) : [];
}

/** The same list for all that name each other, however indirectly. */
const circleOf = byComponent<Named, Named[]>(namedBy, (members) => members);

/** The shortest way from a constant back to itself, through what bodies name. */
function cycleOf(start: ConstDecl): Named[] | undefined {
  const cameFrom = new Map<Named, Named>();
  const queue: Named[] = [start];
  for (const decl of queue) {
    for (const next of namedBy(decl)) {
      if (next === start) {
        const route: Named[] = [];
        for (let step: Named | undefined = decl; step && step !== start; step = cameFrom.get(step)) route.push(step);
        return route.reverse();
      }
      if (cameFrom.has(next) || circleOf(next) !== circleOf(start)) continue;
      cameFrom.set(next, decl);
      queue.push(next);
    }
  }
  return undefined;
}

/** Reports each cycle once. */
export function checkConstantCycles(constants: readonly ConstDecl[]): void {
  const covered = new Set<Named>();
  for (const decl of constants) {
    const route = covered.has(decl) ? undefined : cycleOf(decl);
    if (!route) continue;
    for (const step of route) covered.add(step);
    const way = route.length > 0 ? `, by way of ${quotedList(route.map(({ name }) => name))}` : "";
    report(decl.module, "cyclic-const", decl.syntax.name, `the value of \`${decl.name}\` depends on itself${way}`);
  }
}
