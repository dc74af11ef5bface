/** A compiled `match`: a graph of tests on parts of the value, in which no part is tested twice on any route. */
import type { Local, Pattern } from "../typed.ts";
import type { Type } from "../types/type.ts";

/** A part of the matched value. One match has one object for each part. */
export type Path = { readonly id: number; readonly type: Type } & PathStep;

export type PathStep =
  | { readonly kind: "root"; readonly local: Local }
  | { readonly kind: "field"; readonly parent: Path; readonly variant: number; readonly index: number }
  /** A negative index counts from the end. */
  | { readonly kind: "element"; readonly parent: Path; readonly index: number }
  | { readonly kind: "slice"; readonly parent: Path; readonly skip: number; readonly drop: number };

/** What a switch looks at: a number itself, a variant's index, or an array's length. */
export type Measure = "value" | "tag" | "length";

export interface Interval {
  readonly low: bigint;
  readonly high: bigint;
}

export type Decision =
  /** No arm matches. */
  | { readonly kind: "fail" }
  /** With a guard, `otherwise` is where it goes if that is false. */
  | {
      readonly kind: "arm";
      readonly arm: number;
      readonly bindings: readonly { readonly local: Local; readonly path: Path }[];
      readonly otherwise?: Decision;
    }
  /** The intervals are in order, and cover every possible value. */
  | {
      readonly kind: "switch";
      readonly path: Path;
      readonly measure: Measure;
      readonly branches: readonly (Interval & { readonly next: Decision })[];
    }
  | {
      readonly kind: "text";
      readonly path: Path;
      readonly branches: readonly { readonly value: string; readonly next: Decision }[];
      readonly otherwise: Decision;
    }
  | {
      readonly kind: "view";
      readonly path: Path;
      readonly view: Extract<Pattern, { kind: "view" }>;
      readonly next: Decision;
    };

export function successorsOf(node: Decision): Decision[] {
  switch (node.kind) {
    case "fail":
      return [];
    case "arm":
      return node.otherwise ? [node.otherwise] : [];
    case "switch":
      return node.branches.map(({ next }) => next);
    case "text":
      return [...node.branches.map(({ next }) => next), node.otherwise];
    case "view":
      return [node.next];
  }
}
