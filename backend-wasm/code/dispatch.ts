/** Multi-way branches: a chain of tests for a few cases, a `br_table` where they are dense, else a binary search. */
import type { Code } from "./code.ts";
import { apply, i32, known, plus, type Body, type Expr, type Stmt } from "./tree.ts";

interface Case {
  readonly value: number;
  /** Ends in a jump. Cases may share a body only if it defines no label, since it may be repeated. */
  readonly body: Body;
}

const LONGEST_CHAIN = 3;
/** V8 allows 65,520 entries. */
const LONGEST_TABLE = 60_000;
/** Each body that is more than a `br` nests the table one block deeper. */
const MOST_TABLE_BODIES = 64;

/** `otherwise` is like a shared case's body. Without it, `value` is known to be one of the cases. */
export function dispatch(code: Code, value: Expr, cases: readonly Case[], otherwise?: Body): void {
  const sorted = cases.map((each) => ({ ...each, value: each.value | 0 })).sort((a, b) => a.value - b.value);
  const decided = sorted.find((each) => each.value === known(value));
  if (decided) decided.body.forEach((statement) => code.add(statement));
  else search(code, value, sorted, otherwise);
}

function search(code: Code, value: Expr, cases: readonly Case[], otherwise: Body | undefined): void {
  if (cases.length <= LONGEST_CHAIN) return chain(code, value, cases, otherwise);
  const span = cases[cases.length - 1].value - cases[0].value + 1;
  const bodies = new Set(cases.map((each) => each.body).filter((body) => plainTarget(body) === undefined));
  if (span <= Math.min(4 * cases.length + 8, LONGEST_TABLE) && bodies.size <= MOST_TABLE_BODIES) {
    return table(code, value, cases, span, otherwise ?? cases[0].body);
  }
  const middle = cases.length >> 1;
  code.when(apply("lt_s", value, i32(cases[middle].value)), () =>
    search(code, value, cases.slice(0, middle), otherwise),
  );
  search(code, value, cases.slice(middle), otherwise);
}

function chain(code: Code, value: Expr, cases: readonly Case[], otherwise: Body | undefined): void {
  for (const each of otherwise ? cases : cases.slice(0, -1))
    jumpIf(code, apply("eq", value, i32(each.value)), each.body);
  for (const statement of otherwise ?? cases.at(-1)?.body ?? [{ op: "unreachable" }]) code.add(statement);
}

function table(code: Code, value: Expr, cases: readonly Case[], span: number, otherwise: Body): void {
  const landings = new Map<Body, string>();
  function labelOf(body: Body): string {
    const label = plainTarget(body) ?? landings.get(body) ?? code.label();
    if (plainTarget(body) === undefined) landings.set(body, label);
    return label;
  }
  const first = cases[0].value;
  const fallback = labelOf(otherwise);
  const labels = new Array<string>(span).fill(fallback);
  for (const each of cases) labels[each.value - first] = labelOf(each.body);
  let nested: Stmt[] = [{ op: "br_table", index: plus(value, -first), labels, otherwise: fallback }];
  for (const [body, label] of landings) nested = [{ op: "block", label, body: nested }, ...body];
  nested.forEach((statement) => code.add(statement));
}

function plainTarget(body: Body): string | undefined {
  const [only] = body;
  return body.length === 1 && only.op === "br" && only.condition === undefined ? only.label : undefined;
}

export function jumpIf(code: Code, condition: Expr, jump: Body): void {
  const label = plainTarget(jump);
  if (label === undefined) code.add({ op: "if", condition, then: jump, otherwise: [] });
  else code.br(label, condition);
}

/** Runs the one of `values` that `value` is known to equal, then goes on. `build` may add nothing for some. */
export function choose(code: Code, value: Expr, values: readonly number[], build: (value: number) => void): void {
  const decided = values.length === 1 ? values[0] : known(value);
  if (decided !== undefined) return values.includes(decided) ? build(decided) : undefined;
  const arms = values.map((each) => ({ value: each, body: code.capture(() => build(each)) }));
  const busy = arms.filter(({ body }) => body.length > 0);
  if (busy.length === 0) return;
  code.nest("block", (done) => {
    const leave: Stmt = { op: "br", label: done };
    const cases = busy.map((arm) => ({ value: arm.value, body: [...arm.body, leave] }));
    dispatch(code, code.hold(value), cases, busy.length < arms.length ? [leave] : undefined);
  });
}
