/**
 * How the standard library ships: its tree as JSON, without the bodies of functions. A build uses few of them, and
 * parsing those again is quicker than reading them all.
 */
import type { SourceFile } from "../source.ts";
import type { FunctionItem, Item, Member, Module } from "./ast.ts";
import { parseMemberAt } from "./parse.ts";

export function packModule(module: Module): string {
  return JSON.stringify(module, function (this: { kind?: string }, key, value: unknown) {
    return key === "body" && this.kind === "fn" && value ? true : value;
  });
}

export function unpackModule(file: SourceFile, json: string): Module {
  const module = JSON.parse(json) as Module;
  const visit = (item: Item | Member): void => {
    if (item.kind === "fn" && item.body) deferBody(file, item);
    else if ("members" in item) item.members.forEach(visit);
    else if (item.kind === "mod") item.items.forEach(visit);
  };
  module.items.forEach(visit);
  return module;
}

function deferBody(file: SourceFile, item: FunctionItem): void {
  let body: FunctionItem["body"];
  Object.defineProperty(item, "body", { get: () => (body ??= (parseMemberAt(file, item.start) as FunctionItem).body) });
}
