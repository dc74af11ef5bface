/** What may be changed. These checks wait for the finished tree, since part of a place may have been put off. */
import { labelAt } from "../names/declarations.ts";
import { knownTrait } from "../names/well-known.ts";
import { placeParts, type Expr, type Local } from "../typed.ts";
import { isUnit, resolve, STR } from "../types/type.ts";
import { fail, type Context } from "./context.ts";
import { requireBound } from "./obligations.ts";

/** `whole` allows the first assignment of a variable that was declared without a value. */
export function requireWritable(cx: Context, place: Expr, whole = false): void {
  cx.body.finalChecks.push(() => checkWritable(cx, place, whole));
}

/** The receiver of a `mut self` method may also be a temporary, as long as the call is good for something else. */
export function requireChangeableReceiver(cx: Context, receiver: Expr, call: Expr): void {
  cx.body.finalChecks.push(() => {
    const { root } = placeParts(receiver);
    if (root.kind === "local" || root.kind === "constant" || root.kind === "invalid")
      return checkWritable(cx, receiver, false);
    const isDropped = [...cx.body.discarded].some(({ span }) => span === call.span);
    if (!isUnit(call.type) && !isDropped) return;
    fail(cx, "lost-write", call.span, "this changes a temporary value, so the change is lost", {
      hint: "keep the value in a `let mut` variable, or change it where it is stored",
    });
  });
}

function checkWritable(cx: Context, place: Expr, whole: boolean): void {
  const { root, steps } = placeParts(place);
  if (root.kind === "invalid") return;
  if (root.kind !== "local") {
    const isConstant = root.kind === "constant";
    fail(
      cx,
      "immutable",
      place.span,
      isConstant
        ? `the constant \`${root.decl.name}\` cannot change`
        : "only a variable, or a field or element of one, can be changed",
      {
        hint: isConstant
          ? "for shared state, keep a `Ref` in it"
          : root.kind === "construct" && resolve(root.type).kind === "tuple"
            ? "assign the variables one by one, or use `swap(mut a, mut b)`"
            : "keep the value in a `let mut` variable first",
      },
    );
    return;
  }
  checkVariable(cx, root.local, place, whole && steps.length === 0);
  for (let scope = cx.loops; scope; scope = scope.outer) scope.loop.assigned.add(root.local);
  for (const step of steps) {
    if (step.kind === "keyed") {
      const goal = {
        trait: knownTrait(cx.world, "IndexMut"),
        self: step.target.type,
        args: [step.index.type, step.type],
      };
      requireBound(cx, goal, step.span, "changing an element");
    } else if (resolve(step.target.type) === STR) {
      fail(cx, "immutable", step.span, "the bytes of a `str` cannot be changed one by one", {
        hint: "work on `text.bytes()`, or build a new `str`",
      });
    }
  }
}

function checkVariable(cx: Context, local: Local, place: Expr, whole: boolean): void {
  const declared = labelAt(cx.module, local.span, "declared here");
  if (local.routine !== cx.routine) {
    fail(
      cx,
      "captured-assignment",
      place.span,
      `\`${local.name}\` is captured here, and a closure holds only its value, so it cannot change it`,
      {
        labels: [declared],
        hint: "return the new value, use a `for` loop, or share a `Ref`",
      },
    );
  } else if (local.mode !== "mutable" && local.mode !== "inout" && !(local.mode === "late" && whole)) {
    if (cx.body.lackingMut.has(local.span)) return;
    cx.body.lackingMut.add(local.span);
    const isParam = local.routine.params.includes(local);
    fail(cx, "immutable", place.span, `\`${local.name}\` cannot change, because it is not \`mut\``, {
      labels: [declared],
      hint:
        isParam && local.name !== "self"
          ? `\`mut ${local.name}\` changes the caller's value; for a copy of your own, write \`let mut ${local.name} = ${local.name}\``
          : `declare it as \`mut ${local.name}\``,
    });
  }
}

/** Different fields are disjoint; two indices never are, since they might be equal. */
export function requireDisjoint(cx: Context, places: readonly Expr[]): void {
  if (places.length < 2) return;
  cx.body.finalChecks.push(() => {
    for (const [index, place] of places.entries()) {
      const earlier = places.slice(0, index).find((other) => overlaps(other, place));
      if (!earlier) continue;
      fail(cx, "overlapping-mut", place.span, "two `mut` arguments of one call may be the same place", {
        labels: [labelAt(cx.module, earlier.span, "this is the other")],
        hint: "copy one into a variable first; to exchange two elements, write `xs.swap(i, j)`",
      });
    }
  });
}

function overlaps(first: Expr, second: Expr): boolean {
  const [a, b] = [placeParts(first), placeParts(second)];
  if (a.root.kind !== "local" || b.root.kind !== "local" || a.root.local !== b.root.local) return false;
  for (const [depth, step] of a.steps.entries()) {
    const other = b.steps[depth];
    if (step.kind !== "field" || other?.kind !== "field") break;
    if (step.index !== other.index) return false;
  }
  return true;
}
