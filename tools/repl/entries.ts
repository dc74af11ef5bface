/** Decides which lines belong to one entry. */
import { parseEntry } from "../../frontend/syntax/entry.ts";
import { matchEnd } from "../../frontend/syntax/match.ts";
import { Brackets, isCloser, scanTokens } from "../../frontend/syntax/tokens.ts";

/** A command's name, if the text starts with one, and where the code starts. */
export function splitCommand(text: string): { name?: string; start: number } {
  const match = /^[ \t]*:(?!:)(\S*)/.exec(text);
  return { name: match?.[1], start: match?.[0].length ?? 0 };
}

/** The lines of one entry, as they are added. Only the newest is scanned, so a long entry takes linear time. */
export class Draft {
  private text = "";
  private scanned = 0;
  private readonly brackets = new Brackets(false);
  private hasTokens = false;
  private isInsideText = false;
  private isBroken = false;

  add(line: string): void {
    const lineStart = this.text.length;
    this.text += `${line}\n`;
    const { name, start } = lineStart === 0 ? splitCommand(line) : { name: undefined, start: this.scanned };
    this.isBroken = name !== undefined && name !== "type";
    this.isInsideText = false;
    this.scanned = this.text.length;
    for (const token of scanTokens({ text: this.text.slice(start), comments: new Map() }, 0)) {
      this.hasTokens = true;
      const open = this.brackets.open.length;
      this.brackets.add(token);
      if (token.kind === "unclosed" && /^("""|\/\*)/.test(token.text)) {
        this.isInsideText = true;
        this.scanned = start + token.start;
      } else if (token.kind === "unclosed" || (isCloser(token) && this.brackets.open.length === open)) {
        // Its brackets may never close. But further down, the rest of a function must not run as entries of its own.
        this.isBroken ||= lineStart === 0 && this.brackets.open.at(-1)?.text !== "{";
      }
    }
  }

  /** Whether it holds code that a further line could go on with. */
  get mayGoOn(): boolean {
    return this.hasTokens && !this.isBroken;
  }

  get isUnfinished(): boolean {
    if (!this.mayGoOn) return false;
    if (this.isInsideText || this.brackets.open.length > 0) return true;
    return parseEntry({ path: "", text: this.text }, splitCommand(this.text).start).endsEarly;
  }
}

export function isBlank(line: string): boolean {
  return /^\s*(\/\/.*)?$/.test(line);
}

/** Whether a line goes on with the one before it, as one that starts with `.name` or `else` does. */
export function goesOn(line: string): boolean {
  const text = line.trimStart();
  if (text.startsWith(".")) return /^\.[\p{L}_]/u.test(text);
  return matchEnd("continuation", { text, comments: new Map() }, 0) !== undefined;
}
