/** Runs one rule of the grammar at one place. The match need not reach the end of the text. */
import { ENTRIES, type EntryRule } from "./generated/parser.js";
import { Machine, type Comments, type ParseNode } from "./machine.ts";

/** What the rules read. To keep a match within one item, `text` may be just the start of the file. */
export interface Input {
  readonly text: string;
  readonly comments: Comments;
}

export type Failure =
  | { readonly kind: "mismatch"; readonly at: number; readonly expected: readonly string[] }
  | { readonly kind: "too-deep"; readonly at: number };

export function matchNode(rule: EntryRule, input: Input, start: number): ParseNode | undefined {
  const machine = new Machine(input.text, start, input.comments, false);
  return run(rule, machine) === "matched" ? machine.stack[0] : undefined;
}

export function matchEnd(rule: EntryRule, input: Input, start: number): number | undefined {
  const machine = new Machine(input.text, start, input.comments, false);
  return run(rule, machine) === "matched" ? machine.pos : undefined;
}

/** Says why a rule does not match, if it does not. This tries every option, and is several times slower than matching. */
export function explainFailure(rule: EntryRule, input: Input, start: number): Failure | undefined {
  const machine = new Machine(input.text, start, input.comments, true);
  const outcome = run(rule, machine);
  if (outcome === "matched") return undefined;
  if (outcome === "too-deep") return { kind: "too-deep", at: machine.pos };
  return { kind: "mismatch", at: machine.furthest, expected: [...new Set(machine.expected)] };
}

export function isStackOverflow(error: unknown): boolean {
  // Firefox has a class of its own for it.
  return error instanceof RangeError || (error instanceof Error && error.name === "InternalError");
}

function run(rule: EntryRule, machine: Machine): "matched" | Failure["kind"] {
  try {
    return ENTRIES[rule](machine) ? "matched" : "mismatch";
  } catch (error) {
    if (isStackOverflow(error)) return "too-deep";
    throw error;
  }
}
