import { expect, test } from "@jest/globals";
import { Lines } from "../../tools/repl/lines.ts";
import { readPipe } from "../../tools/repl/pipe.ts";
import { startRepl } from "./support.ts";

async function entriesOf(...chunks) {
  const lines = readPipe(chunks.map((chunk) => Buffer.from(chunk)));
  const entries = [];
  for (let entry; (entry = await lines.nextEntry());) entries.push(entry.toString().slice(0, -1));
  return entries;
}

test.each([
  ["brackets", ["fn f() {\n  g(1,\n\n    2)\n}", "[\n]", "f()"]],
  ["brackets in text and comments", ['"("', "'{'", "1 // [", 'f"{a} {{"', "2"]],
  ["raw strings and comments", ['let a = """\n  ) "\n  """ + g(\n)', "/* a\n/* b */ (\n*/ 1", "2"]],
  ["a line that ends in an operator", ["1 +\n2 *\n\n3", "let a = // why\n1", "x =>\nx", "a.\nb", "a +=\n1", "2"]],
  ["what only looks like one", ["a?", "parse<Option<i32>>", "type A = Option<i32>", "???", "2"]],
  ["attributes and headings", ["#inline\nfn f() {}", "if a\n{ b }", "enum E\n{ A }", "2"]],
  ["a line that starts with `.name`", ["xs\n  .map(f)\n\n  // then\n  .sum()", ".5", "2"]],
  ["a line that starts with `else`", ["if a { 1 }\nelse if b { 2 }\nelse { 3 }", "elsewhere"]],
  ["a line that starts with an operator", ["a\n  && b", "-1", "record R\n  derives Ord"]],
  ["mistakes that would never close", ['println("a)', "(1]", ")", "1 2", "2"]],
  ["a mistake inside a function", ['fn f() {\n  println("a)\n  launch()\n}', "2"]],
  ["commands", [":type (1,\n2)", ":type", ":help (", ":type 1 +\n2", ":quit"]],
  ["an unfinished entry at the end", ["1", "fn f() {\n  2"]],
])("lines make entries: %s", async (_, entries) => {
  expect(await entriesOf(entries.join("\n"))).toEqual(entries);
});

test("a byte-order mark and CRLF are dropped, wherever the chunks end", async () => {
  const text = "\ufeff:type é\r\nxs\r\n.len()\r\n";
  for (const bytes of [Buffer.from(text), Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()])
    expect(await entriesOf(...Array.from(bytes, (byte) => [byte]))).toEqual([":type é", "xs\n.len()"]);
});

test("cancelling drops the entry that is being typed", async () => {
  const prompts = [];
  const replies = [() => lines.add(Buffer.from("f(")), () => lines.cancel(), () => lines.add(Buffer.from("1"))];
  const lines = new Lines(0, (isFirst) => setImmediate(replies[prompts.push(isFirst) - 1]));
  expect(String(await lines.nextEntry())).toBe("1\n");
  expect(prompts).toEqual([true, false, true]);
});

test("importing again loads the files that have changed, and only those", () => {
  const files = {
    "main.sor":
      'import * from "./part"\npub fn get() -> i32 { part() }\nimpl i32 { pub fn tag(self) -> i32 { part() } }',
    "part.sor": "pub fn part() -> i32 { 1 }",
    "same.sor": "pub record Same",
  };
  const enter = startRepl(files);
  const imports = 'import * from "./main"; import { Same } from "./same"';
  expect(enter(`${imports}; let same = Same; fn old() -> i32 { get() }`)).toBe("");
  files["part.sor"] = "pub fn part() -> i32 { oops }";
  expect(enter(imports)).toContain("part.sor:1:24");
  expect(enter("get()")).toBe("1\n");
  files["part.sor"] = "pub fn part() -> i32 { 2 }";
  expect(enter(imports)).toBe("");
  expect(enter("(get(), 0.tag(), old(), same == Same)")).toBe("(2, 2, 1, true)\n");
});
