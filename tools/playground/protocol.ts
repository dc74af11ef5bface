/** What the page and its two workers say to each other. */

export const MAIN = "main.sor";
export const MODES = ["dev", "release", "size"] as const;
export type Mode = (typeof MODES)[number];

/** Source text by path. `MAIN` is the entry. */
export type Files = Readonly<Record<string, string>>;

/** All that a link, a draft or an example holds. */
export interface Project {
  readonly files: Files;
  readonly stdin: string;
  readonly mode: Mode;
}

export interface Example extends Project {
  readonly name: string;
}

export interface Problem {
  readonly path: string;
  readonly from: number;
  readonly to: number;
  readonly severity: "error" | "warning";
  /** For a tooltip. */
  readonly message: string;
  /** As a terminal shows it. */
  readonly rendered: string;
}

export interface Compiled {
  readonly problems: readonly Problem[];
  /** The IR, Wasm text or formatted source that was asked for. Absent after an error, as is `wasm`. */
  readonly text?: string;
  readonly wasm?: Uint8Array;
  /** The titles of its tests, if it was built to run those. */
  readonly tests?: readonly string[];
}

export type Job =
  | { readonly kind: "check"; readonly files: Files }
  | { readonly kind: "format"; readonly files: Files; readonly path: string }
  | { readonly kind: "build" | "ir" | "wat"; readonly files: Files; readonly mode: Mode };

export type Reply = Compiled | { readonly crash: string };

export interface Launch {
  readonly wasm: Uint8Array;
  readonly stdin: string;
  readonly tests?: readonly string[];
}

/** A `note` is the playground's own. */
export interface Printed {
  readonly stream: "stdout" | "stderr" | "note";
  readonly text: string;
}

export interface Ending {
  readonly summary: string;
  readonly failed: boolean;
}
