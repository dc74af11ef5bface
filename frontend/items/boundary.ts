/** Where a program meets its host: `main`, `export` and `extern`. */
import { memoize } from "../memoize.ts";
import { attributeText, isLibrary, locate, report } from "../names/declarations.ts";
import type { FunctionDecl, Module, TypeDecl, World } from "../names/declarations.ts";
import { isKnown, knownTrait } from "../names/well-known.ts";
import type { Span } from "../source.ts";
import { quoted } from "../types/show.ts";
import { implHeader, signatureOf } from "../types/signatures.ts";
import { arrayElement, I32, isErroneous, isNever, isUnit, resolve } from "../types/type.ts";
import { demandBound } from "./bounds.ts";
import { crossingOf, isHandle } from "./crossing.ts";
import { checkExportable } from "./exportable.ts";

export function mainOf(root: Module): FunctionDecl | undefined {
  const target = root.entries.get("main")?.target;
  return target?.kind === "function" && target.syntax.form === "plain" ? target : undefined;
}

export function checkMain(decl: FunctionDecl): void {
  const { module, syntax } = decl;
  const { scope, params } = signatureOf(decl);
  const result = resolve(signatureOf(decl).result);
  if (params.length > 0 || scope.generics.length > 0) {
    report(module, "bad-arguments", syntax.name, "`main` takes no parameters", {
      hint: '`args()` from "std/io" gives the command line',
    });
  } else if (result.kind === "nominal" && isKnown(result.decl, "Result") && isUnit(result.args[0])) {
    demandBound(
      scope,
      { trait: knownTrait(module.world, "Show"), self: result.args[1], args: [] },
      syntax.result ?? syntax.name,
      "printing the error of `main`",
    );
  } else if (result !== I32 && !isUnit(result) && !isNever(result) && result.kind !== "error") {
    report(
      module,
      "type-mismatch",
      syntax.result ?? syntax.name,
      `\`main\` returns \`()\`, an \`i32\` exit code or \`Result<(), E>\`, not ${quoted(result)}`,
    );
  }
}

/** The name that the host knows a function by. */
export function linkName(decl: FunctionDecl): string {
  return attributeText(decl.syntax, "link_name") ?? decl.name;
}

/** The handle type that an exported method belongs to. */
function classOf({ owner }: FunctionDecl): TypeDecl | undefined {
  const target = owner?.kind === "impl" && !owner.syntax.trait ? resolve(implHeader(owner).target) : undefined;
  return target?.kind === "nominal" && isHandle(target.decl) ? target.decl : undefined;
}

/** The name of an export in Wasm. */
export function exportName(decl: FunctionDecl): string {
  const owner = classOf(decl);
  return owner ? `${owner.name}.${linkName(decl)}` : linkName(decl);
}

function userDeclarations({ world }: Module): Module["declarations"] {
  return world.modules.flatMap((module) => (isLibrary(module) ? [] : module.declarations));
}

/** The `export fn`s of all of a program's modules, methods included. */
export function exportsOf(root: Module): FunctionDecl[] {
  return userDeclarations(root)
    .flatMap((decl) => (decl.kind === "impl" ? [...decl.members.values()] : [decl]))
    .filter((decl) => decl.kind === "function")
    .filter((decl) => decl.syntax.visibility === "export" && decl !== mainOf(decl.module));
}

export function externsOf(root: Module): FunctionDecl[] {
  return userDeclarations(root).flatMap((decl) =>
    decl.kind === "function" && decl.syntax.form === "extern" ? decl : [],
  );
}

export function handlesOf(root: Module): TypeDecl[] {
  return userDeclarations(root).flatMap((decl) => (decl.kind === "type" && isHandle(decl) ? decl : []));
}

const RESERVED_EXPORTS = /^(memory|_start|_initialize|main|then|\$memory|sorrel:.*)$/s;
const RESERVED_METHODS = /^(constructor|prototype|then|free)$/;

export function checkExportNames(root: Module): void {
  const seen = new Map<string, FunctionDecl | TypeDecl>();
  for (const decl of [...handlesOf(root), ...exportsOf(root)]) {
    const isFunction = decl.kind === "function";
    if (isFunction && decl.owner && !classOf(decl)) continue;
    const name = isFunction ? exportName(decl) : decl.name;
    const first = seen.get(name);
    const hint = isFunction ? 'rename it, or write `#[link_name("…")]` before it' : "rename one of them";
    if (isFunction && (decl.owner ? RESERVED_METHODS : RESERVED_EXPORTS).test(linkName(decl))) {
      const message = `a module cannot export \`${name}\`, since its host gives that name a meaning`;
      report(decl.module, "not-exportable", decl.syntax.name, message, { hint });
    } else if (first && (first.module !== decl.module || first.name !== decl.name)) {
      report(decl.module, "duplicate-name", decl.syntax.name, `the program already exports \`${name}\``, {
        labels: [{ ...locate(first.module, first.syntax.name), message: "first exported here" }],
        hint,
      });
    }
    seen.set(name, decl);
  }
  userDeclarations(root).forEach(checkExportedItem);
}

function checkExportedItem(decl: Module["declarations"][number]): void {
  if (decl.kind === "impl") {
    for (const member of decl.members.values()) checkExportedItem(member);
  } else if (decl.kind === "type" && isHandle(decl) && "generics" in decl.syntax && decl.syntax.generics.length > 0) {
    report(decl.module, "not-exportable", decl.syntax.name, "a generic type cannot be shared with the host", {
      hint: "wrap it in an `export opaque record` with concrete types",
    });
  } else if ((decl.kind === "const" || decl.kind === "trait") && decl.syntax.visibility === "export") {
    const noun = decl.kind === "const" ? "constant" : "trait";
    report(decl.module, "not-exportable", decl.syntax.name, `a ${noun} cannot be shared with the host`, {
      hint: "make it `pub`, and export a function that uses it",
    });
  }
}

const soundTypes = memoize<World, Set<string>>(() => new Set());

export function checkHostFunction(decl: FunctionDecl): void {
  const { module, syntax, owner } = decl;
  const isExtern = syntax.form === "extern";
  if (isLibrary(module) || (syntax.visibility !== "export" && !isExtern) || decl === mainOf(module)) return;
  const { scope, params, result } = signatureOf(decl);
  const refuse = (message: string, hint: string, span: Span = syntax.name): void =>
    report(module, "not-exportable", span, message, { hint });
  if (owner && (isExtern || (owner.kind === "impl" && isErroneous(implHeader(owner).target)))) return;
  if (owner && !classOf(decl)) {
    return refuse(
      "only a function at the top of a module, or an `export opaque` type's own method, can be shared with the host",
      "export a function that calls it",
    );
  }
  if (isExtern && syntax.visibility === "export") return refuse("an `extern fn` cannot be exported", "make it `pub`");
  if (syntax.form === "infix") return refuse("JavaScript has no operators of its own", "export a method that calls it");
  if (scope.generics.length > 0)
    return refuse("a generic function cannot be shared with the host", "wrap it in one with concrete types");
  const sound = soundTypes(module.world);
  for (const [index, { type, mode }] of params.entries()) {
    const param = syntax.params[index];
    const canChange = arrayElement(type) || isErroneous(type) || (!isExtern && crossingOf(type) === "handle");
    if (mode === "lazy") {
      refuse("a `lazy` parameter cannot be shared with the host", "take a function without parameters", param);
    } else if (mode === "mut" && !canChange) {
      const changeable = isExtern ? "an array" : "an array or a handle";
      refuse(`a \`mut\` parameter that the host shares must be ${changeable}`, "return the new value instead", param);
    } else {
      checkExportable(scope, type, param, sound);
    }
  }
  if (syntax.result) checkExportable(scope, result, syntax.result, sound);
}
