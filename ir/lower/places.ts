/**
 * Changing a place takes each part out of its owner, and afterwards puts it back, so that a part that nothing else holds
 * stays unique, and changes where it is:
 *
 *     world.grid[i] += 1      grid, log = fields of world; rest, n = array_take grid, i
 *                             world = make (array_put rest, i, n + 1), log
 */
import { knownMethod } from "../../frontend/names/well-known.ts";
import { placeParts, type Expr, type ExprOf, type Local } from "../../frontend/typed.ts";
import { arrayElement, I32 } from "../../frontend/types/type.ts";
import { append } from "../../frontend/memoize.ts";
import type { Value } from "../program.ts";
import { emitCall } from "./callees.ts";
import { newJoin } from "./emitter.ts";
import { lower } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { keepUntilAssigned } from "./keep-alive.ts";
import { hasValue } from "./types.ts";

type Indexing = ExprOf<"element" | "keyed">;
type PlaceStep = { readonly field: number } | { readonly step: Indexing; readonly key: Value };

/** A place whose indices are evaluated, but which is not yet checked or read. */
export interface Place {
  /** A variable, or the value of a temporary. */
  readonly root: Local | Value;
  readonly steps: readonly PlaceStep[];
}

export function preparePlace(frame: Frame, expr: Expr): Place {
  const { root, steps } = placeParts(expr);
  return {
    root: root.kind === "local" ? root.local : lower(frame, root),
    steps: steps.map((step) =>
      step.kind === "field" ? { field: step.index } : { step, key: lower(frame, step.index) },
    ),
  };
}

function checkIndex(frame: Frame, array: Value, index: Value, step: Indexing): void {
  frame.emitMany({ op: "check_index" }, [index, frame.length(array), frame.site(step.span)], []);
}

/** Gives the value, if the method has one, and then the changed container. */
function callIndexer(
  frame: Frame,
  step: ExprOf<"keyed">,
  name: "at" | "take" | "set",
  args: readonly Value[],
): readonly Value[] {
  const typeArgs = [step.target.type, step.index.type, step.type].map((type) => frame.concrete(type));
  const method = knownMethod(frame.session.world, name === "at" ? "Index" : "IndexMut", name);
  frame.blame(step.span);
  const results = emitCall(frame, method, typeArgs, args, { site: () => frame.site(step.span) });
  return name === "set" || hasValue(typeArgs[2]) ? results : [frame.unit(), ...results];
}

export function readStep(frame: Frame, owner: Value, step: Indexing, key: Value): Value {
  if (step.kind === "keyed") return callIndexer(frame, step, "at", [owner, key])[0];
  checkIndex(frame, owner, key, step);
  return frame.element(owner, key);
}

/** Generic code reaches an array through `IndexMut`, whose `take` could not move the element out. */
function isArrayElement(frame: Frame, { target, index, type }: Indexing): boolean {
  return frame.concrete(index.type) === I32 && arrayElement(frame.concrete(target.type)) === frame.concrete(type);
}

function rootValue(frame: Frame, root: Place["root"]): Value {
  return typeof root === "number" ? root : frame.get(root);
}

/**
 * Takes the values out of disjoint places, and puts back what `change` gives for them. Places that share a root part
 * ways at a field, and share the steps before it.
 */
export function changePlaces(
  frame: Frame,
  places: readonly Place[],
  change: (values: readonly Value[]) => readonly Value[],
): void {
  const taken: Value[] = [];
  type PutBack = (changed: readonly Value[]) => Value;

  function take(owner: Value, sharing: readonly number[], depth: number): PutBack {
    const next = places[sharing[0]].steps[depth];
    if (!next) {
      taken[sharing[0]] = owner;
      return (changed) => changed[sharing[0]];
    }
    const type = frame.typeOf(owner);
    if ("field" in next) {
      const byField = new Map<number, number[]>();
      for (const place of sharing) {
        const own = places[place].steps[depth];
        if ("field" in own) append(byField, own.field, place);
      }
      const fields = frame.fields(owner);
      const inner = new Map([...byField].map(([index, group]) => [index, take(fields[index], group, depth + 1)]));
      return (changed) =>
        frame.make(
          type,
          0,
          fields.map((field, index) => inner.get(index)?.(changed) ?? field),
        );
    }
    const { step, key } = next;
    if (step.kind === "keyed" && !isArrayElement(frame, step)) {
      const [part, rest] = callIndexer(frame, step, "take", [owner, key]);
      const inner = take(part, sharing, depth + 1);
      return (changed) => callIndexer(frame, step, "set", [rest, key, inner(changed)])[0];
    }
    checkIndex(frame, owner, key, step);
    const [rest, part] = frame.emitMany({ op: "array_take" }, [owner, key], [type, frame.elementType(owner)]);
    const inner = take(part, sharing, depth + 1);
    return (changed) => frame.emit({ op: "array_put" }, [rest, key, inner(changed)], type);
  }

  const byRoot = new Map<Place["root"], number[]>();
  places.forEach(({ root }, index) => append(byRoot, root, index));
  const roots = [...byRoot].map(([root, sharing]) => ({ root, putBack: take(rootValue(frame, root), sharing, 0) }));
  const changed = change(taken);
  for (const { root, putBack } of frame.reachable ? roots : []) {
    const value = putBack(changed);
    if (typeof root !== "number") frame.set(root, value);
  }
}

/** Unlike a change, this does not read the old value, so it may add a key to a map. */
function store(frame: Frame, place: Place, value: Value): void {
  const last = place.steps.at(-1);
  if (typeof place.root !== "number") keepUntilAssigned(frame, place.root);
  if (!last || "field" in last) return changePlaces(frame, [place], () => [value]);
  const { step, key } = last;
  changePlaces(frame, [{ ...place, steps: place.steps.slice(0, -1) }], ([owner]) => {
    if (step.kind === "keyed") return callIndexer(frame, step, "set", [owner, key, value]);
    checkIndex(frame, owner, key, step);
    return [frame.emit({ op: "array_set" }, [owner, key, value], frame.typeOf(owner))];
  });
}

export function lowerAssignment(frame: Frame, expr: ExprOf<"assign" | "update" | "logical-assign">): void {
  const place = preparePlace(frame, expr.place);
  if (expr.kind === "assign") return store(frame, place, lower(frame, expr.value));
  if (expr.kind === "update") {
    frame.set(expr.operand, lower(frame, expr.value));
    return changePlaces(frame, [place], ([current]) => {
      frame.set(expr.current, current);
      return [lower(frame, expr.result)];
    });
  }
  const current = place.steps.reduce(
    (owner, next) =>
      "field" in next ? frame.field(owner, 0, next.field) : readStep(frame, owner, next.step, next.key),
    rootValue(frame, place.root),
  );
  const [undecided, done] = [newJoin(), newJoin()];
  if (expr.operator === "&&") frame.branch(current, undecided, done);
  else frame.branch(current, done, undecided);
  frame.resume(undecided);
  store(frame, place, lower(frame, expr.value));
  frame.goTo(done);
  frame.resume(done);
}
