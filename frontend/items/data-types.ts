/** Records and enums: what they derive, their mixins, and cycles through `Ref`. */
import { deriverOf } from "../macros/kinds.ts";
import { isLibrary, labelAt, report, type TypeDecl } from "../names/declarations.ts";
import { isKnown } from "../names/well-known.ts";
import type * as ast from "../syntax/ast.ts";
import { isAutomatic } from "../traits/impls.ts";
import { derivedTraits } from "../traits/solver.ts";
import { typeKey } from "../types/identity.ts";
import { quoted } from "../types/show.ts";
import { caseOf, casesOf, typeScope } from "../types/signatures.ts";
import { isTooLarge } from "../types/size.ts";
import { nominal, partsOf, resolve, type Nominal, type Type } from "../types/type.ts";
import { demandBound } from "./bounds.ts";

function ownType(decl: TypeDecl): Nominal {
  return nominal(decl, ...typeScope(decl).generics);
}

export function checkDerives(decl: TypeDecl): void {
  const { module, syntax } = decl;
  if (syntax.kind === "extern-type") return;
  const scope = typeScope(decl);
  for (const [index, trait] of derivedTraits(decl).entries()) {
    const span = syntax.derives[index];
    if (!trait || deriverOf(trait)) continue;
    if (!isAutomatic(trait) && !isKnown(trait, "Ord")) {
      report(module, "missing-impl", span, `\`${trait.name}\` cannot be derived`, {
        hint: `write \`impl ${trait.name} for ${decl.name} { … }\``,
      });
    } else if (scope.generics.every(({ arity }) => arity === 0)) {
      const bounds = [...scope.bounds, ...scope.generics.map((self) => ({ trait, self, args: [] }))];
      demandBound({ ...scope, bounds }, { trait, self: ownType(decl), args: [] }, span, "`derives`");
    }
  }
}

function isRecord(type: Type): type is Nominal {
  return type.kind === "nominal" && type.decl.syntax.kind === "record" && !type.decl.builtin;
}

/** The names of a record's fields and of its mixins'; nothing if a mixin leads back to `owner`. */
function fieldNames(mixin: Type, owner: TypeDecl): Set<string> | undefined {
  const names = new Set<string>();
  const seen = new Set<TypeDecl>();
  const types = [mixin];
  for (const type of types) {
    if (!isRecord(type) || seen.has(type.decl)) continue;
    if (type.decl === owner) return undefined;
    seen.add(type.decl);
    for (const [index, field] of caseOf(type, 0).fields.entries()) {
      if (field.name) names.add(field.name);
      if (type.decl.variants[0].fields[index].inline) types.push(resolve(field.type));
    }
  }
  return names;
}

export function checkMixins(decl: TypeDecl): void {
  const { module } = decl;
  const owners = new Map<string, ast.Field>(
    decl.variants[0]?.fields.flatMap((field) => (field.name ? [[field.name.text, field]] : [])),
  );
  for (const variant of decl.variants) {
    for (const [index, field] of variant.fields.entries()) {
      if (!field.inline) continue;
      const type = resolve(caseOf(ownType(decl), variant.index).fields[index].type);
      const names = fieldNames(type, decl);
      if (decl.syntax.kind !== "record") report(module, "misplaced", field, "only a record's field can be `inline`");
      else if (type.kind !== "nominal" && type.kind !== "error")
        report(module, "type-mismatch", field.type, `a mixin is a record or an enum, and ${quoted(type)} is neither`);
      else if (!names) report(module, "infinite-instantiation", field, `\`${decl.name}\` mixes in itself`);
      for (const name of decl.syntax.kind === "record" ? (names ?? []) : []) {
        const other = owners.get(name);
        if (!other) owners.set(name, field);
        else
          report(
            module,
            "duplicate-name",
            field,
            `this mixin brings a field \`${name}\`, which \`${decl.name}\` already has`,
            {
              labels: [labelAt(module, other, "the other comes from here")],
              hint: "rename one of them, or drop `inline`",
            },
          );
      }
    }
  }
}

/** Enough for any real type; it only stops the search in one that grows as it recurses. */
const MOST_TYPES_SEARCHED = 2000;

export function warnOfRefCycle(decl: TypeDecl): void {
  const seen = new Set<string>();
  const queue = casesOf(ownType(decl)).flatMap(({ fields }) => fields.map(({ type }) => ({ type, shared: false })));
  for (const { type: unresolved, shared } of queue) {
    const type = resolve(unresolved);
    if (isTooLarge(type)) return;
    const key = `${shared}${typeKey(type)}`;
    if (seen.has(key) || type.kind === "function" || (type.kind === "nominal" && type.decl.builtin === "weak"))
      continue;
    if (seen.add(key).size > MOST_TYPES_SEARCHED || key.length > MOST_TYPES_SEARCHED) return;
    if (type.kind === "nominal" && type.decl === decl && shared) {
      return report(
        decl.module,
        "ref-cycle",
        decl.syntax.name,
        `\`${decl.name}\` can reach itself through a \`Ref\`, and such a cycle is never freed`,
        {
          hint: "make the pointers that lead back `Weak`",
        },
      );
    }
    const isOwn = type.kind === "nominal" && !isLibrary(type.decl.module);
    const parts = isOwn ? casesOf(type).flatMap(({ fields }) => fields.map((field) => field.type)) : partsOf(type);
    for (const part of parts)
      queue.push({ type: part, shared: shared || (type.kind === "nominal" && type.decl.builtin === "ref") });
  }
}
