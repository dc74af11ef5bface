/** Names for characters that are hard to see, or to tell from the ones they resemble. */

interface Lookalike {
  readonly pattern: RegExp;
  readonly name: string;
  readonly hint: string;
}

const LOOKALIKES: readonly Lookalike[] = [
  { pattern: /[\u201c-\u201f]/, name: "a curly quotation mark", hint: 'write a straight `"` instead' },
  { pattern: /[\u2018-\u201b]/, name: "a curly single quote", hint: "write a straight `'` instead" },
  { pattern: /[\u00a0\u2007\u202f]/, name: "a no-break space", hint: "write an ordinary space instead" },
  { pattern: /[\u200b\u2060]/, name: "a zero-width space", hint: "delete it" },
  { pattern: /\ufeff/, name: "a byte-order mark", hint: "delete it; one may stand only at the start of a file" },
  { pattern: /[\u2010-\u2015\u2212]/, name: "a typographic dash", hint: "write a plain `-` instead" },
  { pattern: /\u2026/, name: "an ellipsis character", hint: "write three dots, or `???` for code that is missing" },
  { pattern: /\p{Z}/u, name: "an unusual space", hint: "write an ordinary space instead" },
  { pattern: /\p{Cc}/u, name: "a control character", hint: "delete it" },
  { pattern: /[\p{C}\p{M}]/u, name: "an invisible character", hint: "delete it" },
];

export function describeCharacter(character: string): string {
  if (character === "`") return "a backtick";
  const lookalike = LOOKALIKES.find(({ pattern }) => pattern.test(character));
  if (!lookalike) return `\`${character}\``;
  return `${lookalike.name} (U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")})`;
}

export function hintForCharacter(character: string): string | undefined {
  return LOOKALIKES.find(({ pattern }) => pattern.test(character))?.hint;
}
