/** A pattern flattened into the tests that it makes and the variables that it binds. */
import type { Local, Pattern } from "../typed.ts";
import { caseCount, caseOf } from "../types/signatures.ts";
import { arrayElement, ERROR, type Type } from "../types/type.ts";
import type { Interval, Measure, Path, PathStep } from "./decision.ts";

export const LONGEST_ARRAY = 2n ** 31n - 1n;

/** A test of a part comes after the tests that show that the part exists. */
export type Test = { readonly id: number; readonly path: Path } & (
  | ({ readonly kind: "interval"; readonly measure: Measure } & Interval)
  | { readonly kind: "text"; readonly value: string }
  | { readonly kind: "or"; readonly alternatives: readonly Conjunction[] }
  | { readonly kind: "view"; readonly view: Extract<Pattern, { kind: "view" }>; readonly inner: Conjunction }
);

export interface Conjunction {
  readonly tests: readonly Test[];
  readonly bindings: readonly { readonly local: Local; readonly path: Path }[];
}

export class Flattener {
  private readonly paths = new Map<string | Local, Path>();
  private nextTest = 0;

  root(local: Local): Path {
    return this.path(local, local.type, { kind: "root", local });
  }

  private path(key: string | Local, type: Type, step: PathStep): Path {
    const path = this.paths.get(key) ?? { id: this.paths.size, type, ...step };
    this.paths.set(key, path);
    return path;
  }

  flatten(whole: Pattern, start: Path): Conjunction {
    const tests: Test[] = [];
    const bindings: { local: Local; path: Path }[] = [];
    const visit = (pattern: Pattern, path: Path): void => {
      const id = this.nextTest++;
      const interval = (measure: Measure, low: bigint | number, high = low): void => {
        tests.push({ id, path, kind: "interval", measure, low: BigInt(low), high: BigInt(high) });
      };
      switch (pattern.kind) {
        case "any":
          return;
        case "bind":
          bindings.push({ local: pattern.local, path });
          return visit(pattern.inner, path);
        case "range":
          return interval("value", pattern.low, pattern.high);
        case "text":
          return void tests.push({ id, path, kind: "text", value: pattern.value });
        case "or":
          return void tests.push({
            id,
            path,
            kind: "or",
            alternatives: pattern.alternatives.map((each) => this.flatten(each, path)),
          });
        case "view":
          return void tests.push({
            id,
            path,
            kind: "view",
            view: pattern,
            inner: this.flatten(pattern.inner, this.root(pattern.output)),
          });
        case "case": {
          const { variant } = pattern;
          const { fields } = caseOf(path.type, variant);
          if (caseCount(path.type) > 1) interval("tag", variant);
          return pattern.fields.forEach((field, index) =>
            visit(
              field,
              this.path(`${path.id}.${variant}.${index}`, fields[index]?.type ?? ERROR, {
                kind: "field",
                parent: path,
                variant,
                index,
              }),
            ),
          );
        }
        case "array": {
          const { before, rest, after } = pattern;
          const element = (index: number): Path =>
            this.path(`${path.id}[${index}`, arrayElement(path.type) ?? ERROR, {
              kind: "element",
              parent: path,
              index,
            });
          const [skip, drop] = [before.length, after.length];
          interval("length", skip + drop, rest ? LONGEST_ARRAY : skip + drop);
          before.forEach((each, index) => visit(each, element(index)));
          if (rest)
            visit(
              rest,
              this.path(`${path.id}[${skip}:${drop}`, path.type, { kind: "slice", parent: path, skip, drop }),
            );
          return after.forEach((each, index) => visit(each, element(index - drop)));
        }
      }
    };
    visit(whole, start);
    return { tests, bindings };
  }
}
