import { expect, test } from "@jest/globals";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { memoryFiles, openSource, sourceHost } from "../../driver/sources.ts";
import { commentAsHtml, commentAsMarkdown } from "../../tools/doc/comments.ts";
import { referenceFiles } from "../../tools/doc/files.ts";
import { librarySubjects, userSubjects } from "../../tools/doc/subjects.ts";

function pagesOf(sources, format, { named = Object.keys(sources), also = [] } = {}) {
  const files = memoryFiles(sources);
  const { subjects, errors } = userSubjects(
    named.map((path) => openSource(files, path)),
    sourceHost(files),
  );
  expect(errors.map(({ message }) => message)).toEqual([]);
  return Object.fromEntries(referenceFiles([...subjects, ...also], format));
}

/** Without the stamp, the title and the link to the index. */
const blocksOf = (page) => page.trimEnd().split("\n\n").slice(3);

function expectSoundLinks(pages) {
  const ids = new Map(
    Object.entries(pages).map(([name, page]) => [name, [...page.matchAll(/ id="(.*?)"/g)].map(([, id]) => id)]),
  );
  for (const [name, page] of Object.entries(pages)) {
    expect(ids.get(name)).toEqual([...new Set(ids.get(name))]);
    const broken = [...page.matchAll(/<a [^>]*?href="([^"#]*)(?:#([^"]*))?"/g)].filter(
      ([, file, id]) => !ids.has(file || name) || (id && !ids.get(file || name).includes(id)),
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  }
}

const BOXES = {
  "boxes.sor": `pub import { Box as Crate, Big, make as build } from "./part"
    pub import * as extra from "./extra"
    /// Takes <b>any</b> \`[T]\`.
    #[deprecated("use <thrice>")]
    pub fn twice<T: Ord>(
      mut a: [T /* Not this. */] // Nor this.
      b: str = "\`"
    ) -> i32 { 1 }
    fn hidden() {}
    /// Lengths.
    pub mod units {
      pub const FOOT = 0.3048
      pub mod old { pub record Rod }
    }
    mod secret { pub record Hidden; impl Hidden { pub fn hidden(self) {} } }
    impl str { pub fn shout(self) -> str { self } }`,
  "part.sor": `/// A box.
    pub opaque record Box<T>(secret: T)
    pub enum Size { Big(i32), Small }
    pub fn make() -> Box<i32> { Box(1) }
    trait Hidden {}
    impl<T> Hidden for Box<T> {}
    impl<T> Show for Box<T> { fn show(self) -> str { "" } }
    impl<T> Box<T> { pub fn open(self) {}; fn hidden(self) {} }
    impl Size { pub fn hidden(self) {} }
    impl<T> Box<T> { pub fn close(self) {} }`,
  "extra.sor": 'pub import * as back from "./boxes"\npub import * from "./more"',
  "more.sor": "pub record Dot(\n/// Across.\nx: i32\ny: i32\n)",
};

test("a page has what is public, under its public name", () => {
  const pages = pagesOf(BOXES, "markdown", { named: ["boxes.sor"] });
  expect(blocksOf(pages["boxes.md"])).toEqual([
    "## Modules",
    "- [extra](boxes.extra.md)\n- [units](boxes.units.md)",
    "## Functions and constants",
    "- `Big(i32): Size`\n" +
      '- `` fn twice<T: Ord>(mut a: [T], b: str = "`") -> i32 ``\\\n  **Deprecated.** use \\<thrice\\>',
    "  Takes \\<b\\>any\\</b\\> `[T]`.\n- `fn build() -> Box<i32>`\\\n  Declared as `make`.",
    "## Types",
    "### Crate",
    "`opaque record Crate<T>`",
    "A box.",
    "Declared as `Box`.",
    "Implements `Show`.",
    "`impl<T> Box<T>`:",
    "- `fn open(self)`\n- `fn close(self)`",
    "### str",
    "- `fn shout(self) -> str`",
  ]);
  expect(blocksOf(pages["boxes.units.md"])).toEqual([
    "Lengths.",
    "## Modules",
    "- [old](boxes.units.old.md)",
    "## Functions and constants",
    "- `const FOOT = 0.3048`",
  ]);
  expect(blocksOf(pages["boxes.extra.md"])).toEqual([
    "## Modules",
    "- [back](boxes.md)",
    "## Types",
    "### Dot",
    "`record Dot(x: i32, y: i32)`",
    "- `x: i32`\\\n  Across.",
  ]);
});

test("modules of one name have pages of their own, and a type links to the one that it means", () => {
  const pages = pagesOf(
    {
      "src/a/geo.sor": "pub record Point",
      "src/b/geo.sor": "pub record Point",
      "src/A.Geo.sor": "",
      "src/<i> #1.sor": "",
      "src/index.sor": `import * as a from "./a/geo"
        import { Point as Spot } from "./b/geo"
        pub record Point
        pub fn f<Point>(x: a.Point, y: [Spot], z: Point) {}`,
    },
    "html",
  );
  expect(Object.keys(pages)).toEqual(
    ["index", "a.geo", "b.geo", "A.Geo-2", "_i___1", "index-2"].map((name) => `${name}.html`),
  );
  expect(pages["index-2.html"]).toContain(
    'fn f&lt;Point&gt;(x: a.<a href="a.geo.html#Point">Point</a>, y: [<a href="b.geo.html#Point">Spot</a>], z: Point)',
  );
  expect(pages["index.html"]).toContain(">&lt;i&gt; #1<");
  expectSoundLinks(pages);
});

test("what macros declare is described as they wrote it", () => {
  const sources = {
    "macros.sor": `import { Item, Tokens } from "std/syntax"
      pub macro fn counted(item: Item) -> Tokens { quote { $(item.tokens); pub fn count(of: $(item.ident)) -> i32 { 1 } } }`,
    "main.sor": `import { counted } from "./macros"
      import { ToJson } from "std/json"
      /// A sheep.
      #counted pub record Sheep(age: i32) derives ToJson`,
  };
  const blocks = blocksOf(pagesOf(sources, "markdown")["main.md"]);
  expect(blocks).toEqual(
    expect.arrayContaining(["- `fn count(of: Sheep) -> i32`", "A sheep.", "Implements `ToJson`."]),
  );
});

test("every link leads somewhere, the library's too", () => {
  const pages = pagesOf(BOXES, "html", { also: librarySubjects() });
  expect(pages["boxes.html"]).toContain('<a href="prelude.html#Ord">Ord</a>');
  expectSoundLinks(pages);
});

const permissive = new MarkdownIt({ html: true });
permissive.validateLink = () => true;

test("a comment is the same Markdown in both formats", () => {
  const comment = `# Use\n\n*Very* **much** [so](https://example.com/a_(b)?c&d), 1 < 2 & \`a|b\`.\n
- one\n  1. two\n- three\n\n> quoted\n\n| a | b |\n|---|---|\n| \`x\\|y\` | 2 |\n\n\`\`\`sorrel\nlet open = "<fence>"`;
  expect(commentAsHtml(comment)).toContain("<h4>Use</h4>\n<p><em>Very</em> <strong>much</strong> <a href=");
  expect(permissive.render(commentAsMarkdown(comment))).toBe(commentAsHtml(`${comment}\n`));
});

test("no comment gives raw HTML, an image or a link to a script, in either format", () => {
  const pieces = [
    "<script>",
    "<img src=x>",
    "[a](javascript:x)",
    "[a](JaVa&#115;cript:x)",
    "<javascript:x>",
    "![a](b)",
    "[a](b)",
    "[a]: data:x",
    "[a]",
  ];
  const marks = [
    "`",
    "``",
    "```",
    "~~~",
    "\n",
    "\n\n",
    "\\",
    "    ",
    "- ",
    "1. ",
    "> ",
    "# ",
    "|",
    "\n-|-\n",
    "*",
    "!",
    "&lt;",
    "&#10;",
  ];
  const comments = fc
    .array(fc.constantFrom(...pieces, ...marks), { maxLength: 12, size: "max" })
    .map((parts) => parts.join(""));
  const isHarmless = (html) => !/<script|<img|href="(javascript|data):/i.test(html);
  const property = (comment) =>
    isHarmless(commentAsHtml(comment)) && isHarmless(permissive.render(commentAsMarkdown(comment)));
  fc.assert(fc.property(comments, property), { seed: 1, numRuns: 3000 });
});
