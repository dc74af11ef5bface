/** An impl must be complete, agree with its trait, stand where it may, and not tie with another. */
import { placeOf } from "../macros/documents.ts";
import { isLibrary, labelAt, report, type FunctionDecl, type ImplDecl, type TraitDecl } from "../names/declarations.ts";
import type { Span } from "../source.ts";
import { declaredFunction, defaultFor, familyOf, impliedBounds, ownFunctions } from "../traits/hierarchy.ts";
import {
  headOf,
  implIndex,
  isMoreSpecific,
  overlap,
  placementProblem,
  provisionsOf,
  type Provision,
} from "../traits/impls.ts";
import { derivedTraits } from "../traits/solver.ts";
import { sameType } from "../types/identity.ts";
import { quoted, showTrait, showType } from "../types/show.ts";
import { implHeader, signatureOf, takesSelf, traitHeader, type Signature } from "../types/signatures.ts";
import {
  contains,
  resolve,
  substitute,
  substituteBound,
  substitution,
  type Bound,
  type Substitution,
  type Type,
} from "../types/type.ts";
import { quotedList, suggest } from "../wording.ts";
import { demandBound, hasNoImpl } from "./bounds.ts";

export function headerSpan({ syntax }: ImplDecl): Span {
  return { start: (syntax.trait ?? syntax.target).start, end: syntax.target.end };
}

export function checkImpl(impl: ImplDecl): void {
  const { scope, target, bound } = implHeader(impl);
  if (target.kind === "error" || bound?.self.kind === "error") return;
  const deciding = [target, ...(bound?.args ?? []), ...scope.bounds.flatMap(({ args }) => args)];
  for (const [index, param] of scope.generics.entries()) {
    if (deciding.some((type) => contains(type, (part) => part === param || part.kind === "error"))) continue;
    report(
      impl.module,
      "cannot-infer",
      impl.syntax.generics[index],
      `nothing in this impl's header decides \`${param.name}\``,
      { hint: "declare it on the functions that use it" },
    );
  }
  if (bound) checkTraitImpl(impl, bound);
  else if (!impl.syntax.trait) checkMethodImpl(impl, target);
}

function checkMethodImpl(impl: ImplDecl, target: Type): void {
  const { module } = impl;
  if (resolve(target).kind === "param" && !isLibrary(module)) {
    return report(module, "misplaced", impl.syntax.target, "methods cannot be added to every type at once", {
      hint: "declare a trait, and implement it for the type parameter",
    });
  }
  for (const decl of impl.members.values()) {
    if (decl.kind === "const" && impl.syntax.generics.length > 0)
      report(module, "misplaced", decl.syntax.name, "a constant cannot stand in a generic impl");
    const all = implIndex(module.world).members.get(decl.name)?.near(target) ?? [];
    const earlier = all
      .slice(
        0,
        all.findIndex((member) => member.decl === decl),
      )
      .find((other) => other.impl.module.file === module.file && ties(impl, other.impl));
    if (!earlier) continue;
    report(
      module,
      "duplicate-name",
      decl.syntax.name,
      `${quoted(target)} already has a member named \`${decl.name}\``,
      {
        labels: [labelAt(earlier.impl.module, earlier.decl.syntax.name, "first defined here")],
      },
    );
  }
}

export function ties(first: ImplDecl, second: ImplDecl, a = headOf(first), b = headOf(second)): boolean {
  // The library's methods for all types with some trait are told apart by those bounds.
  if (isLibrary(first.module) && a.types.length === 1 && resolve(a.types[0]).kind === "param") return false;
  return overlap(a, b) && !isMoreSpecific(a, b) && !isMoreSpecific(b, a);
}

function checkTraitImpl(impl: ImplDecl, named: Bound): void {
  const { module } = impl;
  const span = headerSpan(impl);
  const { scope } = implHeader(impl);
  for (const member of impl.members.values()) {
    const declared = member.kind === "function" ? declaredFunction(named.trait, member.name) : undefined;
    if (member.kind === "function" && declared) {
      checkAgreement(member, declared, named);
    } else {
      const hint =
        suggest(
          member.name,
          familyOf(named.trait)
            .flatMap(ownFunctions)
            .map(({ name }) => name),
        ) ?? "move it to an impl that names no trait";
      report(
        module,
        "unknown-name",
        member.syntax.name,
        `\`${named.trait.name}\` has no function named \`${member.name}\``,
        { hint },
      );
    }
  }

  const written = provisionsOf(impl).filter(isWritten);
  const hasBrokenMember = impl.syntax.members.some(({ kind }) => kind === "invalid-item");
  // An impl that writes one supertrait's functions has taken on the others that the type lacks.
  const supplied = written.map(({ bound }) => bound);
  const lacking =
    written.length > 1
      ? impliedBounds(named).filter(
          (bound) => !supplied.some(({ trait }) => trait === bound.trait) && hasNoImpl(scope, bound),
        )
      : [];
  const missing = [...supplied, ...lacking]
    .flatMap(({ trait }) => ownFunctions(trait))
    .filter((decl) => !impl.members.has(decl.name) && !defaultFor(named, decl));
  if (missing.length > 0 && !hasBrokenMember) {
    report(
      module,
      "incomplete-impl",
      span,
      `this impl of \`${showTrait(named)}\` lacks ${quotedList(missing.map(({ name }) => name))}`,
      {
        labels: missing
          .filter((decl) => !isLibrary(decl.module))
          .map((decl) => labelAt(decl.module, decl.syntax.name, "declared here")),
      },
    );
  }
  for (const provision of written) {
    const problem = placementProblem(impl, provision.bound);
    if (problem)
      return report(module, "conflicting-impl", span, problem, { hint: "wrap the type in a record of your own" });
    if (reportConflict(provision)) return;
  }
  if (missing.length > 0 || hasBrokenMember) return;
  const header = traitHeader(named.trait).scope;
  const onParameters = header.bounds
    .slice(1)
    .map((bound) => substituteBound(bound, substitution(header.generics, [named.self, ...named.args])));
  for (const needed of [...impliedBounds(named).slice(1), ...onParameters])
    demandBound(scope, needed, span, `\`${named.trait.name}\``);
}

function isWritten({ strength }: Provision): boolean {
  return strength === "named" || strength === "written";
}

function reportConflict(provision: Provision): boolean {
  const { impl, bound } = provision;
  const { module } = impl;
  const subject = `${quoted(bound.self)} already implements \`${showTrait(bound)}\``;
  const self = resolve(bound.self);
  if (self.kind === "nominal" && bound.trait.name === "Ord" && derivedTraits(self.decl).includes(bound.trait)) {
    report(module, "conflicting-impl", headerSpan(impl), `${subject}, by \`derives\``, {
      hint: "remove one of the two",
    });
    return true;
  }
  const all = implIndex(module.world).provisions.get(bound.trait)?.near(self) ?? [];
  const comesFirst = (other: Provision): boolean =>
    isLibrary(other.impl.module) !== isLibrary(module)
      ? isLibrary(other.impl.module)
      : all.indexOf(other) < all.indexOf(provision);
  const rival = all.find(
    (other) =>
      other !== provision &&
      isWritten(other) &&
      ties(impl, other.impl, headOf(impl, bound), headOf(other.impl, other.bound)) &&
      comesFirst(other),
  );
  if (!rival) return false;
  report(module, "conflicting-impl", headerSpan(impl), subject, {
    labels: [labelAt(rival.impl.module, headerSpan(rival.impl), "this impl applies equally")],
    hint: "impls may overlap only where one is for strictly more specific types",
  });
  return true;
}

/** A trait's default for a supertrait's function must agree with it too. */
export function checkOverrides(trait: TraitDecl): void {
  for (const member of trait.members.values()) {
    const declared = declaredFunction(trait, member.name);
    if (!declared || declared === member) continue;
    if (member.syntax.body) checkAgreement(member, declared, traitHeader(trait).bound);
    else
      report(trait.module, "duplicate-name", member.syntax.name, `a supertrait already declares \`${member.name}\``, {
        hint: "give it a body, which is then its default, or remove it",
      });
  }
}

function checkAgreement(member: FunctionDecl, declared: FunctionDecl, named: Bound): void {
  const bound = impliedBounds(named).find(({ trait }) => trait === declared.owner);
  const [actual, wanted] = [signatureOf(member), signatureOf(declared)];
  const types = [
    ...actual.params.map(({ type }) => type),
    actual.result,
    ...wanted.params.map(({ type }) => type),
    wanted.result,
  ];
  if (!bound || types.some((type) => contains(type, ({ kind }) => kind === "error"))) return;
  const sameGenerics =
    actual.ownGenerics.map(({ arity }) => arity).join() === wanted.ownGenerics.map(({ arity }) => arity).join();
  const replacements = substitution(wanted.scope.generics, [
    bound.self,
    ...bound.args,
    ...(sameGenerics ? actual : wanted).ownGenerics,
  ]);
  const agrees = (own: Type, other: Type): boolean => sameType(own, substitute(other, replacements));
  const sameParams =
    actual.params.length === wanted.params.length &&
    takesSelf(member) === takesSelf(declared) &&
    actual.params.every(
      (param, index) => param.mode === wanted.params[index].mode && agrees(param.type, wanted.params[index].type),
    );
  if (!sameGenerics || !sameParams || !agrees(actual.result, wanted.result)) {
    return report(
      member.module,
      "type-mismatch",
      member.syntax.name,
      `\`${member.name}\` differs from its declaration in \`${bound.trait.name}\``,
      {
        hint: `here it must be \`${showSignature(declared.name, wanted, replacements)}\``,
      },
    );
  }
  const defaulted = member.syntax.params.find(
    (param, index) =>
      param.default && textOf(member, param.default) !== textOf(declared, declared.syntax.params[index].default),
  )?.default;
  if (defaulted)
    report(member.module, "misplaced", defaulted, "a trait's function has the defaults that the trait gives it");
  const isOwn = (each: Bound): boolean => actual.ownGenerics.some((param) => param === each.self);
  const bounds = [
    ...actual.scope.bounds.filter((each) => !isOwn(each)),
    ...wanted.scope.bounds.slice(1).map((each) => substituteBound(each, replacements)),
  ];
  for (const extra of actual.scope.bounds.filter(isOwn)) {
    demandBound({ ...actual.scope, bounds }, extra, member.syntax.name, `this \`${member.name}\``, {
      hint: "it cannot ask more of its type parameters than the trait does",
    });
  }
}

function textOf({ module }: FunctionDecl, span?: Span): string | undefined {
  if (!span) return undefined;
  const { document, start, end } = placeOf(module, span);
  return document.text.slice(start, end);
}

function showSignature(name: string, { ownGenerics, params, result }: Signature, replacements: Substitution): string {
  const show = (type: Type): string => showType(substitute(type, replacements));
  const generics = ownGenerics.length > 0 ? `<${ownGenerics.map(show).join(", ")}>` : "";
  const prefixes = { value: "", mut: "mut ", lazy: "lazy ", rest: "..." };
  return `fn ${name}${generics}(${params.map((param) => `${prefixes[param.mode]}${param.name}: ${show(param.type)}`).join(", ")}) -> ${show(result)}`;
}
