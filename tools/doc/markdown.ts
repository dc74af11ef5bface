/** A module's reference page. In a comment, only code in backticks is markup; the rest stays text. */
import type { ItemDoc, MethodGroup, ModuleDoc, TypeDoc } from "./model.ts";

function code(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = "`".repeat(longest + 1);
  return longest === 0 ? `\`${text}\`` : `${fence} ${text} ${fence}`;
}

function escape(text: string): string {
  return text.replace(/(?<!`)(`+)(?!`)(?:[^]*?[^`])\1(?!`)|[\\`*_<>[\]&#|~]/g, (found, fence?: string) =>
    fence ? found : `\\${found}`,
  );
}

function entry({ signature, doc }: ItemDoc): string {
  return `- ${code(signature)}${doc ? `\\\n${escape(doc)}`.replace(/\n(?=.)/g, "\n  ") : ""}`;
}

function list(items: readonly ItemDoc[]): string[] {
  return items.length > 0 ? [items.map(entry).join("\n")] : [];
}

function group({ heading, methods }: MethodGroup): string[] {
  // Without parameters or a trait, a heading would only repeat the type's name.
  return [...(heading && !/^impl \w+$/.test(heading) ? [`${code(heading)}:`] : []), ...list(methods)];
}

function typeSection({ name, declaration, members, groups, impls }: TypeDoc, relation: string): string[] {
  return [
    `### ${escape(name)}`,
    ...(declaration ? [code(declaration.signature)] : []),
    ...(declaration?.doc ? [escape(declaration.doc)] : []),
    ...list(members),
    ...(impls.length > 0 ? [`${relation} ${[...new Set(impls)].map(code).join(", ")}.`] : []),
    ...groups.toSorted((a, b) => b.methods.length - a.methods.length).flatMap(group),
  ];
}

/** `preface` is Markdown, and follows the title. */
export function renderMarkdown({ name, values, types, traits }: ModuleDoc, preface: string): string {
  const section = (title: string, blocks: string[]): string[] => (blocks.length > 0 ? [`## ${title}`, ...blocks] : []);
  const typeBlocks = types.flatMap((type) => typeSection(type, "Implements"));
  const traitBlocks = traits.flatMap((trait) => typeSection(trait, "Implemented for"));
  const blocks = [
    section("Functions and constants", list(values)),
    section("Types", typeBlocks),
    section("Traits", traitBlocks),
  ];
  return `${[`# ${escape(name)}`, preface, ...blocks.flat()].join("\n\n")}\n`;
}
