import { memoize } from "./memoize.ts";

/** A half-open range of UTF-16 offsets into a `SourceFile`'s text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Decoded source text: no byte-order mark, and LF line ends. */
export interface SourceFile {
  /** As shown to the user, in diagnostics and panics. */
  readonly path: string;
  readonly text: string;
}

export interface Location {
  readonly file: SourceFile;
  readonly span: Span;
}

/** Both count from 1; a column counts Unicode scalars. */
interface Position {
  readonly line: number;
  readonly column: number;
}

export const lineStarts = memoize(({ text }: SourceFile): readonly number[] => {
  const starts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
});

/** How many of these ascending offsets come before `offset`. */
function countBefore(offsets: readonly number[], offset: number): number {
  let low = 0;
  for (let high = offsets.length; low < high;) {
    const middle = (low + high) >> 1;
    if (offsets[middle] < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Counts from 1. */
export function lineAt(file: SourceFile, offset: number): number {
  return countBefore(lineStarts(file), offset + 1);
}

const surrogatePairs = memoize(({ text }: SourceFile): number[] =>
  Array.from(text.matchAll(/[\ud800-\udbff]/g), ({ index }) => index),
);

export function positionAt(file: SourceFile, offset: number): Position {
  const line = lineAt(file, offset);
  const [start, end] = [lineStarts(file)[line - 1], Math.min(offset, file.text.length)];
  const pairs = surrogatePairs(file);
  return { line, column: end - start - (countBefore(pairs, end) - countBefore(pairs, start)) + 1 };
}
