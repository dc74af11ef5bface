/** The reference as Markdown. */
import { textOf, type Code } from "./code.ts";
import { commentAsMarkdown, indented, markdownCode, markdownText } from "./comments.ts";
import type { ItemDoc, MethodGroup, ModuleDoc, Reference, TypeDoc } from "./model.ts";
import { INDEX } from "./pages.ts";

const code = (signature: Code): string => markdownCode(textOf(signature));
const pageLink = ({ name, slug }: { name: string; slug: string }): string => `[${markdownText(name)}](${slug}.md)`;
const page = (blocks: readonly string[]): string => `\n${blocks.join("\n\n")}\n`;

function prose({ doc, deprecated, renames }: Partial<ItemDoc>): string[] {
  return [
    deprecated === undefined ? "" : `**Deprecated.** ${markdownText(deprecated)}`.trimEnd(),
    commentAsMarkdown(doc ?? ""),
    renames ? `Declared as ${markdownCode(renames)}.` : "",
  ].filter((block) => block !== "");
}

function entry(item: ItemDoc): string {
  const text = prose(item).join("\n\n");
  const startsBlock = /^(```|[#>|]|\*\*\*$|([-+*]|\d+[.)])( |$))/.test(text.split("\n", 1)[0]);
  return indented(`- ${code(item.signature)}${text && (startsBlock ? "\n\n" : "\\\n") + text}`, "  ");
}

function list(lines: readonly string[]): string[] {
  return lines.length > 0 ? [lines.join("\n")] : [];
}

function group({ heading, methods }: MethodGroup): string[] {
  return [...(heading ? [`${code(heading)}:`] : []), ...list(methods.map(entry))];
}

function typeSection({ name, declaration, members, groups, impls }: TypeDoc, relation: string): string[] {
  return [
    `### ${markdownText(name)}`,
    ...(declaration ? [code(declaration.signature), ...prose(declaration)] : []),
    ...list(members.map(entry)),
    ...(impls.length > 0 ? [`${relation} ${impls.map(code).join(", ")}.`] : []),
    ...groups.flatMap(group),
  ];
}

function modulePage({ name, doc, modules, values, types, traits }: ModuleDoc): string {
  const section = (title: string, blocks: string[]): string[] => (blocks.length > 0 ? [`## ${title}`, ...blocks] : []);
  const blocks = [
    ...section("Modules", list(modules.map((module) => `- ${pageLink(module)}`))),
    ...section("Functions and constants", list(values.map(entry))),
    ...section(
      "Types",
      types.flatMap((type) => typeSection(type, "Implements")),
    ),
    ...section(
      "Traits",
      traits.flatMap((trait) => typeSection(trait, "Implemented for")),
    ),
  ];
  const head = [`# ${markdownText(name)}`, pageLink({ name: "All modules", slug: INDEX }), ...prose({ doc })];
  return page([...head, ...(blocks.length > 0 ? blocks : ["This module has no public items."])]);
}

/** Each page's text, by its file name. */
export function markdownPages({ modules }: Reference): [string, string][] {
  const index = page(["# Modules", ...list(modules.map((module) => `- ${pageLink(module)}`))]);
  return [
    [`${INDEX}.md`, index],
    ...modules.map((module): [string, string] => [`${module.slug}.md`, modulePage(module)]),
  ];
}
