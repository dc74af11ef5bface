/**
 * Bounds and division checks. In a fast loop a failed check branches to the end of its function, and panics from there:
 * engines unroll a loop, and hoist from it, only if there is no call inside.
 */
import type { Code } from "../code/code.ts";
import type { Expr, Local } from "../code/tree.ts";

type PanicFunction = "panic_index" | "panic_division" | "panic_message";

export class Panics {
  /** Whether the statements that are being added stand in a loop. */
  isInLoop = false;
  private readonly exits = new Map<PanicFunction, { readonly label: string; readonly args: readonly Local[] }>();

  constructor(private readonly code: Code) {}

  panic(callee: PanicFunction, args: readonly Expr[]): void {
    const { code, exits } = this;
    if (!code.inline || !this.isInLoop) return this.call(callee, args);
    if (!exits.has(callee)) exits.set(callee, { label: code.label(), args: args.map((arg) => code.local(arg.type)) });
    const exit = exits.get(callee)!;
    exit.args.forEach((local, i) => code.set(local, args[i]));
    code.br(exit.label);
  }

  /** Adds the shared exits to the finished body. */
  finish(): void {
    for (const [callee, { label, args }] of this.exits) {
      this.code.body = [{ op: "block", label, body: this.code.body }];
      this.call(callee, args);
    }
  }

  private call(callee: PanicFunction, args: readonly Expr[]): void {
    this.code.call(callee, args);
    this.code.add({ op: "unreachable" });
  }
}
