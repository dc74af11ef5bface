/** The state of one match, and the steps that the generated parser is made of. scripts/parser/emit.ts writes the calls. */
import type { Span } from "../source.ts";
import type { NodeRule } from "./generated/parser.js";

/** How deep expressions, types, patterns and modules may nest. Chains of operators or of `else if` do not nest. */
export const NESTING_LIMIT = 1000;

/** A node of the parse tree. Punctuation and keywords leave none, unless the grammar gives them a rule. */
export interface ParseNode extends Span {
  readonly rule: NodeRule;
  readonly children: readonly ParseNode[];
}

/** The start of each comment, by its end. */
export type Comments = Map<number, number>;

const NO_CHILDREN: readonly ParseNode[] = [];

export class Machine {
  /** The nodes that have no parent yet are `stack[0..top]`. */
  readonly stack: ParseNode[] = [];
  top = 0;
  depth = 0;
  /** The run of spaces and comments that was skipped last. */
  spacesStart = -1;
  spacesEnd = -1;
  /** While explaining: the furthest place where a token was missing, and what would have done there. */
  furthest: number;
  readonly expected: string[] = [];
  private memo: Map<number, ParseNode | null> | undefined;

  constructor(
    readonly text: string,
    public pos: number,
    readonly comments: Comments,
    readonly explains: boolean,
  ) {
    this.furthest = pos;
  }

  range(from: number, to: number): boolean {
    const code = this.text.codePointAt(this.pos);
    if (code === undefined || code < from || code > to) return false;
    this.pos += code > 0xffff ? 2 : 1;
    return true;
  }

  category(sticky: RegExp): boolean {
    sticky.lastIndex = this.pos;
    if (!sticky.test(this.text)) return false;
    this.pos = sticky.lastIndex;
    return true;
  }

  leaf(rule: NodeRule, start: number): void {
    this.stack[this.top++] = { rule, start, end: this.pos, children: NO_CHILDREN };
  }

  /** Makes the nodes from `base` up the children of a new one. */
  node(rule: NodeRule, start: number, base: number): void {
    const children = this.top === base + 1 ? [this.stack[base]] : this.stack.slice(base, this.top);
    this.stack[base] = { rule, start, end: this.pos, children };
    this.top = base + 1;
  }

  descend(): void {
    // The same error as a stack overflow, because callers treat the two alike.
    if (++this.depth > NESTING_LIMIT) throw new RangeError("nesting limit");
  }

  remember(key: number, matched: boolean): void {
    (this.memo ??= new Map()).set(key, matched ? this.stack[this.top - 1] : null);
  }

  /** Replays a remembered attempt, if there is one. */
  recall(key: number): boolean | undefined {
    const node = this.memo?.get(key);
    if (node === undefined) return undefined;
    if (node === null) return false;
    this.stack[this.top++] = node;
    this.pos = node.end;
    return true;
  }

  miss(at: number, expectation: string): void {
    if (!this.explains || at < this.furthest) return;
    if (at > this.furthest) this.expected.length = 0;
    this.furthest = at;
    this.expected.push(expectation);
  }

  notedAt(at: number): number {
    return at === this.furthest ? this.expected.length : 0;
  }

  /** A rule failed. Unless it got past `start`, its description replaces all but the `noted` earlier expectations. */
  describe(start: number, noted: number, description: string): void {
    if (!this.explains) return;
    if (start === this.furthest) this.expected.length = noted;
    this.miss(start, description);
  }
}
