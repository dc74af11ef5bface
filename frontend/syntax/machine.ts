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

/** What `next` gives for a character that is not ASCII, and at the end of the text. */
export const OTHER = 128;
/** The generated sets of characters are strings of the digits 0 and 1. */
export const IN_SET = 0x31;

const NO_CHILDREN: readonly ParseNode[] = [];

export class Machine {
  /** The nodes that have no parent yet are `stack[0..top]`. */
  readonly stack: ParseNode[] = [];
  top = 0;
  depth = 0;
  /** The run of spaces and comments that was looked at last, and the character after it. */
  spacesStart = -1;
  spacesEnd = -1;
  upcoming = OTHER;
  /** The latest attempt to match a name. It failed if the two are equal. */
  nameStart = -1;
  private nameEnd = -1;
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

  next(): number {
    const code = this.pos < this.text.length ? this.text.charCodeAt(this.pos) : OTHER;
    return code < OTHER ? code : OTHER;
  }

  /** Passes all characters of the set that starts at `offset`. */
  run(sets: Uint8Array, offset: number): void {
    const { text } = this;
    let { pos } = this;
    while (pos < text.length) {
      const code = text.charCodeAt(pos);
      if (code >= OTHER || sets[offset + code] !== IN_SET) break;
      pos++;
    }
    this.pos = pos;
  }

  unit(code: number): boolean {
    if (this.pos >= this.text.length || this.text.charCodeAt(this.pos) !== code) return false;
    this.pos++;
    return true;
  }

  literal(expected: string): boolean {
    const { text, pos } = this;
    if (pos + expected.length > text.length) return false;
    for (let index = 0; index < expected.length; index++) {
      if (text.charCodeAt(pos + index) !== expected.charCodeAt(index)) return false;
    }
    this.pos += expected.length;
    return true;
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

  rewind(pos: number): false {
    this.pos = pos;
    return false;
  }

  backtrack(pos: number, top: number): false {
    this.top = top;
    return this.rewind(pos);
  }

  comment(start: number): true {
    this.comments.set(this.pos, start);
    return true;
  }

  leaf(rule: NodeRule, start: number): true {
    this.stack[this.top++] = { rule, start, end: this.pos, children: NO_CHILDREN };
    return true;
  }

  /** Makes the nodes from `base` up the children of a new one. */
  node(rule: NodeRule, start: number, base: number): void {
    const { stack, top } = this;
    // Most nodes have one or two children, and a literal is much quicker than `slice`.
    const children =
      top === base + 1 ? [stack[base]] : top === base + 2 ? [stack[base], stack[base + 1]] : stack.slice(base, top);
    stack[base] = { rule, start, end: this.pos, children };
    this.top = base + 1;
  }

  descend(): void {
    // The same error as a stack overflow, because callers treat the two alike.
    if (++this.depth > NESTING_LIMIT) throw new RangeError("nesting limit");
  }

  rememberName(start: number, matched: boolean): boolean {
    this.nameStart = start;
    this.nameEnd = this.pos;
    return matched;
  }

  recallName(): boolean {
    this.pos = this.nameEnd;
    return this.nameEnd > this.nameStart;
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

  /** This and the next two are only called while explaining. */
  miss(at: number, expectation: string): void {
    if (at < this.furthest) return;
    if (at > this.furthest) this.expected.length = 0;
    this.furthest = at;
    this.expected.push(expectation);
  }

  notedAt(at: number): number {
    return at === this.furthest ? this.expected.length : 0;
  }

  /** A rule failed. Unless it got past `start`, its description replaces all but the `noted` earlier expectations. */
  describe(start: number, noted: number, description: string): void {
    if (start === this.furthest) this.expected.length = noted;
    this.miss(start, description);
  }
}
