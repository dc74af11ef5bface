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
export interface Position {
  readonly line: number;
  readonly column: number;
}

const lineStartsByFile = new WeakMap<SourceFile, readonly number[]>();

export function lineStarts(file: SourceFile): readonly number[] {
  const known = lineStartsByFile.get(file);
  if (known) return known;
  const starts = [0];
  for (let at = file.text.indexOf("\n"); at >= 0; at = file.text.indexOf("\n", at + 1)) starts.push(at + 1);
  lineStartsByFile.set(file, starts);
  return starts;
}

/** Counts from 1. */
export function lineAt(file: SourceFile, offset: number): number {
  const starts = lineStarts(file);
  let low = 0;
  for (let high = starts.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return low + 1;
}

export function positionAt(file: SourceFile, offset: number): Position {
  const line = lineAt(file, offset);
  const before = file.text.slice(lineStarts(file)[line - 1], offset);
  const surrogatePairs = before.match(/[\ud800-\udbff]/g)?.length ?? 0;
  return { line, column: before.length - surrogatePairs + 1 };
}
