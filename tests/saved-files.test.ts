/** Source files as editors really save them, from bytes to output. */
import { expect, test } from "@jest/globals";
import { moduleName } from "../driver/artifacts.ts";
import { publicDiagnostic } from "../driver/diagnostics.ts";
import { check } from "../driver/pipeline.ts";
import { interpretSource, open } from "./support/run.ts";

const SOURCE =
  'fn main() {\n  let café = """\n    é\n    b\n    """\n  println([café][0].len() + 1)\n  println([café][1])\n}\n';
const utf16 = Buffer.from(`\ufeff${SOURCE}`, "utf16le");
const saved = (contents) => ({ files: { "main.sor": Buffer.from(contents) } });

test.each([
  ["plain", SOURCE],
  ["with a byte-order mark", `\ufeff${SOURCE}`],
  ["with CRLF", SOURCE.replaceAll("\n", "\r\n")],
  ["with CR", SOURCE.replaceAll("\n", "\r")],
  ["with tabs", SOURCE.replaceAll("  ", "\t").replaceAll("\tp", "\t\tp")],
  ["without a final newline", SOURCE.trimEnd()],
  ["with a shebang", `#!/usr/bin/env sorrel\n${SOURCE.replace("{\n", "{")}`],
  ["with a decomposed name", SOURCE.replace("café", "cafe\u0301")],
  ["in UTF-16LE", utf16],
  ["in UTF-16BE", Buffer.from(utf16).swap16()],
])("a file %s means the same, at the same positions", (_, contents) => {
  expect(interpretSource(saved(contents))).toEqual({
    code: 101,
    stdout: "5\n",
    stderr: expect.stringContaining("main.sor:7:11"),
  });
});

test.each([
  ["Latin-1", Buffer.from(SOURCE, "latin1"), { code: "encoding", line: 2, column: 10 }, /Latin-1/],
  ["curly quotes", "fn main() { println(\u201chi\u201d) }", { code: "syntax", column: 21 }, /curly quotation mark/],
  ["a no-break space", "fn main() {\n\u00a0 println(1) }", { code: "syntax", line: 2, column: 1 }, /no-break space/],
  ["two files joined", "\ufefffn main() {}\n\ufefffn f() {}", { code: "syntax", line: 2 }, /byte-order mark/],
  ["an open string", 'fn main() {\r\n  println("open)\r\n}\r\n', { code: "syntax", line: 2 }, /string/],
])("the error for %s names the cause", (_, contents, place, message) => {
  expect(check(...open(saved(contents))).map(publicDiagnostic)[0]).toMatchObject({
    ...place,
    message: expect.stringMatching(message),
  });
});

test("an extension in capitals is an extension", () => {
  const files = {
    "main.sor": 'import { N } from "./my é/N.SOR"\nfn main() { println(N) }',
    "my é/N.SOR": "pub const N = 1",
  };
  expect(interpretSource({ files }).stdout).toBe("1\n");
  expect(moduleName("my é/N.SOR")).toBe("N");
});
