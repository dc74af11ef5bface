/**
 * Immutable arrays of 32-bit words, as binary tries that share structure. Data-flow states of neighbouring blocks differ
 * in a few places, so keeping, merging and comparing one per block costs what differs, not what they hold.
 */

/** A word at the bottom of the trie, a pair above it. `0` is all zeros at any height. */
export type Words = number | readonly [Words, Words];

function half(words: Words, side: number): Words {
  return typeof words === "number" ? 0 : words[side];
}

function join(left: Words, right: Words): Words {
  return left === 0 && right === 0 ? 0 : [left, right];
}

/** The operations on arrays of one length. */
export class WordArrays {
  private readonly height: number;

  constructor(length: number) {
    this.height = 32 - Math.clz32(Math.max(length, 1) - 1);
  }

  get(words: Words, index: number): number {
    for (let level = this.height - 1; level >= 0; level--) words = half(words, (index >> level) & 1);
    return words as number;
  }

  set(words: Words, index: number, word: number, height = this.height): Words {
    if (height === 0) return word;
    const side = (index >> (height - 1)) & 1;
    const changed = this.set(half(words, side), index, word, height - 1);
    if (changed === half(words, side)) return words;
    return side === 0 ? join(changed, half(words, 1)) : join(half(words, 0), changed);
  }

  /** The bitwise or. It is `a` itself if `b` adds nothing. */
  or(a: Words, b: Words): Words {
    if (a === b || b === 0) return a;
    if (a === 0) return b;
    if (typeof a === "number" || typeof b === "number") return (a as number) | (b as number);
    const left = this.or(a[0], b[0]);
    const right = this.or(a[1], b[1]);
    if (left === a[0] && right === a[1]) return a;
    return left === b[0] && right === b[1] ? b : [left, right];
  }

  /** Visits, in order, each index from `first` to `last` at which the arrays differ. */
  differences(
    a: Words,
    b: Words,
    visit: (index: number, a: number, b: number) => void,
    first = 0,
    last = Infinity,
  ): void {
    function descend(a: Words, b: Words, start: number, length: number): void {
      if (a === b || start > last || start + length <= first) return;
      if (length === 1) return visit(start, a as number, b as number);
      descend(half(a, 0), half(b, 0), start, length / 2);
      descend(half(a, 1), half(b, 1), start + length / 2, length / 2);
    }
    descend(a, b, 0, 2 ** this.height);
  }
}

/** Immutable sets of the numbers below `size`. The empty set is `0`. */
export class BitSets {
  private readonly arrays: WordArrays;

  constructor(size: number) {
    this.arrays = new WordArrays(Math.ceil(size / 32));
  }

  has(set: Words, member: number): boolean {
    return (this.arrays.get(set, member >> 5) & (1 << member)) !== 0;
  }

  add(set: Words, member: number): Words {
    return this.arrays.set(set, member >> 5, this.arrays.get(set, member >> 5) | (1 << member));
  }

  remove(set: Words, member: number): Words {
    return this.arrays.set(set, member >> 5, this.arrays.get(set, member >> 5) & ~(1 << member));
  }

  union(a: Words, b: Words): Words {
    return this.arrays.or(a, b);
  }

  /** The members of `a`, from `first` to `last` and in order, that `b` lacks. */
  difference(a: Words, b: Words, first = 0, last = 2 ** 31 - 1): number[] {
    const members: number[] = [];
    function collect(index: number, inA: number, inB: number): void {
      for (let bits = inA & ~inB; bits !== 0; bits &= bits - 1) {
        const member = index * 32 + 31 - Math.clz32(bits & -bits);
        if (first <= member && member <= last) members.push(member);
      }
    }
    this.arrays.differences(a, b, collect, first >> 5, last >> 5);
    return members;
  }
}
