/** Colours and indentation. They go by tokens alone, to keep up with typing and to work on text that does not parse. */
import { StreamLanguage, type StringStream } from "@codemirror/language";

const words = (text: string): Set<string> => new Set(text.split(/\s+/));
const RESERVED = words(`as break const continue do else enum export fn for if impl import in let loop match mut pub
  return self trait while yield`);
/** Ordinary names, unless what they introduce follows. */
const CONTEXTUAL =
  /^(?:(?:record|type|mod|lazy|inline|opaque|derives|extern|macro|dyn)(?= +(?!(?:as|in|if|else)\b)[\p{L}_])|(?:test|from)(?= *")|quote(?= *\{)|infix(?= +[^\w\s=]))/u;
const WORD = /^[\p{L}_][\p{L}\p{N}\p{M}_]*/u;
const NUMBER = /^(?:0[xbo]\w*|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][-+]?\d+)?\w*)/;
const CHARACTER = /^b?'(?:\\u\{\w*\}|\\u\w{4}|\\.|[^'\\])'/u;

/** What is open at a point, innermost first. A `bracket` remembers how its line is indented; a `hole` is in an f-string. */
interface Open {
  readonly kind: "comment" | "raw" | "format" | "hole" | "bracket";
  readonly indentation: number;
  readonly outer?: Open;
}

interface State {
  open?: Open;
}

function enter(stream: StringStream, state: State, kind: Open["kind"], style: string | null): string | null {
  state.open = { kind, indentation: stream.indentation(), outer: state.open };
  return style;
}

function leave(state: State, style: string | null): string | null {
  state.open = state.open?.outer;
  return style;
}

function codeToken(stream: StringStream, state: State): string | null {
  if (stream.eatSpace()) return null;
  if (stream.match(/^(\/\/|#!).*/)) return "comment";
  if (stream.match("/*")) return enter(stream, state, "comment", "comment");
  if (stream.match('"""')) return enter(stream, state, "raw", "string");
  if (stream.match('f"')) return enter(stream, state, "format", "string");
  if (stream.match(/^"(?:\\.|[^"\\])*"?/) || stream.match(CHARACTER)) return "string";
  if (stream.match(NUMBER)) return "number";
  if (stream.match(/^[#@$][\p{L}\p{N}_]+|^#/u)) return "meta";
  if (stream.match(CONTEXTUAL)) return "keyword";
  if (stream.match(WORD)) {
    const word = stream.current();
    if (RESERVED.has(word)) return "keyword";
    if (word === "true" || word === "false") return "bool";
    if (/^\p{Lu}|^([iu](8|16|32|64)|f32|f64|bool|char|str|never)$/u.test(word)) return "typeName";
    return stream.peek() === "(" ? "propertyName" : null;
  }
  if (stream.eat(/[([{]/)) return enter(stream, state, "bracket", null);
  if (stream.eat(/[)\]}]/)) return leave(state, state.open?.kind === "hole" ? "meta" : null);
  stream.next();
  return null;
}

function sorrelToken(stream: StringStream, state: State): string | null {
  // An f-string that is still being typed ends with its line.
  for (let open = stream.sol() ? state.open : undefined; open; open = open.outer)
    if (open.kind === "format") state.open = open.outer;
  switch (state.open?.kind) {
    case "comment":
      if (stream.match("/*")) return enter(stream, state, "comment", "comment");
      if (stream.match("*/")) return leave(state, "comment");
      stream.match(/^.[^/*]*/s);
      return "comment";
    case "raw":
      if (stream.match(/^.*?"{3,}/s)) return leave(state, "string");
      stream.skipToEnd();
      return "string";
    case "format":
      if (stream.match(/^(?:\\u\{\w*\}|\\.?|\{\{|[^"{\\])+/s)) return "string";
      return stream.next() === "{" ? enter(stream, state, "hole", "meta") : leave(state, "string");
    default:
      return codeToken(stream, state);
  }
}

export const sorrelLanguage = StreamLanguage.define<State>({
  name: "sorrel",
  startState: () => ({}),
  token: sorrelToken,
  indent({ open }, textAfter, { unit }) {
    if (open?.kind !== "bracket") return open ? null : 0;
    return open.indentation + (/^[)\]}]/.test(textAfter) ? 0 : unit);
  },
  languageData: {
    commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
    closeBrackets: { brackets: ["(", "[", "{", '"', '"""'], stringPrefixes: ["f"] },
    indentOnInput: /^\s*[)\]}]$/,
  },
});

/** Serves for both the IR and Wasm text. */
export const listingLanguage = StreamLanguage.define({
  token(stream) {
    if (stream.match(/^(;;|\/\/).*/)) return "comment";
    if (stream.match(/^"(?:\\.|[^"\\])*"?/)) return "string";
    if (stream.match(/^[$@][^\s(),:]*/)) return "propertyName";
    if (stream.match(/^-?\d[\w.]*/)) return "number";
    if (stream.match(/^([iuf]\d+|bool|str)(?![\w.])/)) return "typeName";
    if (stream.match(/^(v|block)\d+\b/)) return null;
    if (stream.match(/^[a-z][\w.]*/)) return "keyword";
    if (!stream.match(/^\w+/)) stream.next();
    return null;
  },
});
