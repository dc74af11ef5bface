import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { parse } from "../../frontend/syntax/parse.ts";
import { documentLibrary, libraryPages } from "../../tools/doc/library.ts";
import { renderMarkdown } from "../../tools/doc/markdown.ts";
import { documentModules } from "../../tools/doc/model.ts";
import { ROOT } from "../support/cases.ts";

test("the pages in docs/library are current (if not, run `npm run docs`), and the overview links to each", () => {
  const folder = join(ROOT, "docs/library");
  const saved = new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
  expect(saved).toEqual(libraryPages());
  const overview = readFileSync(`${folder}.md`, "utf8");
  expect([...saved.keys()].filter((name) => !overview.includes(`(library/${name})`))).toEqual([]);
});

test("every public item has a /// comment", () => {
  const bare = documentLibrary().flatMap(({ name, values, types, traits }) => {
    const inTypes = [...types, ...traits].flatMap(({ declaration, groups }) => [
      ...(declaration ? [declaration] : []),
      ...groups.flatMap(({ methods }) => methods),
    ]);
    return [...values, ...inTypes].filter(({ doc }) => !doc).map(({ signature }) => `${name}: ${signature}`);
  });
  expect(bare).toEqual([]);
});

test("a page has what is public, with comments as text", () => {
  const parsed = (text) => {
    const file = { path: "a.sor", text };
    return { file, syntax: parse(file).module };
  };
  const entry = `pub import { Box } from "./part"
    /// Takes <b>*any*</b> \`[T]\`,
    /// [twice](x).
    #inline
    pub fn twice<T: Ord>(
      mut a: [T] // Not this.
      b: str = "\`"
    ) -> i32 { 1 }
    fn hidden() {}`;
  const part = `/// A box.
    pub opaque record Box<T>(secret: T)
    pub record NotReExported
    trait Hidden {}
    impl<T> Hidden for Box<T> {}
    impl<T> Show for Box<T> { fn show(self) -> str { "" } }
    impl<T> Box<T> { pub fn open(self) {}; fn hidden(self) {} }
    impl NotReExported { pub fn hidden(self) {} }
    impl<T> Box<T> { pub fn close(self) {} }
    #[for_types(i8, u8)] impl Self { pub const TOP: Self = 1 }`;
  const [module] = documentModules([{ name: "boxes", entries: [parsed(entry)], parts: [parsed(part)] }]);
  expect(renderMarkdown(module, "Preface.").split("\n\n")).toEqual([
    "# boxes",
    "Preface.",
    "## Functions and constants",
    '- `` fn twice<T: Ord>(mut a: [T], b: str = "`") -> i32 ``\\\n  Takes \\<b\\>\\*any\\*\\</b\\> `[T]`,\n  \\[twice\\](x).',
    "## Types",
    "### Box",
    "`opaque record Box<T>`",
    "A box.",
    "Implements `Show`.",
    "`impl<T> Box<T>`:",
    "- `fn open(self)`\n- `fn close(self)`",
    "### i8, u8",
    "- `const TOP: Self`\n",
  ]);
});
