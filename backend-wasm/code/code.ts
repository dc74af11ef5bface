import type { SourcePoint } from "../../ir/program.ts";
import { known, type Body, type Callee, type Expr, type Local, type Place, type Stmt, type WasmType } from "./tree.ts";

/** Appends statements to a function. */
export class Code {
  /** Where statements go. */
  body: Stmt[] = [];
  /** The position of the statements that are added without one. */
  at?: SourcePoint;
  localCount = 0;
  private labelCount = 0;

  /** `inline`: whether the fast paths of allocation and counting are written out here, rather than called. */
  constructor(readonly inline: boolean) {}

  local(type: WasmType): Local {
    return { op: "local", type, id: this.localCount++ };
  }

  label(): string {
    return `l${this.labelCount++}`;
  }

  add(statement: Stmt): void {
    this.body.push(this.at && !statement.at ? { ...statement, at: this.at } : statement);
  }

  /** A new local that starts as `value`. */
  variable(value: Expr): Local {
    const local = this.local(value.type);
    this.set(local, value);
    return local;
  }

  /** Computes `value` here, and gives something that is free to repeat. */
  hold(value: Expr): Expr {
    return value.op === "local" || value.op === "const" || value.op === "late" ? value : this.variable(value);
  }

  set(local: Local, value: Expr): void {
    this.add({ op: "set", local, value });
  }

  store(address: Expr, place: Place, value: Expr): void {
    this.add({ op: "store", address, place, value });
  }

  call(callee: Callee, args: readonly Expr[], resultTypes: readonly WasmType[] = []): Local[] {
    const results = resultTypes.map((type) => this.local(type));
    this.add({ op: "call", callee, args, results });
    return results;
  }

  callInto(result: Local, callee: Callee, args: readonly Expr[]): void {
    this.add({ op: "call", callee, args, results: [result] });
  }

  br(label: string, condition?: Expr): void {
    this.add({ op: "br", label, condition });
  }

  /** The statements that `build` adds, which go nowhere else. */
  capture(build: () => void): Body {
    const outer = this.body;
    const inner = (this.body = []);
    build();
    this.body = outer;
    return inner;
  }

  when(condition: Expr, then: () => void, otherwise: () => void = () => {}): void {
    const decided = known(condition);
    if (decided !== undefined) return decided ? then() : otherwise();
    const arms = { then: this.capture(then), otherwise: this.capture(otherwise) };
    if (arms.then.length + arms.otherwise.length > 0) this.add({ op: "if", condition, ...arms });
  }

  nest(op: "block" | "loop", build: (label: string) => void): void {
    const label = this.label();
    this.add({ op, label, body: this.capture(() => build(label)) });
  }

  /** Repeats `build` while `condition`, which is computed anew each time, holds. */
  while(condition: Expr, build: () => void): void {
    this.nest("loop", (again) =>
      this.when(condition, () => {
        build();
        this.br(again);
      }),
    );
  }
}
