/** An example of a value that no arm matches. */
import { CONS } from "../names/declare.ts";
import { showType } from "../types/show.ts";
import { caseCount, caseOf } from "../types/signatures.ts";
import { BOOL, CHAR, isNever, resolve } from "../types/type.ts";
import { successorsOf, type Decision, type Interval, type Path } from "./decision.ts";

type Route = readonly (readonly [Path, Interval])[];

/** The case as a pattern, or nothing if the decision covers every value. */
export function missingCase(decision: Decision, root: Path): string | undefined {
  const type = resolve(root.type);
  if (isNever(type) || (type.kind === "nominal" && type.decl.syntax.kind === "enum" && caseCount(type) === 0))
    return undefined;
  const routes = new Map<Decision, Route>([[decision, []]]);
  for (const [node, route] of routes) {
    if (node.kind === "fail") return describe(root, new Map(route));
    const steps = node.kind === "switch" ? node.branches : successorsOf(node).map((next) => ({ next }));
    for (const step of steps) {
      if (!routes.has(step.next))
        routes.set(
          step.next,
          node.kind === "switch" && "low" in step ? [...route, [node.path, step as Interval]] : route,
        );
    }
  }
  return undefined;
}

function describe(path: Path, facts: ReadonlyMap<Path, Interval>): string {
  const type = resolve(path.type);
  const fact = facts.get(path);
  const children = new Set<Path>();
  for (const known of facts.keys()) {
    for (let part = known; part.kind !== "root"; part = part.parent) if (part.parent === path) children.add(part);
  }
  const child = (...indices: number[]): string => {
    const found = [...children].find((each) => "index" in each && indices.includes(each.index));
    return found ? describe(found, facts) : "_";
  };
  if (!fact && children.size === 0) return "_";
  const { low, high } = fact ?? { low: 0n, high: 0n };
  if (type.kind === "primitive") {
    const example = low > 0n ? low : high < 0n ? high : 0n;
    if (type === BOOL) return String(example === 1n);
    if (type !== CHAR) return String(example);
    const printable = low <= 0x20n && high >= 0x20n ? 0x20 : Number(example);
    return printable >= 0x20 && printable < 0x7f
      ? `'${String.fromCharCode(printable)}'`
      : `'\\u{${printable.toString(16)}}'`;
  }
  if (type.kind === "nominal" && type.decl.builtin === "array") {
    const elements = Array.from({ length: Number(low) }, (_, index) => child(index, index - Number(low)));
    return `[${[...elements, ...(high > low && children.size === 0 ? ["..."] : [])].join(", ")}]`;
  }
  const { name, fields } = caseOf(type, Number(low));
  const parts = fields.map((_, index) => child(index));
  if (type.kind === "union") return parts[0] === "_" ? `_: ${showType(fields[0].type)}` : parts[0];
  if (name === CONS) return parts.join(" :: ");
  return parts.length === 0 && name ? name : `${name}(${parts.join(", ")})`;
}
