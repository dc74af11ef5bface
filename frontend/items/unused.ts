/** Warns of private functions and constants that nothing names, and of such imports. Variables are in `check/bodies.ts`. */
import { syntaxModule } from "../macros/kinds.ts";
import { report, type Module } from "../names/declarations.ts";
import { isNamed, lookupDeclared } from "../names/lookup.ts";

export function warnOfUnusedItems(module: Module): void {
  const { world, file } = module;
  // A name may be used by code that did not parse, be the one that was misspelt, or stand in a quote.
  const hasDoubts = world.diagnostics.some(
    (each) => each.file === file && ["syntax", "unknown-name", "macro"].includes(each.code),
  );
  const writesCode = world.modules.some(
    (other) => other.file === file && other.imports.some(({ source }) => source && source === syntaxModule(world)),
  );
  if (hasDoubts || writesCode) return;
  for (const [text, entry] of module.entries) {
    if (entry.public || isNamed(entry) || text === "main" || text.startsWith("_")) continue;
    const { span } = entry.location;
    if (world.expansions.some((use) => use.file === file && use.span.start === span.start)) continue;
    const { kind } = lookupDeclared(module, { text, ...span }) ?? entry.target;
    // An enum, a trait or a module may be imported only for the variants or methods that it brings.
    if (kind !== "function" && kind !== "const") continue;
    const isImport = entry.target.kind === "import";
    report(module, "unused", span, `\`${text}\` is ${isImport ? "imported, but " : ""}never used`, {
      hint: isImport ? "remove it" : "remove it, or make it `pub`",
    });
  }
}
