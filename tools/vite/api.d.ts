/** The types of `sorrel/vite`. This file ships as it is, and the code is checked against it. */
import type { Plugin } from "vite";

export interface SorrelOptions {
  /** By default `dev` in the dev server, and `release` in a build. */
  mode?: "dev" | "release" | "size";
  /** Puts the Wasm inside the JavaScript, so that `loadSync()` needs no bytes. */
  inline?: boolean;
  /** Whether to keep `NAME.d.sor.ts` beside each imported `NAME.sor`. On by default. */
  types?: boolean;
}

/** Lets an application write `import { load } from "./geo.sor"`. */
export default function sorrel(options?: SorrelOptions): Plugin;
