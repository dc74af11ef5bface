import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { TextDocument } from "vscode-languageserver-textdocument";
import { documentOf, edit } from "../editor.ts";

const codes = (diagnostics) => diagnostics.map(({ code }) => code);

describe("diagnostics", () => {
  test.each([
    ['fn main() { println("😀é" ++ «nope») }', "unknown-name"],
    ["\ufefffn main() { println(«nope») }\r\n", "unknown-name"],
    ["fn main() {\r\n  let «a» = 1\r\n}", "unused"],
    ["trait Empty: «Nope» {}\nenum None<T: «Nope»> {}", "unknown-name unknown-name"],
    // What is made up to mend a body raises nothing, and hides nothing elsewhere.
    ["fn main() {\n  let a = 1\n  a.«»\n}\npub fn f() -> i32 { «true» }", "syntax type-mismatch"],
    ["pub fn f(a: «Nope») {\n  a.«»\n}", "unknown-name syntax"],
    ["fn main() {\n  println«(»1\n  let a = 2\n}", "syntax"],
    ['const A = "a".«»\nfn main() { println(A + 1) }', "syntax"],
  ])("%j", (text, expectedCodes) => {
    const { ask, mark, expected, uriOf } = edit(text);
    const found = ask("diagnostics");
    expect(codes(found).join(" ")).toBe(expectedCodes);
    expect(mark(found.map(({ range }) => ({ uri: uriOf("main.sor"), range })))).toEqual(expected);
  });

  test("keep their hints and related places", () => {
    const { ask, mark, expected } = edit({
      "main.sor": 'import { f } from "./lib"\nfn main() { f(true); prinln(1) }',
      "lib.sor": "pub fn f(«n: i32») {}",
    });
    const [mismatch, unknown] = ask("diagnostics");
    expect(mark(mismatch.relatedInformation.map(({ location }) => location))).toEqual(expected);
    expect(unknown).toMatchObject({ severity: 1, message: expect.stringMatching(/\nhint: .*println/) });
  });

  test("follow buffers and the disk, for macros too", () => {
    const macro = (value) =>
      `import { Tokens } from "std/syntax"\npub macro fn m(input: Tokens) -> Tokens { quote { ${value} } }`;
    const { ask, buffers, uriOf, folder } = edit('import { m } from "./m"\npub const A: i32 = @m()');
    expect(codes(ask("diagnostics"))).toEqual(["import-not-found"]);
    buffers.set(uriOf("m.sor"), macro("1"));
    expect(codes(ask("diagnostics"))).toEqual([]);
    writeFileSync(join(folder, "m.sor"), macro("true"));
    expect(codes(ask("diagnostics"))).toEqual([]);
    buffers.delete(uriOf("m.sor"));
    expect(codes(ask("diagnostics"))).toEqual(["type-mismatch"]);
  });

  test("report a limit, and text that cannot be decoded", () => {
    expect(codes(edit(`const A = ${"(".repeat(3000)}1${")".repeat(3000)}`).ask("diagnostics"))).toEqual(["limit"]);
    expect(codes(edit("// \ud800").ask("diagnostics"))).toEqual(["encoding"]);
  });
});

describe("symbols", () => {
  const outline = (symbols) =>
    symbols.map(({ name, children }) => (children?.length ? `${name}(${outline(children)})` : name)).join(", ");

  test("form a tree, despite errors", () => {
    const { ask } = edit(`import { a from "./a"
record P(x: i32)
enum E { A(n: i32), B }
trait T { fn f(self) }
impl T for P { fn f(self) { self. } }
mod m { const C = 1 }
fn broken(a:
type L = [P]
test "it works" {}`);
    expect(outline(ask("documentSymbols"))).toBe(
      'P(x), E(A(n), B), T(f), impl T for P(f), m(C), broken, L, test "it works"',
    );
    expect(ask("flatSymbols")[1]).toMatchObject({ name: "x", containerName: "P" });
  });

  test("are searched across the workspace", () => {
    const { ask, mark, expected } = edit({
      "main.sor": "fn «read_all»() {}\nfn other() {}",
      "a/b.sor": "record «Real»",
      "node_modules/c/c.sor": "record Real",
    });
    const found = ask("workspaceSymbols", { query: "real" });
    expect(found.map(({ name }) => name)).toEqual(["Real", "read_all"]);
    expect(mark(found.map(({ location }) => location))).toEqual(expected);
  });
});

test.each([
  ["fn main(){println( 1 )}", "fn main() { println(1) }\n"],
  ["\ufeffconst  A=1\r\n\r\n\r\n\r\nconst B=2\r\n", "\ufeffconst A = 1\r\n\r\nconst B = 2\r\n"],
  ['// 😀\nconst A="😀"\nconst B = 2\n', '// 😀\nconst A = "😀"\nconst B = 2\n'],
  ["fn main( {  }", "fn main( {  }"],
  ["", ""],
])("formats %j", (text, expected) => {
  expect(TextDocument.applyEdits(documentOf(text), edit(text).ask("formatting"))).toBe(expected);
});
