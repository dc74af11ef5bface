import type { Module } from "../names/declarations.ts";
import type { Bound, Type, TypeParam } from "./type.ts";

/** The type parameters in force at some place, outermost first, and what may be assumed of them. */
export interface TypeScope {
  readonly module: Module;
  /** In a trait, the first is `Self`. */
  readonly generics: readonly TypeParam[];
  readonly bounds: readonly Bound[];
  readonly self?: Type;
}

export function moduleScope(module: Module): TypeScope {
  return { module, generics: [], bounds: [], self: undefined };
}
