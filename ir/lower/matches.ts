/** Turns a decision graph into switches. Each node, and each arm, is emitted once, after all the routes to it. */
import { successorsOf, type Decision, type Path } from "../../frontend/match/decision.ts";
import { knownMethod } from "../../frontend/names/well-known.ts";
import type { Cases } from "../../frontend/typed.ts";
import type { Value } from "../program.ts";
import type { ScalarType } from "../types.ts";
import { emitCall } from "./callees.ts";
import { branchOn } from "./control.ts";
import { newJoin, type Join } from "./emitter.ts";
import { lower } from "./expressions.ts";
import type { Frame } from "./frame.ts";

/** A range of more values than this is tested by comparing, not by listing them. */
const WIDEST_LISTED_RANGE = 64n;

/** The parts that are already read on every route to a node. */
type Parts = ReadonlyMap<Path, Value>;

/** `body` must end its route. */
export function lowerCases(frame: Frame, subject: Value, cases: Cases, body: (arm: number) => void): void {
  const { decision, arms } = cases;
  if (!frame.reachable) return;
  if (!decision) throw new Error("a match with errors reached lowering");
  frame.set(cases.subject, subject);

  const nodes = new Map([[decision, { join: newJoin(), waiting: 0, parts: undefined as Parts | undefined }]]);
  for (const [node] of nodes) {
    for (const next of new Set(successorsOf(node))) {
      const state = nodes.get(next) ?? { join: newJoin(), waiting: 0, parts: undefined };
      nodes.set(next, { ...state, waiting: state.waiting + 1 });
    }
  }
  const stateOf = (node: Decision): { join: Join; waiting: number; parts?: Parts } =>
    nodes.get(node) ?? { join: newJoin(), waiting: 0 };
  const armJoins = arms.map(newJoin);

  frame.goTo(stateOf(decision).join);
  for (const ready = [decision]; ready.length > 0;) {
    const node = ready.pop() as Decision;
    const parts = new Map(stateOf(node).parts);
    frame.resume(stateOf(node).join);
    if (frame.reachable) emitNode({ frame, cases, parts, armJoins, joinOf: (next) => stateOf(next).join }, node);
    for (const next of [...new Set(successorsOf(node))].reverse()) {
      const state = stateOf(next);
      const earlier = state.parts;
      state.parts = earlier ? new Map([...parts].filter(([path, value]) => earlier.get(path) === value)) : parts;
      if (--state.waiting === 0) ready.push(next);
    }
  }
  for (const [arm, { bindings }] of arms.entries()) {
    frame.resume(armJoins[arm]).forEach((value, index) => frame.set(bindings[index], value));
    if (frame.reachable) body(arm);
  }
}

interface Matcher {
  readonly frame: Frame;
  readonly cases: Cases;
  readonly parts: Map<Path, Value>;
  readonly armJoins: readonly Join[];
  readonly joinOf: (node: Decision) => Join;
}

function read(matcher: Matcher, path: Path): Value {
  const { frame, parts } = matcher;
  if (path.kind === "root") return frame.variable(path.local) ?? frame.get(path.local);
  const known = parts.get(path);
  if (known !== undefined) return known;
  const parent = read(matcher, path.parent);
  const fromEnd = (offset: number): Value => frame.binary("sub", frame.length(parent), frame.int(offset));
  const value =
    path.kind === "field"
      ? frame.field(parent, path.variant, path.index)
      : path.kind === "element"
        ? frame.element(parent, path.index < 0 ? fromEnd(-path.index) : frame.int(path.index))
        : frame.append(frame.emptyArray(frame.typeOf(parent)), parent, frame.int(path.skip), fromEnd(path.drop));
  parts.set(path, value);
  return value;
}

function emitNode(matcher: Matcher, node: Decision): void {
  const { frame, cases, joinOf } = matcher;
  switch (node.kind) {
    case "fail":
      return frame.leave({ op: "unreachable" });
    case "arm": {
      const { guard, bindings } = cases.arms[node.arm];
      const bound = new Map(node.bindings.map(({ local, path }) => [local, read(matcher, path)]));
      if (guard && node.otherwise) {
        const passed = newJoin();
        bound.forEach((value, local) => frame.set(local, value));
        branchOn(frame, guard, passed, joinOf(node.otherwise));
        frame.resume(passed);
      }
      return frame.goTo(
        matcher.armJoins[node.arm],
        bindings.map((local) => (guard ? frame.get(local) : (bound.get(local) as Value))),
      );
    }
    case "view":
      frame.set(node.view.input, read(matcher, node.path));
      frame.assign(node.view.output, lower(frame, node.view.view));
      return frame.goTo(joinOf(node.next));
    case "text": {
      const text = read(matcher, node.path);
      const eq = knownMethod(frame.session.world, "Eq", "eq");
      const site = (): Value => frame.site(cases.subject.span);
      for (const { value, next } of node.branches) {
        const different = newJoin();
        frame.branch(
          emitCall(frame, eq, [frame.concrete(node.path.type)], [text, frame.text(value)], { site })[0],
          joinOf(next),
          different,
        );
        frame.resume(different);
      }
      return frame.goTo(joinOf(node.otherwise));
    }
    case "switch": {
      const part = read(matcher, node.path);
      const measured = node.measure === "tag" ? frame.tag(part) : node.measure === "length" ? frame.length(part) : part;
      return emitSwitch(
        frame,
        measured,
        node.branches.map(({ low, high, next }) => ({ low, high, join: joinOf(next) })),
      );
    }
  }
}

function emitSwitch(
  frame: Frame,
  subject: Value,
  branches: readonly { low: bigint; high: bigint; join: Join }[],
): void {
  const type = frame.typeOf(subject) as ScalarType;
  if (branches.length === 1) return frame.goTo(branches[0].join);
  if (type.family === "bool") return frame.branch(subject, branches[1].join, branches[0].join);

  const widest = branches.reduce((most, branch) => (branch.high - branch.low >= most.high - most.low ? branch : most));
  const listed = branches.filter(({ join }) => join !== widest.join);
  if (type.bits <= 32 && listed.every(({ low, high }) => high - low < WIDEST_LISTED_RANGE)) {
    const cases = listed.flatMap(({ low, high, join }) =>
      Array.from({ length: Number(high - low) + 1 }, (_, offset) => ({ value: Number(low) + offset, join })),
    );
    return frame.switch(subject, cases, widest.join);
  }
  const middle = branches.length >> 1;
  const [below, above] = [newJoin(), newJoin()];
  const { low } = branches[middle];
  frame.branch(frame.binary("lt", subject, frame.constant(type, type.bits === 64 ? low : Number(low))), below, above);
  frame.resume(below);
  emitSwitch(frame, subject, branches.slice(0, middle));
  frame.resume(above);
  emitSwitch(frame, subject, branches.slice(middle));
}
