/** A macro that failed on a type might have given it any method or impl, so the lack of one is no further error. */
import type * as ast from "../syntax/ast.ts";
import { resolve, type Type } from "../types/type.ts";

/** By name, which the copies of an item share. */
const unfinished = new WeakSet<ast.Name>();

export function noteFailure(item: ast.Item | ast.Member): void {
  if ("derives" in item) unfinished.add(item.name);
}

export function isUnfinished(unresolved: Type): boolean {
  const type = resolve(unresolved);
  return type.kind === "nominal" && unfinished.has(type.decl.syntax.name);
}
