/**
 * The variables of one body, and the work that waits for them. Checking runs in source order; what needs a type that is
 * not yet known (`x.len()`, a trait bound) is put off until a later use decides it.
 */
import { append } from "../memoize.ts";
import type { Span } from "../source.ts";
import { ERROR, F64, I32, NEVER, resolve, variablesIn, type Type, type Variable } from "../types/type.ts";
import { Unifier } from "../types/unify.ts";

interface Origin {
  readonly span: Span;
  /** Completes "cannot infer …". */
  readonly what: string;
}

interface Task {
  readonly origin: Origin;
  readonly run: () => void;
  readonly decidesTypes: boolean;
}

export class Inference extends Unifier {
  private readonly origins = new Map<Variable, Origin>();
  private readonly numbers: Variable[] = [];
  private readonly diverging: Variable[] = [];
  private readonly impossible: Variable[] = [];
  private readonly watchers = new Map<Variable, Task[]>();
  private readonly waiting = new Set<Task>();
  /** How much of the trail has had its watchers woken. */
  private woken = 0;

  /** A variable that must be solved by the end of the body. */
  fresh(span: Span, what: string): Variable {
    const variable: Variable = { kind: "variable" };
    this.origins.set(variable, { span, what });
    return variable;
  }

  freshNumber(number: "integer" | "float"): Variable {
    const variable: Variable = { kind: "variable", number };
    this.numbers.push(variable);
    return variable;
  }

  /** If nothing else decides `variable`, it is `never`. */
  mayDiverge(variable: Variable): void {
    this.diverging.push(variable);
  }

  /** The same, but only as a last resort, and not if any work is waiting for its shape. */
  mayBeImpossible(variable: Variable): void {
    this.impossible.push(variable);
  }

  /** Runs `run` once any of `variables` is solved. */
  wait(variables: readonly Variable[], origin: Origin, run: () => void, decidesTypes = true): void {
    const task = { origin, run, decidesTypes };
    this.waiting.add(task);
    for (const variable of variables) append(this.watchers, variable, task);
  }

  /** A type's shape, after all the work that can be done by now. */
  known(type: Type): Type {
    this.settle();
    return resolve(type);
  }

  /** Makes an undecided number an `i32` or an `f64`. */
  fixNumber(type: Type): Type {
    const found = this.known(type);
    if (found.kind === "variable" && found.number) this.unify(found, found.number === "integer" ? I32 : F64);
    return this.known(found);
  }

  settle(): void {
    while (this.woken < this.trail.length) {
      const tasks = this.watchers.get(this.trail[this.woken++]);
      if (tasks) for (const task of tasks) if (this.waiting.delete(task)) task.run();
    }
  }

  /** Gives each undecided variable its default, one at a time, since each may decide others. */
  applyDefaults(): void {
    this.settle();
    for (let next = 0; this.numbers.length + this.diverging.length + this.impossible.length > 0; next = 0) {
      while (next < this.numbers.length) this.fixNumber(this.numbers[next++]);
      this.numbers.length = 0;
      const variable = this.diverging.pop() ?? this.unawaited(this.impossible.pop());
      if (variable && resolve(variable).kind === "variable") this.unify(variable, NEVER);
      this.settle();
    }
  }

  private unawaited(type?: Type): Variable | undefined {
    const found = type && resolve(type);
    const isAwaited = (task: Task): boolean => task.decidesTypes && this.waiting.has(task);
    return found?.kind === "variable" && !this.watchers.get(found)?.some(isAwaited) ? found : undefined;
  }

  /** What is still unknown, leaving out all that is so only because something before it is. */
  giveUp(): Origin[] {
    const unsolved: Origin[] = [];
    const [stuck] = this.waiting;
    for (const [variable, origin] of this.origins) {
      const unknowns = variablesIn([variable]);
      if (unknowns.length === 0) continue;
      unsolved.push(origin);
      for (const unknown of unknowns) this.unify(unknown, ERROR);
      // Work that was put off would have decided some of the rest.
      if (unknowns.some((unknown) => this.watchers.get(unknown)?.some((task) => task.decidesTypes))) break;
    }
    return unsolved.length === 0 && stuck ? [stuck.origin] : unsolved;
  }
}
