/** The types of `import { compile } from "sorrel"`. This file ships as it is, and the code is checked against it. */

export interface CompileOptions {
  /** The path of the file to compile. */
  entry: string;
  /** The text of each source file, by a path with `/`. Without it the disk is read, which only Node can do. */
  files?: Readonly<Record<string, string>>;
  /** `release`, the default, optimises for speed, and `size` for size. `dev` builds quickest. */
  mode?: "dev" | "release" | "size";
  /** As `--source-map`: `wasm` keeps its function names, and links to its map. The map is given either way. */
  sourceMap?: boolean;
}

/** As `sorrel check --json` prints it. Lines and columns count characters from 1, and the end is exclusive. */
export interface Diagnostic {
  severity: "error" | "warning";
  code: string;
  message: string;
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export type CompileResult =
  | {
      ok: true;
      /** Only warnings. */
      diagnostics: Diagnostic[];
      /** `NAME.wasm`, where `NAME.sor` is the entry. */
      wasm: Uint8Array<ArrayBuffer>;
      /** `NAME.mjs` */
      js: string;
      /** `NAME.d.mts` */
      dts: string;
      /** `NAME.wasm.map` */
      sourceMap: string;
    }
  | {
      ok: false;
      diagnostics: Diagnostic[];
      wasm?: undefined;
      js?: undefined;
      dts?: undefined;
      sourceMap?: undefined;
    };

/** Compiles a program. A bad program gives `ok: false`; only bad options reject, with a `TypeError`. */
export function compile(options: CompileOptions): Promise<CompileResult>;
