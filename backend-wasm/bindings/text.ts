export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

/** Leaves out the lines that are `false`. */
export function block(lines: readonly (string | false)[]): string {
  return `{\n${indent(lines.filter((line) => line !== false).join("\n"))}\n}`;
}

export function objectLiteral(members: readonly string[]): string {
  return members.length === 0 ? "{}" : block(members.map((member) => `${member},`));
}

/** A string literal. JSON leaves two line separators as they are, and `indent` would take them for line breaks. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`);
}
