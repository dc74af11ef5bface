/** A routine as a graph of what happens to a chosen few variables and local functions, in the order that it can happen. */
import type { FunctionDecl } from "../names/declarations.ts";
import type { Span } from "../source.ts";
import {
  capturesOf,
  placeParts,
  type Argument,
  type Cases,
  type Expr,
  type Local,
  type Loop,
  type Routine,
  type Statement,
} from "../typed.ts";
import { isNever, isUnit } from "../types/type.ts";
import { childrenOf, viewsIn } from "./children.ts";

/**
 * `declare` leaves a variable without a value and `bind` gives it its first; `assign` replaces the whole value, and
 * `change` builds on the old one. `consult` is a change made for the sake of its result, as by `iterator.next()`.
 */
export type Action = "declare" | "bind" | "read" | "assign" | "change" | "consult" | "use";

export interface FlowEvent {
  readonly action?: Action;
  readonly subject?: Local | Routine;
  readonly span: Span;
  readonly next: FlowEvent[];
}

export interface FlowFacts {
  readonly localFunctions: ReadonlyMap<FunctionDecl, Routine>;
  readonly discarded: ReadonlySet<Expr>;
}

/** The events that can be reached, in source order. */
export function eventsOf(
  routine: Routine,
  facts: FlowFacts,
  isTracked: (subject: Local | Routine) => boolean,
): FlowEvent[] {
  const events: FlowEvent[] = [];
  const loops = new Map<Loop, { head: FlowEvent; exits: FlowEvent[] }>();
  const point = (): FlowEvent => ({ span: routine.body.span, next: [] });
  /** The events that the next one may follow; none in dead code. */
  let tips = [point()];

  function advance(event: FlowEvent): FlowEvent {
    for (const tip of tips) tip.next.push(event);
    if (tips.length > 0) tips = [event];
    return event;
  }

  function note(action: Action, subject: Local | Routine, span: Span): void {
    if (tips.length > 0 && isTracked(subject)) events.push(advance({ action, subject, span, next: [] }));
  }

  function either(...branches: (() => void)[]): void {
    const start = tips;
    tips = branches.flatMap((branch) => {
      tips = start;
      branch();
      return tips;
    });
    advance(point());
  }

  function write(place: Expr, action: Action, between: () => void): void {
    const { root, steps } = placeParts(place);
    if (root.kind !== "local") visit(root);
    for (const step of steps) if (step.kind !== "field") visit(step.index);
    between();
    if (root.kind === "local")
      note(steps.length > 0 && action === "assign" ? "change" : action, root.local, place.span);
  }

  function passArguments(call: Expr, [first, ...rest]: readonly Argument[]): void {
    if (!first) return;
    if ("value" in first && first.mut) {
      return write(first.value, isUnit(call.type) || facts.discarded.has(call) ? "change" : "consult", () =>
        passArguments(call, rest),
      );
    }
    if ("value" in first) visit(first.value);
    passArguments(call, rest);
  }

  function matchArms({ arms }: Cases, body: (arm: number) => void): void {
    const ends: FlowEvent[] = [];
    for (const [index, { pattern, guard, bindings }] of arms.entries()) {
      viewsIn(pattern).forEach(visit);
      const missed = tips;
      for (const local of bindings) note("bind", local, local.span);
      if (guard) visit(guard);
      const refused = guard ? tips : [];
      body(index);
      ends.push(...tips);
      tips = [...missed, ...refused];
      advance(point());
    }
    tips = ends;
    advance(point());
  }

  function repeat(loop: Loop, mayEnd: boolean, body: Expr): void {
    const head = advance(point());
    const exits = mayEnd ? [...tips] : [];
    loops.set(loop, { head, exits });
    visit(body);
    advance(head);
    tips = exits;
    advance(point());
  }

  function visit(node: Statement): void {
    switch (node.kind) {
      case "local":
        note("read", node.local, node.span);
        break;
      case "let":
        if (node.value) visit(node.value);
        return note(node.value ? "bind" : "declare", node.local, node.local.span);
      case "functions":
        for (const each of node.routines) for (const local of capturesOf(each)) note("read", local, each.body.span);
        return node.routines.forEach((each) => note("bind", each, each.body.span));
      case "lambda":
        for (const local of capturesOf(node.routine)) note("read", local, node.span);
        return node.routine.calls.forEach((callee) => note("use", callee, node.span));
      case "destructure":
        visit(node.value);
        return matchArms(node.cases, (arm) => arm > 0 && node.otherwise && visit(node.otherwise));
      case "assign":
        return write(node.place, "assign", () => visit(node.value));
      case "update":
        return write(node.place, "change", () => visit(node.value));
      case "logical-assign":
        return write(node.place, "change", () =>
          either(
            () => visit(node.value),
            () => {},
          ),
        );
      case "invoke":
        visit(node.callee);
        passArguments(node, node.args);
        break;
      case "call": {
        const callee = facts.localFunctions.get(node.decl);
        passArguments(node, node.args);
        if (callee) note("use", callee, node.span);
        break;
      }
      case "logical":
        visit(node.left);
        return either(
          () => visit(node.right),
          () => {},
        );
      case "if":
        visit(node.condition);
        return either(
          () => visit(node.then),
          () => visit(node.otherwise),
        );
      case "match":
        visit(node.subject);
        return matchArms(node.cases, (arm) => visit(node.bodies[arm]));
      case "loop":
        return repeat(node.loop, false, node.body);
      case "for-range":
      case "for-array":
        childrenOf(node).slice(0, -1).forEach(visit);
        return repeat(node.loop, true, node.body);
      case "break":
        loops.get(node.loop)?.exits.push(...tips);
        break;
      case "continue":
        advance(loops.get(node.loop)?.head ?? point());
        break;
      default:
        childrenOf(node).forEach(visit);
    }
    if (isNever(node.type)) tips = [];
  }

  for (const param of routine.params) note("bind", param, param.span);
  visit(routine.body);
  return events;
}

/** The first event after `start` that `hit` accepts, on a route that passes no event that `stops` accepts. */
export function firstAfter(
  start: FlowEvent,
  hit: (event: FlowEvent) => boolean,
  stops: (event: FlowEvent) => boolean,
): FlowEvent | undefined {
  const seen = new Set(start.next);
  for (const event of seen) {
    if (hit(event)) return event;
    if (!stops(event)) for (const next of event.next) seen.add(next);
  }
  return undefined;
}
