/** A constant is evaluated once, at its first use; one that is plain arithmetic or a literal is simply written in place. */
import { bodyOf } from "../../frontend/check/bodies.ts";
import { childrenOf } from "../../frontend/flow/children.ts";
import { memoize } from "../../frontend/memoize.ts";
import { isLibrary, type ConstDecl } from "../../frontend/names/declarations.ts";
import type { Expr, ExprOf, Statement } from "../../frontend/typed.ts";
import { numberFamily } from "../../frontend/types/type.ts";
import type { Value } from "../program.ts";
import { SCALARS, type Type } from "../types.ts";
import { Emitter } from "./emitter.ts";
import { lower } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { isStaticArray } from "./literals.ts";
import { bodyInstance } from "./routines.ts";
import type { Session } from "./session.ts";

const LARGEST_INLINED = 32;

function valueOf(decl: ConstDecl): Expr | undefined {
  return bodyOf(decl)?.routine.body;
}

/** Infinite for whatever might panic, allocate or have an effect. */
const inlineCost: (node: Statement) => number = memoize((node) => {
  switch (node.kind) {
    case "constant": {
      const value = valueOf(node.decl);
      return value ? inlineCost(value) : Infinity;
    }
    case "array":
      return isStaticArray(node) ? 1 : Infinity;
    case "arithmetic":
      if (
        node.operator === "%" ||
        (node.operator === "/" &&
          numberFamily(node.type) !== "float" &&
          !(node.right.kind === "integer" && node.right.value !== 0n))
      )
        return Infinity;
      break;
    case "convert":
      if (node.how !== "number") return Infinity;
      break;
    case "integer":
    case "float":
    case "string":
    case "unary":
    case "block":
      break;
    default:
      return Infinity;
  }
  return childrenOf(node).reduce((sum, child) => sum + inlineCost(child), 1);
});

export function lowerConstant(frame: Frame, expr: ExprOf<"constant">): Value {
  const value = valueOf(expr.decl);
  if (value && inlineCost(value) <= LARGEST_INLINED) return lowerInPlace(frame, value);
  const type = frame.irType(expr.type);
  return frame.emit({ op: "call", callee: getterInstance(frame.session, expr, type) }, [frame.site(expr.span)], type);
}

function lowerInPlace(frame: Frame, value: Expr): Value {
  const held = frame.holdsPosition;
  frame.holdsPosition = true;
  const result = lower(frame, value);
  frame.holdsPosition = held;
  return result;
}

const [UNSET, RUNNING, READY] = [0, 1, 2];

/** The constant that each global holds. */
export const constantsOf = memoize<Session, Map<string, ConstDecl>>(() => new Map());

function getterInstance(session: Session, { decl, type: source }: ExprOf<"constant">, type: Type): string {
  return session.instance(decl.syntax, `get ${decl.name}`, [], (global) => {
    const state = session.program.types.data(`state of ${decl.name}`);
    state.variants.push(
      { name: "Unset", fields: [] },
      { name: "Running", fields: [] },
      { name: "Ready", fields: [type] },
    );
    session.program.globals.set(global, { name: global, type: state });
    constantsOf(session).set(global, decl);
    const out = new Emitter(session, global, [SCALARS.i32], [type]);
    const [site] = out.params;
    const store = (variant: number, ...fields: Value[]): unknown =>
      out.emitMany({ op: "global_set", global }, [out.make(state, variant, fields)], []);
    const current = out.emit({ op: "global_get", global }, [], state);
    out.forEachVariant(current, (variant) => {
      if (variant === RUNNING)
        return out.leave({ op: "panic" }, [out.text(`the value of ${decl.name} depends on itself`), site]);
      if (variant !== UNSET) return out.leave({ op: "return" }, [out.field(current, READY, 0)]);
      store(RUNNING);
      const results = session.types.results(session.concrete.of(source), []);
      const [value] = out.emitMany(
        { op: "call", callee: bodyInstance(session, decl, []) },
        isLibrary(decl.module) ? [site] : [],
        results,
      );
      if (value === undefined && type.kind === "data" && type.variants.length === 0)
        return out.leave({ op: "unreachable" });
      const ready = value ?? out.unit();
      store(READY, ready);
      out.leave({ op: "return" }, [ready]);
    });
  });
}
