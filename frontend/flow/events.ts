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
type Action = "declare" | "bind" | "read" | "assign" | "change" | "consult" | "use";

export type Subject = Local | Routine;

interface FlowEvent {
  readonly action?: Action;
  readonly subject?: Subject;
  readonly span: Span;
  readonly next: FlowEvent[];
  /** Its place in source order, in which only a loop leads back. */
  readonly index: number;
}

interface Flow {
  /** Those that can be reached, in source order. */
  readonly events: readonly FlowEvent[];
  /** The first of `hits` to happen to `subject` after `start`, on a route where no `stop` happens to it first. */
  firstAfter(start: FlowEvent, subject: Subject, hits: readonly Action[], stop: Action): FlowEvent | undefined;
}

/** A stretch of event indices. */
interface Stretch {
  readonly first: number;
  last: number;
}

export interface FlowFacts {
  readonly localFunctions: ReadonlyMap<FunctionDecl, Routine>;
  readonly discarded: ReadonlySet<Expr>;
}

export function flowOf(routine: Routine, facts: FlowFacts, isTracked: (subject: Subject) => boolean): Flow {
  const events: FlowEvent[] = [];
  const loops = new Map<Loop, { head: FlowEvent; exits: FlowEvent[] }>();
  const openLoops: Stretch[] = [];
  const births = new Map<Subject, number>();
  /** Past the end of this, nothing more happens to a subject until it is born again. So searches can stop there. */
  const horizons = new Map<Subject, Stretch>();
  let count = 0;
  const point = (): FlowEvent => ({ span: routine.body.span, next: [], index: count++ });
  /** The events that the next one may follow; none in dead code. */
  let tips = [point()];

  function advance(event: FlowEvent): FlowEvent {
    for (const tip of tips) tip.next.push(event);
    if (tips.length > 0) tips = [event];
    return event;
  }

  function note(action: Action, subject: Subject, span: Span): void {
    if (tips.length === 0 || !isTracked(subject)) return;
    const index = count++;
    events.push(advance({ action, subject, span, next: [], index }));
    if (action === "declare" || action === "bind") births.set(subject, index);
    const birth = births.get(subject) ?? -1;
    horizons.set(subject, openLoops.find(({ first }) => first > birth) ?? { first: index, last: index });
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

  function visitIndices(place: Expr): void {
    const { root, steps } = placeParts(place);
    if (root.kind !== "local") visit(root);
    for (const step of steps) if (step.kind !== "field") visit(step.index);
  }

  function noteWrite(place: Expr, action: Action): void {
    const { root, steps } = placeParts(place);
    if (root.kind === "local")
      note(steps.length > 0 && action === "assign" ? "change" : action, root.local, place.span);
  }

  function write(place: Expr, action: Action, between: () => void): void {
    visitIndices(place);
    between();
    noteWrite(place, action);
  }

  function passArguments(call: Expr, args: readonly Argument[]): void {
    const given = args.filter((arg) => "value" in arg);
    for (const { value, mut } of given) (mut ? visitIndices : visit)(value);
    const action = isUnit(call.type) || facts.discarded.has(call) ? "change" : "consult";
    for (const { value, mut } of given.reverse()) if (mut) noteWrite(value, action);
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
    const stretch = { first: head.index, last: Infinity };
    openLoops.push(stretch);
    visit(body);
    openLoops.pop();
    stretch.last = count;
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
  return {
    events,
    firstAfter(start, subject, hits, stop) {
      const last = horizons.get(subject)?.last ?? -1;
      const seen = new Set(start.next);
      for (const event of seen) {
        const action = event.subject === subject ? event.action : undefined;
        if (action && hits.includes(action)) return event;
        if (action !== stop && event.index <= last) for (const next of event.next) seen.add(next);
      }
      return undefined;
    },
  };
}
