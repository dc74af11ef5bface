/** Encodes `text` as `original` is: with its encoding, its byte-order mark, and the line end of its first line. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const mark = original.subarray(0, 2).toString("hex");
  const isUtf16 = mark === "fffe" || mark === "feff";
  const inOrder = (bytes: Buffer): Buffer => (mark === "feff" ? Buffer.from(bytes).swap16() : bytes);
  const encoding = isUtf16 ? "utf16le" : "utf8";
  const before = inOrder(original).toString(encoding);
  const lines = before[before.indexOf("\n") - 1] === "\r" ? text.replaceAll("\n", "\r\n") : text;
  return inOrder(Buffer.from(before.startsWith("\ufeff") ? `\ufeff${lines}` : lines, encoding));
}
