/** Where a program meets its host: `main`, `export` and `extern`. */
import { attributeText, isLibrary, locate, report, type FunctionDecl, type Module } from "../names/declarations.ts";
import { isKnown, knownTrait } from "../names/well-known.ts";
import { quoted } from "../types/show.ts";
import { signatureOf } from "../types/signatures.ts";
import { BOOL, I32, isNever, isUnit, numberFamily, resolve, type Type } from "../types/type.ts";
import { demandBound } from "./bounds.ts";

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

/** The `export fn`s of all of a program's modules. */
export function exportsOf({ world }: Module): FunctionDecl[] {
  return world.modules.flatMap(({ declarations }) =>
    declarations.filter(
      (decl): decl is FunctionDecl =>
        decl.kind === "function" && decl.syntax.visibility === "export" && decl !== mainOf(decl.module),
    ),
  );
}

const RESERVED_EXPORTS = /^(memory|_start|_initialize|main|then|\$memory|sorrel:.*)$/s;

export function checkExportNames(root: Module): void {
  const seen = new Map<string, FunctionDecl>();
  for (const decl of exportsOf(root)) {
    const name = linkName(decl);
    const first = seen.get(name);
    const hint = 'rename it, or write `#[link_name("…")]` before it';
    if (RESERVED_EXPORTS.test(name)) {
      report(
        decl.module,
        "not-exportable",
        decl.syntax.name,
        `a module cannot export \`${name}\`, since its host gives that name a meaning`,
        { hint },
      );
    } else if (first && (first.module !== decl.module || first.name !== decl.name)) {
      report(decl.module, "duplicate-name", decl.syntax.name, `the program already exports \`${name}\``, {
        labels: [{ ...locate(first.module, first.syntax.name), message: "first exported here" }],
        hint,
      });
    }
    seen.set(name, decl);
  }
}

function crosses(type: Type): boolean {
  return numberFamily(type) !== undefined || resolve(type) === BOOL || resolve(type).kind === "error";
}

export function checkHostFunction(decl: FunctionDecl): void {
  const { module, syntax, owner } = decl;
  if (isLibrary(module) || (syntax.visibility !== "export" && syntax.form !== "extern") || decl === mainOf(module))
    return;
  const { scope, params, result } = signatureOf(decl);
  if (owner)
    return report(
      module,
      "not-exportable",
      syntax.name,
      "only a function at the top of a module can be shared with the host",
    );
  if (scope.generics.length > 0) {
    return report(module, "not-exportable", syntax.name, "a generic function cannot be shared with the host", {
      hint: "wrap it in one with concrete types",
    });
  }
  const hint = "numbers and `bool` can";
  for (const [index, { type, mode }] of params.entries()) {
    if (mode !== "value")
      report(module, "not-exportable", syntax.params[index], `a \`${mode}\` parameter cannot be shared with the host`);
    else if (!crosses(type))
      report(
        module,
        "not-exportable",
        syntax.params[index],
        `${quoted(type)} cannot cross between Sorrel and the host`,
        { hint },
      );
  }
  if (syntax.result && !crosses(result) && !isUnit(result)) {
    report(module, "not-exportable", syntax.result, `${quoted(result)} cannot cross between Sorrel and the host`, {
      hint,
    });
  }
}
