/**
 * Makes the text of one half-typed item parse, by adding what is missing or, failing that, blanking what is wrong:
 *
 *     let d = dist(p.        becomes        let d = dist(p.Z)
 *
 * Nothing is removed, so every token that stays can be traced to its place in the original.
 */
import { explainFailure, type Input } from "../../frontend/syntax/match.ts";
import { Brackets, CLOSER_OF, isCloser, scanTokens, type Token } from "../../frontend/syntax/tokens.ts";

/** Reads as an expression, a type, a pattern or a member. What it resolves to does not matter. */
export const FILLER = "Z";

const INSERTIONS = [FILLER, "{}", `=> ${FILLER}`, `${FILLER} {}`, `in ${FILLER} {}`, `= ${FILLER} {}`, ",", ";"];
const MOST_STEPS = 30;

interface Draft {
  readonly text: string;
  readonly originalOffset: (offset: number) => number;
}

/** How many more characters may be parsed, so that a hopeless file does not hold up the editor. */
export interface Budget {
  left: number;
}

function inputOf({ text }: Draft): Input {
  return { text, comments: new Map() };
}

function tokensOf(draft: Draft): Token[] {
  return [...scanTokens(inputOf(draft), 0)];
}

function insert({ text, originalOffset }: Draft, at: number, addition: string): Draft {
  return {
    text: text.slice(0, at) + addition + text.slice(at),
    originalOffset: (offset) => originalOffset(offset <= at ? offset : Math.max(at, offset - addition.length)),
  };
}

/** Of two additions at one place, the later in the list comes first in the text. */
function insertAll(draft: Draft, additions: readonly (readonly [number, string])[]): Draft {
  return additions.toSorted(([a], [b]) => b - a).reduce((done, [at, text]) => insert(done, at, text), draft);
}

function erase(draft: Draft, tokens: readonly Token[]): Draft {
  const text = tokens.reduce(
    (done, { start, end }) => done.slice(0, start) + " ".repeat(end - start) + done.slice(end),
    draft.text,
  );
  return { ...draft, text };
}

/** Keeps the brackets whose partners are not among the tokens. */
function blank(draft: Draft, tokens: readonly Token[]): Draft {
  const brackets = new Brackets(false);
  for (const token of tokens) brackets.add(token);
  const paired = new Set([...brackets.closers].flat());
  return erase(
    draft,
    tokens.filter((token) => paired.has(token) || !(isCloser(token) || CLOSER_OF.has(token.text))),
  );
}

/** A dot at the end of a line would take the next statement's first word as its member. */
function finishTokens(draft: Draft): Draft {
  const tokens = tokensOf(draft);
  return insertAll(
    draft,
    tokens.flatMap(({ kind, text, end, indentation }, index): [number, string][] => {
      const next = tokens.at(index + 1);
      if (text === "." && (!next || (next.startsLine && next.indentation <= indentation))) return [[end, FILLER]];
      if (kind !== "unclosed") return [];
      if (text.startsWith("/*") || text.startsWith('"""')) return [[end, text[0] === "/" ? "*/" : '"""']];
      return [[end, tokens[index - 1]?.text === "f" && /\{[^}]*$/.test(text) ? '}"' : '"']];
    }),
  );
}

/** An opener without a partner is closed where the indentation says that its contents end; such a closer goes. */
function closeBrackets(draft: Draft): Draft {
  const tokens = tokensOf(draft);
  const brackets = new Brackets(true);
  for (const token of tokens) brackets.add(token);
  const openerOf = new Map([...brackets.closers].map(([opener, closer]) => [closer, opener]));
  const body = tokens.find(({ text }) => text === "{");
  return insertAll(
    erase(
      draft,
      tokens.filter((token) => isCloser(token) && !openerOf.has(token)),
    ),
    tokens.flatMap((opener, index): [number, string][] => {
      const closer = CLOSER_OF.get(opener.text);
      if (!closer || brackets.closers.has(opener)) return [];
      const isOutside = (token: Token): boolean => {
        const partner = openerOf.get(token);
        return partner ? partner.start < opener.start : token.startsLine && token.indentation <= opener.indentation;
      };
      let last = index;
      while (last + 1 < tokens.length && (opener === body || !isOutside(tokens[last + 1]))) last++;
      return [[tokens[last].end, closer]];
    }),
  );
}

/** Gives nothing if the text is past mending, or the budget is spent. */
export function mendText(text: string, budget: Budget): Draft | undefined {
  if (budget.left <= 0) return undefined;
  const failureOf = (draft: Draft): number => {
    budget.left -= draft.text.length;
    return explainFailure("Item", inputOf(draft), draft.text.search(/\S/))?.at ?? Infinity;
  };
  let draft = closeBrackets(finishTokens({ text, originalOffset: (offset) => offset }));
  for (let step = 0; step < MOST_STEPS && budget.left > 0; step++) {
    const at = failureOf(draft);
    if (at === Infinity) return draft;
    const furthest = (attempts: readonly Draft[]): Draft | undefined => {
      let [best, reach] = [undefined as Draft | undefined, draft.originalOffset(at)];
      for (const attempt of attempts) {
        const failure = failureOf(attempt);
        if (failure === Infinity) return attempt;
        if (attempt.originalOffset(failure) > reach) [best, reach] = [attempt, attempt.originalOffset(failure)];
      }
      return best;
    };

    const tokens = tokensOf(draft);
    const next = tokens.findIndex(({ end }) => end > at);
    const [previous, culprit] = [tokens.findLast(({ end }) => end <= at), tokens[next] as Token | undefined];
    const lineOf = (token?: Token): Token[] => {
      if (!token) return [];
      const start = draft.text.lastIndexOf("\n", token.start);
      const end = `${draft.text}\n`.indexOf("\n", token.start);
      return tokens.filter((each) => start < each.start && each.start < end);
    };
    const isInHole = culprit !== undefined && culprit.start < at;
    const insertions = isInHole
      ? [FILLER, "}", ")", `${FILLER}}`].map((addition) => insert(draft, at, addition))
      : INSERTIONS.map((addition) => insert(draft, previous?.end ?? at, ` ${addition} `));
    const mended =
      furthest(insertions) ??
      furthest([culprit, previous].flatMap((token) => (token ? blank(draft, [token]) : []))) ??
      furthest([lineOf(previous), lineOf(culprit)].map((line) => blank(draft, line))) ??
      blank(draft, lineOf(culprit && !culprit.startsLine ? culprit : previous));
    if (mended.text === draft.text) return undefined;
    draft = mended;
  }
  return undefined;
}
