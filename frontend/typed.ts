/**
 * The typed tree: what the checker makes of a body, and what lowering reads. Names are resolved, conversions are
 * explicit, and sugar (`while`, `?`, `do`, `_`, operators as methods, named functions as values) is gone.
 * Its types may be solved variables, so look at them through `resolve`.
 */
import { byComponent } from "./components.ts";
import type { Decision } from "./match/decision.ts";
import type { ConstDecl, FunctionDecl, TestDecl } from "./names/declarations.ts";
import type { Span } from "./source.ts";
import type { DefaultDecl } from "./types/signatures.ts";
import type { Type } from "./types/type.ts";

export type BodyOwner = FunctionDecl | ConstDecl | DefaultDecl | TestDecl;

/** Code with parameters and variables of its own: a function, a lambda, or the value of a constant. */
export interface Routine {
  readonly parent?: Routine;
  readonly params: Local[];
  readonly result: Type;
  body: Expr;
  /** The variables of outer routines that it, or a routine inside it, reads; see also `capturesOf`. */
  readonly reads: Set<Local>;
  /** The local functions that it, or a routine inside it, uses. */
  readonly calls: Set<Routine>;
}

export interface Local {
  readonly name: string;
  readonly type: Type;
  readonly span: Span;
  readonly routine: Routine;
  /**
   * `late` is declared without a value, and assigned once. `inout` is a `mut` parameter.
   * `by-name` holds a function that gives the value, and `lazy` a `Lazy` cell.
   */
  readonly mode: "fixed" | "mutable" | "late" | "inout" | "by-name" | "lazy";
}

export interface Loop {
  /** The variables that its body may change. */
  readonly assigned: Set<Local>;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";

type Node<Kind extends string, Fields = unknown> = {
  readonly kind: Kind;
  readonly type: Type;
  readonly span: Span;
} & Readonly<Fields>;

/** A call's arguments stand in the order of their evaluation; `position` is the parameter's. */
export type Argument =
  /** With `mut`, the value is a place, or a temporary. */
  | { readonly position: number; readonly value: Expr; readonly mut: boolean }
  | { readonly position: number; readonly default: DefaultDecl };

/** A place is a `local` inside any number of `field`, `element` and `keyed`. */
export type Expr =
  /** An integer, `char` or `bool`. */
  | Node<"integer", { value: bigint }>
  /** Kept as text, so that an `f32` is rounded once. */
  | Node<"float", { text: string }>
  | Node<"string", { value: string }>
  | Node<"concat", { parts: readonly Expr[] }>
  | Node<"array", { elements: readonly { readonly spread: boolean; readonly value: Expr }[] }>
  /** A tuple, record or variant. */
  | Node<"construct", { variant: number; args: readonly Argument[] }>
  | Node<"local", { local: Local }>
  | Node<"constant", { decl: ConstDecl }>
  | Node<"field", { target: Expr; index: number }>
  /** Of an array, or a byte of a `str`. */
  | Node<"element", { target: Expr; index: Expr }>
  /** Through `Index` or `IndexMut`. */
  | Node<"keyed", { target: Expr; index: Expr }>
  /** `typeArgs` are for the generics of the signature's scope. A panic inside the library is reported at `name`. */
  | Node<"call", { decl: FunctionDecl; name: Span; typeArgs: readonly Type[]; args: readonly Argument[] }>
  | Node<"invoke", { callee: Expr; args: readonly Argument[] }>
  | Node<"lambda", { routine: Routine }>
  /** On numbers and `bool`. */
  | Node<"arithmetic", { operator: ArithmeticOperator; left: Expr; right: Expr }>
  | Node<"unary", { operator: "-" | "!"; operand: Expr }>
  /** On any type with `Eq` or `Ord`. */
  | Node<"compare", { operator: ComparisonOperator; left: Expr; right: Expr }>
  | Node<"logical", { operator: "&&" | "||"; left: Expr; right: Expr }>
  /** `repack` is between tuples and records with the same field types; `widen` is into a union. */
  | Node<"convert", { how: "number" | "repack" | "widen" | "dyn" | "discard" | "never"; operand: Expr }>
  | Node<"assign", { place: Expr; value: Expr }>
  /** `place op= value`: `result` is computed from `current`, the place's value, and `operand`, that of `value`. */
  | Node<"update", { place: Expr; value: Expr; current: Local; operand: Local; result: Expr }>
  | Node<"logical-assign", { operator: "&&" | "||"; place: Expr; value: Expr }>
  | Node<"block", { statements: readonly Statement[]; result: Expr }>
  | Node<"if", { condition: Expr; then: Expr; otherwise: Expr }>
  | Node<"match", { subject: Expr; cases: Cases; bodies: readonly Expr[] }>
  | Node<"loop", { loop: Loop; body: Expr }>
  | Node<"for-range", { loop: Loop; item: Local; from: Expr; to: Expr; inclusive: boolean; body: Expr }>
  | Node<"for-array", { loop: Loop; item: Local; array: Expr; body: Expr }>
  | Node<"break", { loop: Loop }>
  | Node<"continue", { loop: Loop }>
  | Node<"return", { value: Expr }>
  /** Stands in after an error, and for an expression whose checking is put off. */
  | Node<"invalid">;

export type ExprOf<Kind extends Expr["kind"]> = Extract<Expr, { kind: Kind }>;

export type Statement =
  | Expr
  | { readonly kind: "let"; readonly local: Local; readonly value?: Expr }
  /** `cases` has one arm, and a second for `otherwise`. Besides `let`, parameters and `for` take values apart. */
  | {
      readonly kind: "destructure";
      readonly isLet: boolean;
      readonly value: Expr;
      readonly cases: Cases;
      readonly otherwise?: Expr;
    }
  /** Adjacent local functions. */
  | { readonly kind: "functions"; readonly routines: readonly Routine[] };

export interface Cases {
  /** Holds the value that is matched. */
  readonly subject: Local;
  readonly arms: readonly { readonly pattern: Pattern; readonly guard?: Expr; readonly bindings: readonly Local[] }[];
  /** Set once the body's types are all known. */
  decision?: Decision;
}

export type Pattern = { readonly span: Span } & (
  | { readonly kind: "any" }
  | { readonly kind: "bind"; readonly local: Local; readonly inner: Pattern }
  /** Integers, `char` and `bool`; both ends are included. */
  | { readonly kind: "range"; readonly low: bigint; readonly high: bigint }
  | { readonly kind: "text"; readonly value: string }
  /** Of a tuple, record, enum or union, with a pattern for every field. */
  | { readonly kind: "case"; readonly variant: number; readonly fields: readonly Pattern[] }
  | {
      readonly kind: "array";
      readonly before: readonly Pattern[];
      readonly rest?: Pattern;
      readonly after: readonly Pattern[];
    }
  | { readonly kind: "or"; readonly alternatives: readonly Pattern[] }
  /** A constant or an extractor: with the value in `input`, `view` is computed into `output` and matched with `inner`. */
  | {
      readonly kind: "view";
      readonly input: Local;
      readonly view: Expr;
      readonly output: Local;
      readonly inner: Pattern;
    }
);

const readsWithCallees = byComponent<Routine, Set<Local>>(
  ({ calls }) => calls,
  (members, below) => new Set([...members.map(({ reads }) => reads), ...below].flatMap((reads) => [...reads])),
);

/** Every variable that a routine needs from outside, including for the local functions that it uses. Ask only once its body is checked. */
export function capturesOf(routine: Routine): Local[] {
  const isOutside = (local: Local): boolean => {
    for (let outer = routine.parent; outer; outer = outer.parent) if (outer === local.routine) return true;
    return false;
  };
  return [...readsWithCallees(routine)].filter(isOutside);
}

/** The steps of a place from the inside out, and what they start from. */
export function placeParts(place: Expr): { root: Expr; steps: ExprOf<"field" | "element" | "keyed">[] } {
  const steps = [];
  let root = place;
  for (; root.kind === "field" || root.kind === "element" || root.kind === "keyed"; root = root.target)
    steps.push(root);
  return { root, steps: steps.reverse() };
}
