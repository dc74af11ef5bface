/**
 * Compiles patterns to a decision graph, after Maranget, "Compiling Pattern Matching to Good Decision Trees" (2008).
 * It always switches on the first test of the first row that is left, and shares the node for equal sets of rows, so
 *
 *     (true, true, _, _) => 0        is   a? ─ b? ─ arm 0
 *     (_, _, true, true) => 1              └───┴─── c? ─ d? ─ arm 1
 *
 * The same graph answers whether the arms are exhaustive (no route ends in `fail`) and which are reachable.
 */
import type { Cases } from "../typed.ts";
import { caseCount } from "../types/signatures.ts";
import { CHAR, resolve, valueRange } from "../types/type.ts";
import type { Decision, Interval, Measure, Path } from "./decision.ts";
import { Flattener, LONGEST_ARRAY, type Conjunction, type Test } from "./rows.ts";

/** The rows and tests that one match may look at in all. */
const MOST_WORK = 20_000_000;
const FAIL: Decision = { kind: "fail" };
const SURROGATES: Interval = { low: 0xd800n, high: 0xdfffn };

interface Row extends Conjunction {
  /** The same for rows with the same arm, tests and bindings. */
  readonly id: number;
  readonly arm: number;
}

/** Gives nothing if the graph would be absurdly large. */
export function buildDecision({
  subject,
  arms,
}: Cases): { decision: Decision; root: Path; reached: Set<number> } | undefined {
  const flattener = new Flattener();
  const root = flattener.root(subject);
  const reached = new Set<number>();
  const rowIds = new Map<string, number>();
  const nodes = new Map<string, Decision>();
  let work = 0;

  function newRow(arm: number, { tests, bindings }: Conjunction): Row {
    work += tests.length;
    const key = `${arm}:${tests.map(({ id }) => id).join()}:${bindings.map(({ path }) => path.id).join()}`;
    if (!rowIds.has(key)) rowIds.set(key, rowIds.size);
    return { id: rowIds.get(key) ?? 0, arm, tests, bindings };
  }

  function replace(row: Row, test: Test, { tests, bindings }: Conjunction = { tests: [], bindings: [] }): Row {
    return newRow(row.arm, {
      tests: row.tests.flatMap((each) => (each === test ? tests : each)),
      bindings: [...row.bindings, ...bindings],
    });
  }

  /** Splits the row at each `|` that has a say about `path`. */
  function expand(row: Row, path: Path): Row[] {
    const or = row.tests.find((test) => test.kind === "or" && mentions(test, path));
    return or?.kind === "or"
      ? or.alternatives.flatMap((alternative) => expand(replace(row, or, alternative), path))
      : [row];
  }

  function isCertain(row: Row): boolean {
    return row.tests.length === 0 && !arms[row.arm].guard;
  }

  function decide(all: readonly Row[]): Decision {
    const certain = all.findIndex(isCertain);
    const rows = certain < 0 ? all : all.slice(0, certain + 1);
    work += rows.length;
    if (rows.length === 0 || work > MOST_WORK) return FAIL;
    const key = rows.map(({ id }) => id).join();
    const node = nodes.get(key) ?? decideFirst(rows);
    nodes.set(key, node);
    return node;
  }

  function decideFirst(rows: readonly Row[]): Decision {
    const [row, ...rest] = rows;
    const [test] = row.tests;
    if (!test) {
      reached.add(row.arm);
      return { kind: "arm", arm: row.arm, bindings: row.bindings, otherwise: arms[row.arm].guard && decide(rest) };
    }
    const { path } = test;
    if (test.kind === "or")
      return decide([...test.alternatives.map((alternative) => replace(row, test, alternative)), ...rest]);
    if (test.kind === "view")
      return { kind: "view", path, view: test.view, next: decide([replace(row, test, test.inner), ...rest]) };
    const split = rows
      .flatMap((each) => expand(each, path))
      .map((each) => {
        const own = each.tests.find((other) => other.path === path && other.kind === test.kind);
        return { own, row: own ? replace(each, own) : each };
      });
    return test.kind === "text" ? switchOnText(path, split) : switchOnIntervals(path, test.measure, split);
  }

  type Split = readonly { readonly own?: Test; readonly row: Row }[];

  function switchOnText(path: Path, split: Split): Decision {
    const buckets = new Map(
      split.flatMap(({ own }) => (own?.kind === "text" ? [[own.value, [] as Row[]] as const] : [])),
    );
    const others: Row[] = [];
    for (const { own, row } of split) {
      if (own?.kind === "text") buckets.get(own.value)?.push(row);
      else for (const bucket of [others, ...buckets.values()]) bucket.push(row);
    }
    return {
      kind: "text",
      path,
      branches: [...buckets].map(([value, rows]) => ({ value, next: decide(rows) })),
      otherwise: decide(others),
    };
  }

  function switchOnIntervals(path: Path, measure: Measure, split: Split): Decision {
    const domain = domainOf(path, measure);
    const isChar = measure === "value" && resolve(path.type) === CHAR;
    const intervals = [
      domain,
      ...split.flatMap(({ own }) => (own?.kind === "interval" ? own : [])),
      ...(isChar ? [SURROGATES] : []),
    ];
    const cuts = [...new Set(intervals.flatMap(({ low, high }) => [low, high + 1n]))].sort((a, b) => (a < b ? -1 : 1));
    const cutIndex = new Map(cuts.map((cut, index) => [cut, index]));
    const buckets = cuts.map((): Row[] => []);
    for (const { own, row } of split) {
      const { low, high } = own?.kind === "interval" ? own : domain;
      for (let index = cutIndex.get(low) ?? 0; cuts[index] <= high; index++) buckets[index].push(row);
    }
    const branches: (Interval & { next: Decision })[] = [];
    for (let index = cutIndex.get(domain.low) ?? 0; cuts[index] <= domain.high; index++) {
      const [low, high] = [cuts[index], cuts[index + 1] - 1n];
      const previous = branches.at(-1);
      const next = previous && isChar && low === SURROGATES.low ? previous.next : decide(buckets[index]);
      if (previous?.next === next) branches[branches.length - 1] = { ...previous, high };
      else branches.push({ low, high, next });
    }
    return branches.length === 1 ? branches[0].next : { kind: "switch", path, measure, branches };
  }

  const decision = decide(arms.map(({ pattern }, arm) => newRow(arm, flattener.flatten(pattern, root))));
  return work > MOST_WORK ? undefined : { decision, root, reached };
}

function mentions(test: Test, path: Path): boolean {
  return test.kind === "or"
    ? test.alternatives.some(({ tests }) => tests.some((each) => mentions(each, path)))
    : test.path === path;
}

function domainOf(path: Path, measure: Measure): Interval {
  const type = resolve(path.type);
  if (measure === "length") return { low: 0n, high: LONGEST_ARRAY };
  const [low, high] = type.kind === "primitive" ? valueRange(type) : [0n, BigInt(caseCount(type) - 1)];
  return { low, high };
}
