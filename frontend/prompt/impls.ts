/** Impls have no name to shadow. One that is entered again replaces the older one that it would conflict with. */
import { headerSpan, ties } from "../items/impls.ts";
import { isLibrary, report, type ImplDecl, type Module, type World } from "../names/declarations.ts";
import { headOf, overlap, provisionsOf } from "../traits/impls.ts";
import { typeKey } from "../types/identity.ts";
import { quoted } from "../types/show.ts";
import { casesOf, implHeader } from "../types/signatures.ts";
import { partsOf, type Type } from "../types/type.ts";

export function implsOf(modules: readonly Module[]): ImplDecl[] {
  return modules
    .filter((module) => !isLibrary(module))
    .flatMap(({ declarations }) => declarations.filter((decl) => decl.kind === "impl"));
}

/** All that is replaced in `earlier`, or by `impls`. */
export function replacedBy(impls: readonly ImplDecl[], earlier: World): World["replaced"] {
  if (impls.length === 0) return earlier.replaced;
  const replaced = new Set(earlier.replaced);
  for (const old of implsOf(earlier.modules)) {
    for (const impl of impls.filter(({ module }) => isSamePlace(module, old.module))) {
      const [bound, oldBound] = [implHeader(impl).bound, implHeader(old).bound];
      if (bound?.trait !== oldBound?.trait || !ties(impl, old, headOf(impl, bound), headOf(old, oldBound))) continue;
      if (bound) replaced.add(old);
      else for (const [name, member] of old.members) if (impl.members.has(name)) replaced.add(member);
    }
  }
  return replaced;
}

/** Both are at the prompt, or they are two versions of a file. */
function isSamePlace(a: Module, b: Module): boolean {
  const isEntered = ({ atPrompt, parent }: Module): boolean => atPrompt ?? (parent !== undefined && isEntered(parent));
  return a.file.path === b.file.path || (isEntered(a) && isEntered(b));
}

/** The library's collections that are arranged by some traits of their first type argument. Sets are maps. */
const ARRANGED_BY = new Map([
  ["Map", ["Eq", "Hash"]],
  ["TreeMap", ["Ord"]],
  ["Heap", ["Ord"]],
]);

/** The types that a collection has been arranged by, with the trait that it used. */
export type Keys = ReadonlyMap<string, { readonly type: Type; readonly trait: string }>;

/** Adds the keys of the collections among `types`, and the parts of those keys. */
export function withKeysOf(types: readonly Type[], earlier: Keys): Keys {
  const keys = new Map(earlier);
  const add = (type: Type, trait: string): void => {
    const id = `${trait} ${typeKey(type)}`;
    if (keys.has(id)) return;
    keys.set(id, { type, trait });
    const fields = casesOf(type).flatMap(({ fields }) => fields.map((field) => field.type));
    for (const part of [...partsOf(type), ...fields]) add(part, trait);
  };
  for (const type of types) {
    if (type.kind !== "nominal" || !isLibrary(type.decl.module)) continue;
    for (const trait of ARRANGED_BY.get(type.decl.name) ?? []) add(type.args[0], trait);
  }
  return keys;
}

/** A collection that exists would no longer find its keys. */
export function rejectRearranging(impl: ImplDecl, keys: Keys): void {
  for (const { bound } of provisionsOf(impl).filter(({ bound }) => bound.trait.module.inPrelude)) {
    for (const { type, trait } of keys.values()) {
      if (trait !== bound.trait.name || !overlap(headOf(impl, bound), { generics: [], types: [type] })) continue;
      const message = `an earlier entry has a collection that is arranged by the \`${trait}\` of ${quoted(type)}, so that cannot change`;
      return report(impl.module, "conflicting-impl", headerSpan(impl), message, {
        hint: "enter the type again, and then this impl",
      });
    }
  }
}
