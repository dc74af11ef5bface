/** Records where users' code names a declaration, for checks that must wait until every signature is known. */
import { memoize } from "./memoize.ts";
import { isLibrary, type Definition, type Module, type World } from "./names/declarations.ts";
import type { Span } from "./source.ts";

export interface Use {
  readonly module: Module;
  readonly target: Extract<Definition, { syntax: unknown }>;
  readonly span: Span;
  readonly as?: "dyn";
}

export const usesIn = memoize<World, Use[]>(() => []);

export function noteUse(module: Module, target: Use["target"], span: Span, as?: Use["as"]): void {
  if (!isLibrary(module)) usesIn(module.world).push({ module, target, span, as });
}
