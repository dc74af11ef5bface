/**
 * Finds how far an item with a syntax error reaches, and what it would have declared.
 * Its brackets may not balance, so indentation has a say: a declaration no deeper than the item starts the next one.
 */
import type { InvalidItem } from "./ast.ts";
import { matchEnd, type Input } from "./match.ts";
import { Brackets, isCloser, scanTokens, type Token } from "./tokens.ts";

const CONTAINERS = new Set(["impl", "trait", "mod"]);

/** The tokens of the item at `start`; at least one. */
export function tokensOfItem(input: Input, start: number): Token[] {
  const afterAttributes = matchEnd("Attributes", input, start) ?? start;
  const tokens: Token[] = [];
  const brackets = new Brackets(false);
  let keyword: Token | undefined;
  // Members need not be indented. So the first that is not ends an `impl` only if no `}` turns up for it.
  let unindented: number | undefined;
  for (const token of scanTokens(input, start)) {
    if (keyword) {
      const previous = tokens[tokens.length - 1].text;
      const isBalanced = brackets.open.length === 0;
      const isOutdented = token.startsLine && token.indentation <= keyword.indentation;
      const followsItem = isBalanced && (token.startsLine || previous === ";" || previous === "}");
      if (isOutdented && isBalanced && previous === "}" && token.kind === "word" && token.text !== "else") break;
      if ((isOutdented || followsItem) && matchEnd("itemStart", input, token.start) !== undefined) {
        if (isBalanced || CONTAINERS.has(token.text)) break;
        if (unindented === undefined && !opensContainer(tokens)) break;
        unindented ??= tokens.length;
      }
    } else if (token.start >= afterAttributes) {
      keyword = token;
    }
    tokens.push(token);
    brackets.add(token);
  }
  return brackets.open.length > 0 ? tokens.slice(0, unindented) : tokens;
}

function opensContainer(tokens: readonly Token[]): boolean {
  return (
    tokens.findIndex(({ text }) => text === "{") === tokens.length - 1 &&
    tokens.some(({ text }) => CONTAINERS.has(text))
  );
}

/** The `}` that ends the `impl`, `trait` or `mod` whose body starts with the `{` at `opening`. */
export function closerOfBody(tokens: readonly Token[], opening: number): Token | undefined {
  const body = tokens.filter(({ start }) => start >= opening);
  const [opener, final] = [body[0], body[body.length - 1]];
  const isAligned = (token: Token): boolean => token.startsLine && token.indentation <= tokens[0].indentation;
  // Brackets alone would give a member's spare `}` to the body, or the body's `}` to a member that lacks one.
  if (final.text === "}" && (isAligned(final) || !body.slice(1).some(({ startsLine }) => startsLine))) {
    const isFlat = body.slice(1, -1).some((token) => isAligned(token) && !isCloser(token));
    if (!isFlat) return final;
  }
  const brackets = new Brackets(false);
  for (const token of body) brackets.add(token);
  return brackets.closers.get(opener);
}

const MODIFIERS = new Set(["pub", "export", "opaque", "extern", "macro", "async", "lazy", "mut"]);
/** With the words of other languages, so that `function f` still declares `f`. */
const DECLARING_WORDS = new Set(
  "fn record enum type trait const mod let var function func def struct class interface static".split(" "),
);

/** Stand-ins for whatever the tokens were meant to declare, so that its uses raise no further errors. */
export function invalidItems(input: Input, tokens: readonly Token[]): InvalidItem[] {
  const [start, end] = [tokens[0].start, tokens[tokens.length - 1].end];
  const afterAttributes = matchEnd("Attributes", input, start) ?? start;
  const names = declaredNames(tokens.filter((token) => token.start >= afterAttributes));
  if (names.length === 0) return [{ kind: "invalid-item", start, end }];
  return names.map((name) => ({
    kind: "invalid-item",
    start,
    end,
    name: { text: name.text.normalize("NFC"), start: name.start, end: name.end },
  }));
}

function declaredNames(tokens: readonly Token[]): Token[] {
  const [keyword, ...rest] = tokens.slice(
    Math.max(
      0,
      tokens.findIndex(({ text }) => !MODIFIERS.has(text)),
    ),
  );
  if (keyword?.text === "import") {
    const isBound = (token: Token, index: number): boolean =>
      token.kind === "word" && token.text !== "as" && token.text !== "from" && rest[index + 1]?.text !== "as";
    return rest.filter(isBound);
  }
  const name = rest[0]?.text === "mut" ? rest[1] : rest[0];
  return DECLARING_WORDS.has(keyword?.text) && name?.kind === "word" ? [name] : [];
}
