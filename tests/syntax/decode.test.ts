import { expect, test } from "@jest/globals";
import { decodeSource } from "../../frontend/syntax/decode.ts";

const TEXT = "a\né 😀 \ufffd \ufeff\n";
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["a byte-order mark", Buffer.from(`\ufeff${TEXT}`)],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["UTF-16LE", utf16(TEXT)],
  ["UTF-16BE", utf16(TEXT).swap16()],
  ["a string", `\ufeff${TEXT.replaceAll("\n", "\r\n")}`],
])("reads %s", (_, input) => {
  expect(decodeSource("a.sor", input)).toEqual({ file: { path: "a.sor", text: TEXT }, diagnostics: [] });
});

test.each([
  ["Latin-1", Buffer.from("a\r\ncafé", "latin1"), /UTF-8 on line 2: the byte 0xE9 .* Latin-1/],
  ["a bad byte after U+FFFD", Buffer.from([...Buffer.from("é\ufffd\n\n"), 0xff]), /line 3: the byte 0xFF/],
  ["UTF-16 without its mark", Buffer.from("fn", "utf16le"), /without a byte-order mark/],
  ["half a UTF-16 unit", utf16("a\nbc").subarray(0, -1), /line 2: the file ends inside/],
  ["a lone surrogate", utf16("\n\ud800"), /line 2: half of a surrogate pair/],
  ["a lone surrogate in a string", "\udc00", /line 1: half of a surrogate pair/],
  ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0]), /UTF-32/],
])("rejects %s", (_, input, message) => {
  expect(decodeSource("a.sor", input).diagnostics).toMatchObject([
    { code: "encoding", message: expect.stringMatching(message) },
  ]);
});
