/** Where an expression stands, and what its body has gathered so far. */
import { keyAt } from "../macros/documents.ts";
import type { Diagnostic, Label } from "../diagnostic.ts";
import {
  report,
  type ConstDecl,
  type Explanation,
  type FunctionDecl,
  type Module,
  type World,
} from "../names/declarations.ts";
import type { Referent } from "../observer.ts";
import type { Span } from "../source.ts";
import type * as ast from "../syntax/ast.ts";
import type { Solver } from "../traits/solver.ts";
import type { Expr, Local, Loop, Routine } from "../typed.ts";
import type { AnnotationScope } from "../types/annotations.ts";
import { BOOL, ERROR, UNIT, type Type } from "../types/type.ts";
import type { Inference } from "./inference.ts";

/** What the checking of one top-level body shares. */
export interface BodyState {
  /** Checks that need the finished tree, with every type known. */
  readonly finalChecks: (() => void)[];
  readonly localFunctions: Map<FunctionDecl, Routine>;
  /** The functions and constants that it names. */
  readonly references: Set<FunctionDecl | ConstDecl>;
  readonly declared: Set<Local>;
  /** The declarations of the variables that are read. A pattern in a `do` block declares its variables twice. */
  readonly read: Set<Span>;
  /** `mut` variables bound by a pattern, whose changes are easily lost. */
  readonly patternMuts: Set<Local>;
  /** `let mut` variables that start as a field or an element, and so are easily mistaken for it. */
  readonly partCopies: Set<Local>;
  /** Variables that are declared without a value. */
  readonly valueless: Set<Local>;
  /** The declarations that have been reported for lacking `mut`, which is one mistake however often they are changed. */
  readonly lackingMut: Set<Span>;
  /** Expressions whose value is dropped. */
  readonly discarded: Set<Expr>;
  failed: boolean;
}

export interface LoopScope {
  readonly loop: Loop;
  readonly label?: ast.Name;
  readonly routine: Routine;
  readonly outer?: LoopScope;
  /** `endless` once its type is settled as `never`. */
  state: "open" | "broken" | "endless";
}

export interface Context {
  readonly world: World;
  readonly module: Module;
  readonly body: BodyState;
  readonly inference: Inference;
  readonly solver: Solver;
  readonly scope: AnnotationScope;
  readonly names: Names;
  readonly routine: Routine;
  /** What `return` must give; or, in words, what stands in its way. */
  readonly exit: Expected | string;
  readonly loops?: LoopScope;
}

export interface Expected {
  readonly type: Type;
  readonly because?: Label;
}

type Binding = Local | FunctionDecl;

interface Slot {
  readonly index: number;
  readonly binding: Binding;
  /** The one before it, of the same name and in the same block. */
  readonly shadowed?: Slot;
}

interface Frame {
  readonly bindings: Map<string, Slot>;
  readonly outer?: Names;
  size: number;
}

/** The first `visible` bindings of a block. It never changes, so work that is put off sees the names that it saw. */
export interface Names {
  readonly frame: Frame;
  readonly visible: number;
}

export function newNames(outer?: Names): Names {
  return { frame: { bindings: new Map(), outer, size: 0 }, visible: 0 };
}

type Changes = Partial<Omit<Context, "world" | "module" | "body" | "inference">>;

/** Not a spread, whose copies V8 gives ever new hidden classes, which would slow every use of a context. */
export function changed(cx: Context, changes: Changes): Context {
  return {
    world: cx.world,
    module: cx.module,
    body: cx.body,
    inference: cx.inference,
    solver: changes.solver ?? cx.solver,
    scope: changes.scope ?? cx.scope,
    names: changes.names ?? cx.names,
    routine: changes.routine ?? cx.routine,
    exit: changes.exit ?? cx.exit,
    loops: changes.loops ?? cx.loops,
  };
}

export function nested(cx: Context): Context {
  return changed(cx, { names: newNames(cx.names) });
}

export function referentOf(binding: Binding): Referent {
  return "kind" in binding ? binding : { kind: "variable", local: binding };
}

/** Binds names in the innermost block. */
export function bind(cx: Context, bindings: Iterable<Binding>): Context {
  const { frame } = cx.names;
  for (const binding of bindings) {
    const declared = "kind" in binding ? binding.syntax.name : binding.span;
    const { start, end } = declared;
    cx.world.observer?.resolved(cx.module, { text: binding.name, start, end }, referentOf(binding));
    const key = keyAt(binding.name, declared);
    frame.bindings.set(key, { index: frame.size++, binding, shadowed: frame.bindings.get(key) });
  }
  return changed(cx, { names: { frame, visible: frame.size } });
}

export function lookupBinding(cx: Context, name: string): Binding | undefined {
  for (let names: Names | undefined = cx.names; names; names = names.frame.outer) {
    for (let slot = names.frame.bindings.get(name); slot; slot = slot.shadowed)
      if (slot.index < names.visible) return slot.binding;
  }
  return undefined;
}

export function bindingNames({ frame }: Names): string[] {
  return [
    ...[...frame.bindings.keys()].filter((key) => !key.includes("#")),
    ...(frame.outer ? bindingNames(frame.outer) : []),
  ];
}

/** A variable that the user cannot name. */
export function temporary(cx: Context, type: Type, span: Span, mode: Local["mode"] = "fixed"): Local {
  return { name: "_", type, span, routine: cx.routine, mode };
}

/** The variable's own content; this is also what makes closures capture it. */
export function readLocal(cx: Context, local: Local, span: Span): Expr {
  for (let inner: Routine | undefined = cx.routine; inner && inner !== local.routine; inner = inner.parent)
    inner.reads.add(local);
  cx.body.read.add(local.span);
  return { kind: "local", local, type: local.type, span };
}

export function invalid(cx: Context, span: Span): Expr {
  cx.body.failed = true;
  return { kind: "invalid", type: ERROR, span };
}

export function fail(cx: Context, code: Diagnostic["code"], span: Span, message: string, more?: Explanation): Expr {
  report(cx.module, code, span, message, more);
  return invalid(cx, span);
}

export function unit(span: Span): Expr {
  return { kind: "construct", variant: 0, args: [], type: UNIT, span };
}

export function bool(value: boolean, span: Span): Expr {
  return { kind: "integer", value: value ? 1n : 0n, type: BOOL, span };
}

export function construct(type: Type, variant: number, fields: readonly Expr[], span: Span): Expr {
  return {
    kind: "construct",
    variant,
    args: fields.map((value, position) => ({ position, value, mut: false })),
    type,
    span,
  };
}
