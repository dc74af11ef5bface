/** The names that could stand at a site, found by the checker's own lookups. Of two with one name, the first wins. */
import { bindingNames, lookupBinding, referentOf, type Context } from "../../frontend/check/context.ts";
import { mixinLevels, visibleFields } from "../../frontend/check/fields.ts";
import { methodFor } from "../../frontend/check/method-calls.ts";
import { findMembers } from "../../frontend/check/method-lookup.ts";
import { asValue, isReceiver, type Meaning } from "../../frontend/check/paths.ts";
import { seesInside, type Module } from "../../frontend/names/declarations.ts";
import {
  exported,
  exportedNames,
  lookupDeclared,
  lookupPrelude,
  namesInScope,
  variantsInScope,
} from "../../frontend/names/lookup.ts";
import type { Referent, Site } from "../../frontend/observer.ts";
import { familyOf, ownFunctions } from "../../frontend/traits/hierarchy.ts";
import { implIndex } from "../../frontend/traits/impls.ts";
import type { Expr } from "../../frontend/typed.ts";
import type { TypeScope } from "../../frontend/types/scope.ts";
import { takesSelf } from "../../frontend/types/signatures.ts";
import { isErroneous, PRIMITIVES, resolve, type Type } from "../../frontend/types/type.ts";
import { isWord, type Known } from "./occurrences.ts";

type Candidate = readonly [name: string, referent: Referent | undefined];

const NOWHERE = { start: 0, end: 0 };

function allMemberNames({ world }: Context): string[] {
  const { members, traitFunctions } = implIndex(world);
  return [...new Set([...members.keys(), ...traitFunctions.keys()])].filter(isWord);
}

function membersOfValue(cx: Context, receiver: Expr): Candidate[] {
  const type = resolve(receiver.type);
  if (isErroneous(type) || (type.kind === "variable" && !type.number)) return [];
  const fields = mixinLevels(cx, receiver).flatMap((level, depth) =>
    level.flatMap(({ type: owner }) =>
      visibleFields(cx, owner).flatMap(({ name }, index): Candidate[] =>
        name || depth === 0 ? [[name ?? `${index}`, { kind: "field", owner, variant: 0, index }]] : [],
      ),
    ),
  );
  const methods = allMemberNames(cx).flatMap((name): Candidate[] => {
    const { decl, obstacle } = methodFor(cx, receiver, name) ?? {};
    return decl?.kind === "function" && takesSelf(decl) && !obstacle ? [[name, decl]] : [];
  });
  const hasCopy = visibleFields(cx, type).some(({ name }) => name);
  return [...fields, ...methods, ["copy", hasCopy ? { kind: "copy", owner: type } : undefined]];
}

function variantsOf(user: Module, unresolved?: Type): Candidate[] {
  const type = unresolved && resolve(unresolved);
  const isOpenEnum = type?.kind === "nominal" && type.decl.syntax.kind === "enum" && seesInside(user, type.decl);
  return isOpenEnum ? type.decl.variants.map((variant) => [variant.name, variant]) : [];
}

function membersOfType(cx: Context, prefix: Extract<Meaning, { kind: "type" }>): Candidate[] {
  const type = resolve(prefix.type);
  if (isErroneous(type)) return [];
  const members = allMemberNames(cx).map((name): Candidate => {
    const decl = findMembers(cx, type, name).find(({ obstacle }) => !obstacle)?.decl;
    return [name, decl?.kind === "function" && takesSelf(decl) && !isReceiver(cx, prefix, name) ? undefined : decl];
  });
  return [...variantsOf(cx.module, type), ...members];
}

function itemsOf(user: Module, module: Module): Candidate[] {
  return exportedNames(module, user).map((name) => [name, exported(module, name, user)]);
}

function membersOf(cx: Context, prefix: Meaning): Candidate[] {
  if (prefix.kind === "module") return itemsOf(cx.module, prefix);
  if (prefix.kind === "type") return membersOfType(cx, prefix);
  if (prefix.kind === "trait")
    return familyOf(prefix.trait)
      .flatMap(ownFunctions)
      .map((decl) => [decl.name, decl]);
  return membersOfValue(cx, asValue(cx, prefix, NOWHERE));
}

function itemsInScope({ module, generics, self }: TypeScope): Candidate[] {
  const types = [...generics, ...Object.values(PRIMITIVES)].map((type): Candidate => [
    type.name,
    { kind: "local-type", type },
  ]);
  const items = namesInScope(module).map((text): Candidate => [
    text,
    lookupDeclared(module, { text, ...NOWHERE }) ??
      lookupPrelude(module, text) ??
      variantsInScope(module).get(text)?.[0],
  ]);
  return [...items, ["Self", self && { kind: "local-type", type: self }], ...types];
}

function namesAt(user: Module, site: Site): Candidate[] {
  switch (site.kind) {
    case "member":
      return membersOf(site.cx, site.prefix);
    case "export":
      return itemsOf(user, site.module);
    case "type":
      return itemsInScope(site.scope).filter(
        ([, found]) => !["function", "const", "variant"].includes(found?.kind ?? ""),
      );
    case "value": {
      const { cx, expected } = site;
      const bindings = bindingNames(cx.names).map((name): Candidate => {
        const binding = lookupBinding(cx, name);
        return [name, binding && referentOf(binding)];
      });
      return [...bindings, ...variantsOf(cx.module, expected), ...itemsInScope(cx.scope)];
    }
  }
}

export function candidatesAt(user: Module, site: Site): Map<string, Known> {
  const found = new Map<string, Known>();
  for (const [name, referent] of namesAt(user, site)) {
    const isSpelt = name !== "_" && (isWord(name) || referent?.kind === "field");
    if (referent && referent.kind !== "invalid" && isSpelt && !found.has(name)) found.set(name, referent);
  }
  return found;
}
