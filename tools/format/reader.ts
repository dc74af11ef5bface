/**
 * Reads the source from start to end while the formatter builds its document.
 *
 * Invariant: the reader passes over nothing but spaces and separators without giving it back as a document. So every
 * token and comment comes out once, in order, even where no rule of layout expects a comment. A comment's line break is
 * always allowed where it is printed, since the source had it in the same gap.
 */
import { builders } from "prettier/doc";
import type { Span } from "../../frontend/source.ts";

const { hardline, indent, join, lineSuffix, literalline } = builders;
export type Doc = builders.Doc;

interface Comment {
  readonly text: string;
  /** The line breaks since the token or comment before it. */
  readonly breaks: number;
}

/** What stands between two tokens. `breaks` counts the line breaks after its last comment. */
export interface Gap {
  readonly comments: readonly Comment[];
  readonly breaks: number;
  readonly end: number;
}

const TOKEN = /[a-zA-Z]+|[-=]>|<-|./y;

export class Reader {
  private at = 0;
  private readonly commentEnds: ReadonlyMap<number, number>;

  constructor(
    readonly text: string,
    comments: readonly Span[],
  ) {
    this.commentEnds = new Map(comments.map(({ start, end }) => [start, end]));
  }

  /** The next gap, without taking it. It reaches across the characters of `over`. */
  peek(over = "", from = this.at): Gap {
    const comments: Comment[] = [];
    let breaks = 0;
    for (let at = from; ;) {
      const character = this.text[at];
      const commentEnd = this.commentEnds.get(at);
      if (commentEnd !== undefined) {
        comments.push({ text: this.text.slice(at, commentEnd), breaks });
        breaks = 0;
      } else if (character === "\n") breaks++;
      else if (character !== " " && character !== "\t" && !over.includes(character))
        return { comments, breaks, end: at };
      at = commentEnd ?? at + 1;
    }
  }

  /** Takes the next gap, which the caller must print. */
  gap(over = ""): Gap {
    const gap = this.peek(over);
    this.at = gap.end;
    return gap;
  }

  /** The keyword or punctuation at `at`. The parse tree has no node for those. */
  tokenAt(at = this.peek().end): string {
    TOKEN.lastIndex = at;
    return TOKEN.exec(this.text)?.[0] ?? "";
  }

  /** Takes the text up to `end` as it is, by default one token. The gap before it must have been taken. */
  take(end = this.at + this.tokenAt(this.at).length): string {
    const text = this.text.slice(this.at, end);
    this.at = end;
    return text;
  }

  /** Takes the gap, where one space belongs. */
  space(): Doc {
    return indent(separate(this.gap(), " "));
  }

  /** Takes the gap before a `{` or an `else`, which do not move in if they must start a line. */
  braceGap(separator: Doc): Doc {
    return separate(this.gap(), separator);
  }

  /** Takes the gap, where nothing belongs. */
  nothing(): Doc {
    const gap = this.gap();
    return gap.comments.length === 0 ? "" : indent(separate(gap, " "));
  }

  /**
   * Takes a token that starts the line if the line breaks here, such as `&&` or `.`, with the gaps on both its sides.
   * A comment after it moves before it, if it ended the line or the token must touch what follows.
   */
  leading(length: number, before: Doc, after: "" | " "): Doc {
    const first = this.gap();
    const token = this.take(this.at + length);
    const second = this.gap();
    const moves = forcesBreak(second) || (after === "" && second.comments.length > 0);
    if (!moves) return [separate(first, before), token, separate(second, after)];
    const comments = second.comments.map((each, index) => ({
      ...each,
      breaks: index > 0 ? each.breaks : Math.min(1, each.breaks + first.breaks),
    }));
    return [
      separate({ ...second, comments: [...first.comments, ...comments], breaks: forcesBreak(second) ? 1 : 0 }, before),
      token,
      after,
    ];
  }
}

export function hasLineBreak({ comments, breaks }: Gap): boolean {
  return breaks > 0 || comments.some((comment) => comment.breaks > 0);
}

export function forcesBreak(gap: Gap): boolean {
  return gap.comments.length > 0 && hasLineBreak(gap);
}

export function verbatim(text: string): Doc {
  return text.includes("\n") ? join(literalline, text.split("\n")) : text;
}

function commentText({ text }: Comment): Doc {
  return verbatim(text.trimEnd());
}

/** The comments of a gap that has a line break, each on the line that it had. One blank line stays, if allowed. */
export function commentLines({ comments }: Gap, blankFirst: boolean): Doc {
  return comments.map((comment, index) => {
    const text = commentText(comment);
    if (comment.breaks > 0) return [lineBreaks(comment.breaks, blankFirst || index > 0), text];
    // A remark at the end of a line takes no room from the code before it.
    return comment.text.startsWith("/*") ? [" ", text] : lineSuffix([" ", text]);
  });
}

function lineBreaks(count: number, allowsBlank: boolean): Doc {
  return count > 1 && allowsBlank ? [hardline, hardline] : hardline;
}

/** Prints a gap where `separator` belongs. */
export function separate(gap: Gap, separator: Doc, allowsBlank = false): Doc {
  const { comments, breaks } = gap;
  if (forcesBreak(gap)) return [commentLines(gap, allowsBlank), breaks > 0 ? lineBreaks(breaks, true) : " "];
  if (breaks > 1 && allowsBlank) return lineBreaks(breaks, true);
  return comments.length === 0 ? separator : [separator, comments.map((comment) => [commentText(comment), " "])];
}
