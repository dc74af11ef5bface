/** Hints for syntax errors that come from the habits of other languages. */

interface Mistake {
  readonly text: string;
  /** Where the match failed. */
  readonly at: number;
  readonly itemStart: number;
  readonly expected: readonly string[];
}

interface Habit {
  /** Tried on the line of the error, with `‸` inserted where the match failed. */
  readonly pattern: RegExp;
  /** Something that must have been expected there. */
  readonly expects?: string;
  readonly hint: string;
}

/** A word that is a keyword elsewhere is a name here, so in a block the match fails only at the word after it. */
const foreign = (words: string): RegExp => new RegExp(`‸(?:${words})\\b|\\b(?:${words}) +‸`);

const HABITS: readonly Habit[] = [
  { pattern: foreign("function|func|def|fun"), hint: "a function is `fn name(x: i32) -> i32 { … }`" },
  {
    pattern: /\b(?:fn|function) *(?:‸\(|\([^()]*\) *‸\{)/,
    hint: "a function without a name is a lambda: `x => x + 1`",
  },
  { pattern: foreign("struct|class"), hint: "declare `record Point(x: f64, y: f64)`, with its methods in an `impl`" },
  { pattern: foreign("interface"), hint: "declare a `trait` for methods, or a `record` for data" },
  { pattern: /‸(?:let|var|static)\b/, expects: "a declaration", hint: "outside a function, a value is a `const`" },
  { pattern: foreign("var|val"), hint: "a variable is `let x = 1`, or `let mut x = 1` if it changes" },
  { pattern: /‸const\b/, expects: "a statement", hint: "inside a function, write `let`" },
  { pattern: foreign("use"), hint: 'an import is `import { name } from "./path"`' },
  { pattern: /\bimport +‸/, hint: 'write `import { name } from "./path"` or `import * as name from "./path"`' },
  { pattern: foreign("new"), hint: "there is no `new`; call the constructor: `Point(1.0, 2.0)`" },
  { pattern: foreign("async|await"), hint: "there is no `async` or `await`; every call is synchronous" },
  { pattern: /\bthrow +‸|\btry *‸\{/, hint: "there are no exceptions; return an `Err`, or call `panic`" },
  { pattern: /\bswitch\b.*‸/, hint: "write `match value { pattern => result }`" },
  { pattern: foreign("case"), hint: "an arm of a `match` is `pattern => result`" },
  { pattern: /\} *‸(?:elif|elsif|elseif)\b/, hint: "write `else if`" },
  { pattern: /‸(?:and|or)\b|\bnot +‸/, hint: "the logical operators are `&&`, `||` and `!`" },
  { pattern: /‸where\b/, hint: "bounds go with the type parameter: `fn f<T: Ord>(…)`" },
  { pattern: /‸(?:extends|implements)\b/, hint: "a bound or a supertrait follows `:`, as in `T: Ord`" },
  { pattern: /[=!]=‸=|‸[=!]==/, hint: "write `==` or `!=`, which never convert their operands" },
  {
    pattern: /‸&(?!&)/,
    hint: "there are no references; to let a function change a value, write `mut x` in both places",
  },
  { pattern: /\w(?:\+\+ *‸|-- *‸)|‸\+\+\w/, hint: "there is no `++` or `--` to count with; write `i += 1`" },
  { pattern: /::‸<|‸::/, hint: "a path is `Type.name`, and type arguments touch their name: `parse<i32>()`" },
  { pattern: /\w‸![([]/, hint: 'call it as a function, without `!`: `println(f"{x}")`' },
  {
    pattern: /\b(?:record|enum) .*‸\{|\btype \w+ *= *‸\{/,
    hint: "fields go in parentheses, as in `record Point(x: f64)`",
  },
  { pattern: /\b[A-Z]\w* *‸\{|[A-Z]\w* *\{ *\w+: *‸/, hint: "fields go in parentheses, as in `Point(x = 1, y = 2)`" },
  { pattern: /\bfor *\(.*‸/, hint: "a loop is `for i in 0..n { … }` or `for x in xs { … }`" },
  { pattern: /\bfor .*‸of\b/, hint: "write `for x in xs { … }`" },
  { pattern: /\bfor +\w+ *‸,/, hint: "several variables go in parentheses: `for (i, x) in xs.enumerate()`" },
  { pattern: /\b(?:if|while) [^{]*‸=/, expects: "`{`", hint: "to compare, write `==`" },
  { pattern: /\bbreak\b *\w* *‸/, hint: "a loop has no value; assign a variable before `break`, or `return`" },
  { pattern: /\) *‸:/, expects: "`->`", hint: "the result type follows `->`" },
  { pattern: /‸=>/, expects: "`->`", hint: "in a type, the arrow is `->`" },
  { pattern: /\bfn .*‸=/, expects: "`{`", hint: "the body of a function goes in braces" },
  { pattern: /‸->/, hint: "a lambda or an arm of a `match` uses `=>`" },
  { pattern: /‸\|[^|]*\|/, expects: "an expression", hint: "a lambda is `x => x + 1`" },
  { pattern: /\bfn .*[(,] *\w+ *‸/, expects: "`:`", hint: "each parameter needs a type, as in `n: i32`" },
  { pattern: /: *‸mut\b|: *mut +‸/, hint: "`mut` goes before the name: `mut n: i32`" },
  { pattern: /[(,] *\w+ *‸:/, expects: "an operator", hint: "a named argument or field is `name = value`" },
  { pattern: /\{ *(?:\w+: *‸|"[^"]*" *‸:)/, hint: 'a map is `["key": value]`, and a named tuple is `(x = 1, y = 2)`' },
  { pattern: /\w‸\[\]|\[\w+‸;/, hint: "the type of an array is `[T]`; `Array.filled(n, value)` makes one" },
  { pattern: /\?\? +‸/, hint: "there is no `??`; write `option.unwrap_or(other)`" },
  { pattern: /&& *‸let\b/, hint: "`if let` takes one pattern; nest another `if`, or match a tuple" },
  { pattern: /\? *‸.*:/, hint: "there is no `? :`; write `if condition { a } else { b }`" },
  { pattern: /\b(?:if|while) .*‸=/, expects: "`{`", hint: "`=` assigns; to compare, write `==`" },
  { pattern: /\b(?:if|while|for|else)\b.*‸/, expects: "`{`", hint: "the body goes in braces, even a single statement" },
  { pattern: /‸`|f""‸"/, hint: 'a string with values in it is `f"{name}"`, on one line' },
  { pattern: /‸#[ !]|# +‸/, hint: "a comment starts with `//`" },
  { pattern: /(?:^|[^.])\b\d+\.‸|‸\.\d/, hint: "a float has digits on both sides of its point: `1.0`, `0.5`" },
  { pattern: /‸\.\.[^.]/, expects: "a pattern", hint: "the rest of a pattern is `...`" },
  { pattern: /‸\.\.|\.\.=? *‸/, expects: "an expression", hint: "a range needs both of its ends" },
  { pattern: /‸'/, hint: "a character is `'a'`, and a string is `\"text\"`" },
  { pattern: /‸pub\b/, expects: "a field", hint: "the fields of a public type are public, unless it is `opaque`" },
  { pattern: /‸yield\b/, hint: "`yield` belongs on the last line of a `do` block" },
  { pattern: /‸<-/, hint: "`<-` belongs in a `do` block" },
  { pattern: /‸else\b/, hint: "this `else` follows no `if`" },
  {
    pattern: /‸(?:enum|trait|impl|import|pub|export)\b|\b(?:record|type|mod) +‸/,
    hint: "of all declarations, only `fn` may stand inside a function",
  },
  { pattern: /‸\}/, expects: "a declaration", hint: "this `}` closes nothing" },
  { pattern: /‸\w+[.(]/, expects: "a declaration", hint: "statements go inside a function, such as `fn main() { … }`" },
  { pattern: /‸\w+\(/, expects: "a function or a constant", hint: "a method starts with `fn`" },
];

/** How much of the line counts, on each side. */
const WINDOW = 120;

export function hintForHabit({ text, at, itemStart, expected }: Mistake): string | undefined {
  const before = text.slice(Math.max(itemStart, at - WINDOW), at);
  const line = `${before.slice(before.lastIndexOf("\n") + 1)}‸${text.slice(at, at + WINDOW).split("\n")[0]}`;
  return HABITS.find(({ pattern, expects }) => (!expects || expected.includes(expects)) && pattern.test(line))?.hint;
}
