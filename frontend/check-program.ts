/** The front end as one function: load, declare and check. */
import type { MacroHost } from "./macros/run.ts";
import { bodyOf } from "./check/bodies.ts";
import { severityOf, type Diagnostic } from "./diagnostic.ts";
import { checkAttributes } from "./items/attributes.ts";
import { checkExportNames, checkHostFunction, checkMain, mainOf } from "./items/boundary.ts";
import { checkConstantCycles } from "./items/constants.ts";
import { checkDerives, checkMixins, warnOfRefCycle } from "./items/data-types.ts";
import { checkFunctionHeader } from "./items/functions.ts";
import { checkImpl, checkOverrides } from "./items/impls.ts";
import { warnOfUnusedItems } from "./items/unused.ts";
import { blaming, limitOf } from "./limits.ts";
import {
  attributeOf,
  attributeText,
  isLibrary,
  LIBRARY_PACKAGE,
  locate,
  report,
  type Module,
  type World,
} from "./names/declarations.ts";
import { loadWorld, type LoadedProgram, type Source, type SourceHost } from "./names/load.ts";
import { lookupMember } from "./names/lookup.ts";
import { dispatchObstacle, defaultFor, familyOf, ownFunctions } from "./traits/hierarchy.ts";
import { aliasedType } from "./types/annotations.ts";
import { constructorSignature, signatureOf, traitHeader, typeScope, type Signature } from "./types/signatures.ts";
import { usesIn, type Use } from "./uses.ts";

/** Its diagnostics are in its `world`. */
export type CheckedProgram = LoadedProgram;

/** The library's bodies are checked only when lowering needs them, unless the entry is itself one of its modules. */
export function checkProgram(
  entry: Source,
  host: SourceHost,
  programs: MacroHost["programs"] = new Map(),
): CheckedProgram {
  const program = loadWorld(entry, host, macroHost(host, programs));
  try {
    checkLoaded(program, program.world.modules);
  } catch (error) {
    program.world.diagnostics.push(limitOf(error).diagnostic(locate(program.root, { start: 0, end: 0 })));
  }
  return program;
}

export function checkLoaded({ world, root }: LoadedProgram, unchecked: readonly Module[]): void {
  const modules = unchecked.filter((module) => !isLibrary(module) || module.file === root.file);
  const declarations = modules.flatMap((module) => module.declarations);
  modules.forEach(checkImports);
  declarations.forEach(checkDeclaration);

  const members = declarations.flatMap((decl) => (decl.kind === "impl" ? [...decl.members.values()] : [decl]));
  checkConstantCycles(members.filter((decl) => decl.kind === "const").filter((decl) => !world.observer?.skips(decl)));
  const uses = usesIn(world);
  uses.forEach(checkUse);
  if (uses.some(({ target }) => target.kind === "type" && target.builtin === "ref")) {
    for (const decl of declarations) if (decl.kind === "type") warnOfRefCycle(decl);
  }
  const main = mainOf(root);
  if (main) checkMain(main);
  checkExportNames(root);
  for (const module of modules) if (module.package === root.package && !isLibrary(module)) warnOfUnusedItems(module);
}

export function macroHost(outer: SourceHost, programs: MacroHost["programs"]): MacroHost {
  const host = { ...outer, dump: undefined, observer: undefined };
  const checkApart = ({ id, file, package: owner }: Module): CheckedProgram => {
    const entry = { id, path: file.path, package: owner, contents: file.text };
    return owner === LIBRARY_PACKAGE
      ? loadWorld(entry, host, macroHost(host, programs))
      : checkProgram(entry, host, programs);
  };
  return { checkApart, compile: host.compileMacro, programs };
}

function namingMacro({ expansions }: World, diagnostic: Diagnostic): Diagnostic {
  const { file, span, code, message } = diagnostic;
  const use = expansions.findLast(
    (each) => each.file === file && each.span.start <= span.start && span.end <= each.span.end,
  );
  return use && code !== "macro"
    ? { ...diagnostic, message: `${message} (in the expansion of \`${use.macro}\`)` }
    : diagnostic;
}

/** In source order, file by file, without repeats. One argument that fails several bounds is one mistake. */
export function diagnosticsOf({ world, root }: CheckedProgram): Diagnostic[] {
  const order = new Map(world.modules.map(({ file }, index) => [file, index] as const).reverse());
  // Only its authors can act on a warning in another package.
  const foreign = new Set(world.modules.filter((module) => module.package !== root.package).map(({ file }) => file));
  const distinct = new Map(
    world.diagnostics
      .filter((each) => severityOf(each) === "error" || !foreign.has(each.file))
      .map((each) => [
        `${each.file.path}:${each.span.start}:${each.code}:${each.code === "missing-impl" ? each.span.end : each.message}`,
        each,
      ]),
  );
  return [...distinct.values()]
    .map((each) => namingMacro(world, each))
    .sort((a, b) => (order.get(a.file) ?? 0) - (order.get(b.file) ?? 0) || a.span.start - b.span.start);
}

function checkImports(module: Module): void {
  for (const { syntax, source } of module.imports) {
    checkAttributes(module, syntax);
    if (source && syntax.clause.kind === "names")
      for (const { name } of syntax.clause.names) lookupMember(module, source, name);
  }
}

function checkDefaults({ params }: Signature): void {
  for (const param of params) if (param.default) bodyOf(param.default);
}

function checkDeclaration(decl: Module["declarations"][number]): void {
  blaming(locate(decl.module, decl.syntax), () => checkByKind(decl));
}

function checkByKind(decl: Module["declarations"][number]): void {
  if (decl.kind !== "function") checkAttributes(decl.module, decl.syntax);
  switch (decl.kind) {
    case "function":
      checkFunctionHeader(decl);
      checkHostFunction(decl);
      checkDefaults(signatureOf(decl));
      if (decl.syntax.body && !decl.module.world.observer?.skips(decl))
        for (const local of bodyOf(decl)?.localFunctions.keys() ?? []) checkDefaults(signatureOf(local));
      return;
    case "const":
    case "test":
      if (!decl.module.world.observer?.skips(decl)) bodyOf(decl);
      return;
    case "alias":
      return void aliasedType(decl);
    case "type":
      typeScope(decl);
      for (const variant of decl.variants) checkDefaults(constructorSignature(variant));
      checkDerives(decl);
      return checkMixins(decl);
    case "trait":
      // Without members, nothing else would look at its heading.
      familyOf(decl);
      checkOverrides(decl);
      return decl.members.forEach(checkDeclaration);
    case "impl":
      checkImpl(decl);
      return decl.members.forEach(checkDeclaration);
  }
}

function checkUse({ module, target, span, as }: Use): void {
  if (as === "dyn" && target.kind === "trait") {
    const { bound } = traitHeader(target);
    const blocker = familyOf(target)
      .flatMap(ownFunctions)
      .find((decl) => dispatchObstacle(decl) && !defaultFor(bound, decl));
    const why =
      target.syntax.selfArity > 0
        ? "it is a trait of type constructors"
        : blocker && `its function \`${blocker.name}\` ${dispatchObstacle(blocker)}`;
    if (why)
      report(module, "type-mismatch", span, `\`${target.name}\` cannot be \`dyn\`, because ${why}`, {
        hint: "use a type parameter or an enum, or give that function a default body",
      });
  } else if (attributeOf(target.syntax, "deprecated")) {
    const why = attributeText(target.syntax, "deprecated");
    report(module, "deprecated", span, `\`${target.name}\` is deprecated${why ? `: ${why}` : ""}`);
  }
}
