/** An emitter for one routine of the typed tree, at one set of type arguments. */
import type { Body } from "../../frontend/check/bodies.ts";
import { LimitReached } from "../../frontend/limits.ts";
import { isLibrary, locate, type Module } from "../../frontend/names/declarations.ts";
import { lineAt, lineStarts, type Span } from "../../frontend/source.ts";
import type { Expr, Local, Loop, Routine } from "../../frontend/typed.ts";
import { TypeTooLarge } from "../../frontend/types/size.ts";
import { substitution, type Substitution, type Type as SourceType, type TypeParam } from "../../frontend/types/type.ts";
import type { SourcePoint, Value } from "../program.ts";
import { SCALARS, type Type } from "../types.ts";
import { Emitter, type Join } from "./emitter.ts";
import type { Session } from "./session.ts";
import type { Concrete } from "./types.ts";

/** What a routine is specialised from. */
export interface Origin {
  readonly module: Module;
  readonly body: Body;
  readonly generics: readonly TypeParam[];
  readonly typeArgs: readonly Concrete[];
  readonly tailrec?: boolean;
}

interface LoopExits {
  readonly exit: Join;
  readonly next: Join;
  /** How many variables were being kept alive when it began. */
  readonly kept: number;
}

/**
 * Its parameters are the captures, then the routine's own. The library also takes the site of the user's call, for its
 * panics to name: before the captures in an inner routine, and otherwise last.
 */
export class Frame extends Emitter {
  readonly loops = new Map<Loop, LoopExits>();
  /** The variables in scope that must outlive their last use; see `keep-alive.ts`. */
  readonly kept: Local[] = [];
  /** While the code of a constant is written in place: its spans may be another file's, so it takes its use's position. */
  holdsPosition = false;
  private readonly fixed = new Map<Local, Value>();
  private readonly replacements: Substitution;
  private readonly callerSite?: Value;

  constructor(
    session: Session,
    name: string,
    readonly origin: Origin,
    readonly routine: Routine,
    captures: readonly Local[],
    inline: boolean,
  ) {
    const replacements = substitution(origin.generics, origin.typeArgs);
    const concrete = ({ type }: { type: SourceType }): Concrete => session.concrete.of(type, replacements);
    const locals = [...captures, ...routine.params];
    const params = locals.map((local) => session.types.lower(concrete(local)));
    const siteAt = !isLibrary(origin.module) ? -1 : routine.parent ? 0 : params.length;
    const changed = routine.params.filter(({ mode }) => mode === "inout").map(concrete);
    super(
      session,
      name,
      siteAt < 0 ? params : params.toSpliced(siteAt, 0, SCALARS.i32),
      session.types.results(concrete({ type: routine.result }), changed),
      inline,
    );
    this.replacements = replacements;
    this.callerSite = this.params[siteAt];
    this.params.filter((_, index) => index !== siteAt).forEach((value, index) => this.set(locals[index], value));
  }

  concrete(type: SourceType): Concrete {
    try {
      return this.session.concrete.of(type, this.replacements);
    } catch (error) {
      // Only generic code can make types grow without end.
      const isFinite = error instanceof TypeTooLarge && this.origin.generics.length === 0;
      throw isFinite ? new LimitReached(error.message, error.hint) : error;
    }
  }

  irType(type: SourceType): Type {
    return this.session.types.lower(this.concrete(type));
  }

  get(local: Local): Value {
    return this.fixed.get(local) ?? this.variable(local) ?? this.nothing(this.irType(local.type));
  }

  set(local: Local, value: Value): void {
    if (local.mode === "mutable" || local.mode === "inout" || local.mode === "late") this.assign(local, value);
    else this.fixed.set(local, value);
  }

  /** Gives the next instructions the position of `expr`, and returns the one to put back in `at` after them. */
  moveTo(expr: Expr): SourcePoint | undefined {
    const { at, session, origin } = this;
    if (!session.sourceText || this.holdsPosition) return at;
    const { file } = origin.module;
    const { start } = expr.kind === "call" ? expr.name : expr.span;
    const line = lineAt(file, start);
    this.at = { source: session.sourceText(file), line, column: start - lineStarts(file)[line - 1] };
    return at;
  }

  /** Says where a fault that shows while lowering `span` is to be reported. */
  blame(span: Span): void {
    if (this.callerSite === undefined) this.session.blame = locate(this.origin.module, span);
  }

  site(span: Span): Value {
    return this.callerSite ?? this.siteAt({ file: this.origin.module.file, span });
  }
}
