/** The reference as HTML. Each page stands alone: it has its own style and no script, and loads nothing. */
import { append } from "../../frontend/memoize.ts";
import type { Code } from "./code.ts";
import { commentAsHtml } from "./comments.ts";
import type { ItemDoc, ModuleDoc, Place, Reference, TypeDoc } from "./model.ts";
import { INDEX, uniqueNames } from "./pages.ts";
import { STYLE } from "./style.ts";

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escape(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

function link(href: string, text: string): string {
  return `<a href="${escape(href)}">${escape(text)}</a>`;
}

function hrefOf({ slug, name }: Place): string {
  return `${slug}.html${name === undefined ? "" : `#${name}`}`;
}

function page(title: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(title)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
${body}
</html>
`;
}

function prose({ doc, deprecated, renames }: Partial<ItemDoc>): string {
  return [
    deprecated === undefined ? "" : `<p class="deprecated"><strong>Deprecated.</strong> ${escape(deprecated)}</p>\n`,
    commentAsHtml(doc ?? ""),
    renames ? `<p class="note">Declared as <code>${escape(renames)}</code>.</p>\n` : "",
  ].join("");
}

/** The names that other pages may link to, which are their own anchors. */
function publicNames({ values, types, traits }: ModuleDoc): string[] {
  return [...[...types, ...traits].flatMap(({ declaration }) => declaration ?? []), ...values].map(({ name }) => name);
}

function modulePage(module: ModuleDoc, { placeOf }: Reference): string {
  const uniqueId = uniqueNames();
  publicNames(module).forEach(uniqueId);
  const newId = (text: string): string => uniqueId(text.replace(/[\s,%#]+/g, "-"));
  /** The links of the side bar, by section. */
  const contents = new Map<string, string[]>();

  function code(pieces: Code): string {
    const linked = pieces.map(({ text, target }) => {
      const place = target && placeOf(target);
      return place ? link(hrefOf(place), text) : escape(text);
    });
    return `<code>${linked.join("")}</code>`;
  }

  function entry(item: ItemDoc, id: string): string {
    const anchor = `<a class="anchor" href="#${escape(id)}" aria-label="Link to ${escape(item.name)}">§</a>`;
    return `<div class="item" id="${escape(id)}"><div class="signature">${code(item.signature)}${anchor}</div>
<div class="prose">${prose(item)}</div></div>`;
  }

  function typeSection(
    { name, declaration, members, groups, impls }: TypeDoc,
    title: string,
    relation: string,
  ): string {
    const id = declaration ? name : newId(name);
    append(contents, title, link(`#${id}`, name));
    const entries = (items: readonly ItemDoc[]): string[] =>
      items.map((item) => entry(item, newId(`${id}.${item.name}`)));
    return [
      `<section id="${escape(id)}"><h3>${link(`#${id}`, name)}</h3>`,
      declaration ? `<div class="signature declaration">${code(declaration.signature)}</div>${prose(declaration)}` : "",
      ...entries(members),
      impls.length > 0 ? `<p class="note">${relation} ${impls.map(code).join(", ")}.</p>` : "",
      ...groups.flatMap(({ heading, methods }) => [
        heading ? `<h4 class="impl">${code(heading)}</h4>` : "",
        ...entries(methods),
      ]),
      "</section>",
    ].join("\n");
  }

  function section<Each>(title: string, all: readonly Each[], render: (each: Each, title: string) => string): string {
    return all.length === 0 ? "" : `<h2>${title}</h2>\n${all.map((each) => render(each, title)).join("\n")}\n`;
  }

  const sections = [
    section("Modules", module.modules, ({ name, slug }, title) => {
      append(contents, title, link(hrefOf({ slug }), name));
      return `<div class="item signature"><code>mod ${link(hrefOf({ slug }), name)}</code></div>`;
    }),
    section("Functions and constants", module.values, (item, title) => {
      append(contents, title, link(`#${item.name}`, item.name));
      return entry(item, item.name);
    }),
    section("Types", module.types, (type, title) => typeSection(type, title, "Implements")),
    section("Traits", module.traits, (trait, title) => typeSection(trait, title, "Implemented for")),
  ].join("");
  const lists = [...contents].map(([title, links]) => `<p>${title}</p><ul><li>${links.join("\n<li>")}</ul>`);
  return page(
    module.name,
    `<header>${link(hrefOf({ slug: INDEX }), "All modules")}<h1>${escape(module.name)}</h1></header>
<nav aria-label="On this page">${lists.join("\n")}</nav>
<main>${prose(module)}${sections || "<p>This module has no public items.</p>"}</main>`,
  );
}

function indexPage({ modules }: Reference): string {
  const entries = modules.map((module) => {
    const { name, slug } = module;
    const links = publicNames(module).map((each) => `<code>${link(hrefOf({ slug, name: each }), each)}</code>`);
    return `<h2>${link(hrefOf({ slug }), name)}</h2>\n${prose(module)}<p class="names">${links.join("\n")}</p>`;
  });
  return page("Modules", `<main class="index"><h1>Modules</h1>\n${entries.join("\n")}</main>`);
}

/** Each page's text, by its file name. */
export function htmlPages(reference: Reference): [string, string][] {
  const pages = reference.modules.map((module): [string, string] => [
    hrefOf({ slug: module.slug }),
    modulePage(module, reference),
  ]);
  return [[hrefOf({ slug: INDEX }), indexPage(reference)], ...pages];
}
