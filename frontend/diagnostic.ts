import type { Location } from "./source.ts";

export type ErrorCode =
  | "syntax"
  | "unknown-name"
  | "duplicate-name"
  | "private"
  | "type-mismatch"
  | "cannot-infer"
  | "bad-arguments"
  | "immutable"
  | "overlapping-mut"
  | "captured-assignment"
  | "lost-write"
  | "uninitialized"
  | "non-exhaustive"
  | "refutable-pattern"
  | "literal-range"
  | "misplaced"
  | "missing-impl"
  | "incomplete-impl"
  | "conflicting-impl"
  | "kind-mismatch"
  | "not-tail-recursive"
  | "infinite-instantiation"
  | "import-not-found"
  | "cyclic-const"
  | "not-exportable"
  | "encoding"
  | "limit"
  | "macro";

const WARNING_CODES = ["unreachable-pattern", "unused", "unused-result", "hole", "ref-cycle", "deprecated"] as const;
export type WarningCode = (typeof WARNING_CODES)[number];

/** A second place that explains a diagnostic, such as where an expected type came from. */
export interface Label extends Location {
  readonly message: string;
}

export interface Diagnostic extends Location {
  readonly code: ErrorCode | WarningCode;
  /** One line: lower case, no full stop, code in backticks. */
  readonly message: string;
  readonly labels?: readonly Label[];
  /** How to mend it. */
  readonly hint?: string;
}

export function severityOf({ code }: Diagnostic): "error" | "warning" {
  return WARNING_CODES.some((warning) => warning === code) ? "warning" : "error";
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => severityOf(diagnostic) === "error");
}
