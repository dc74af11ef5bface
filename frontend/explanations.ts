/** The long form of each diagnostic. A test checks that `wrong` gives just that diagnostic, and `right` none. */
import type { Diagnostic } from "./diagnostic.ts";

interface Explanation {
  readonly text: string;
  readonly wrong?: string;
  readonly right?: string;
}

export const EXPLANATIONS: Readonly<Record<Diagnostic["code"], Explanation>> = {
  syntax: {
    text: "The text does not follow the grammar. Only the item around the error is skipped; the rest of the file is still checked. A newline ends a statement, unless the line ends in an operator, a comma or an open bracket.",
    wrong: "pub fn double(n i32) -> i32 { n * 2 }",
    right: "pub fn double(n: i32) -> i32 { n * 2 }",
  },
  "unknown-name": {
    text: "Nothing of this name is in scope, or the type has no such field or method. A variable exists from its `let` to the end of its block. Items of other modules must be imported, and so must a trait before its methods can be called.",
    wrong: "pub fn size(xs: [i32]) -> i32 { xs.length }",
    right: "pub fn size(xs: [i32]) -> i32 { xs.len() }",
  },
  "duplicate-name": {
    text: "One name stands for two things: two items of a module, two fields, variants, parameters or methods, or methods from two traits or mixins that apply equally. Functions cannot be overloaded; use default values, a trait or a union.",
    wrong: "pub record Point(x: f64, x: f64)",
    right: "pub record Point(x: f64, y: f64)",
  },
  private: {
    text: "Items and methods belong to their module unless they are `pub`. The fields, variants and constructor of an `opaque` type always do.",
    wrong: "mod units { const FOOT = 0.3048 }\npub const YARD = 3 * units.FOOT",
    right: "mod units { pub const FOOT = 0.3048 }\npub const YARD = 3 * units.FOOT",
  },
  "type-mismatch": {
    text: "A value is not of the type that its place needs. Numbers never convert by themselves, and a condition must be a `bool`. The only implicit conversions are to a union, to a `dyn` and to an unnamed tuple, and only of a whole value.",
    wrong: "pub fn half(n: i32) -> f64 { n / 2 }",
    right: "pub fn half(n: i32) -> f64 { n as f64 / 2 }",
  },
  "cannot-infer": {
    text: "Nothing in the body decides this type. Later uses count, but only those in the same function. Annotate a variable or a lambda's parameter, or give the type arguments.",
    wrong: "fn main() { println([].len()) }",
    right: "fn main() { println(([] as [str]).len()) }",
  },
  "bad-arguments": {
    text: "The arguments do not match the parameters: there are too many or too few, a name is unknown or repeated, or `mut` is missing or out of place. Named arguments come after the others.",
    wrong: "fn bump(mut n: i32) { n += 1 }\nfn main() { let mut n = 0; bump(n) }",
    right: "fn bump(mut n: i32) { n += 1 }\nfn main() { let mut n = 0; bump(mut n) }",
  },
  immutable: {
    text: "Only a `mut` variable or parameter can change, and that includes its fields and elements, and calling a `mut self` method on it. A `mut` parameter changes the caller's value; for a copy of your own, write `let mut x = x`.",
    wrong: "fn main() { let xs = [1]; xs.push(2) }",
    right: "fn main() { let mut xs = [1]; xs.push(2) }",
  },
  "overlapping-mut": {
    text: "Each `mut` argument is taken out of its place for the call and put back afterwards, so two of one call must be separate. Different fields are; two indices of one array are not, since they might be equal.",
    wrong: "pub fn flip(mut xs: [i32]) { swap(mut xs[0], mut xs[1]) }",
    right: "pub fn flip(mut xs: [i32]) { xs.swap(0, 1) }",
  },
  "captured-assignment": {
    text: "A closure holds the values that variables had when it was made, so it cannot change them. For the same reason, a variable may not change between the definition of a local function that captured it and a use of that function. Return the new value, use a loop, or share a `Ref`.",
    wrong: "fn main() { let mut n = 0; let count = () => n += 1; count() }",
    right: "fn main() { let n = Ref(0); let count = () => n.update(_ + 1); count() }",
  },
  "lost-write": {
    text: "Every type is a value, so a pattern's variable and a function's result are copies. This change is made to such a copy, which nothing reads afterwards. Change the value where it is stored.",
    wrong: "pub fn raise(mut xs: [i32]) { for mut x in xs { x += 1 } }",
    right: "pub fn raise(mut xs: [i32]) { for i in 0..xs.len() { xs[i] += 1 } }",
  },
  uninitialized: {
    text: "A variable that is declared without a value must be assigned on every path before it is read. Likewise, every alternative of a `|` pattern must bind the same variables.",
    wrong: "pub fn sign(n: i32) -> i32 { let s: i32; if n < 0 { s = -1 }; s }",
    right: "pub fn sign(n: i32) -> i32 { let s: i32; if n < 0 { s = -1 } else { s = 1 }; s }",
  },
  "non-exhaustive": {
    text: "A `match` must have an arm for every value; the message shows one that it misses. Arms with a guard or an extractor cover nothing, since the compiler cannot know when they apply.",
    wrong: "pub fn or_zero(n: Option<i32>) -> i32 { match n { Some(k) => k } }",
    right: "pub fn or_zero(n: Option<i32>) -> i32 { match n { Some(k) => k, None => 0 } }",
  },
  "refutable-pattern": {
    text: "`let`, `for`, `<-` and a lambda's parameters have nowhere to go if their pattern fails, so it must match every value.",
    wrong: "pub fn head(xs: [i32]) -> i32 { let [x, ...] = xs; x }",
    right: "pub fn head(xs: [i32]) -> i32 { let [x, ...] = xs else { return 0 }; x }",
  },
  "literal-range": {
    text: "A number literal does not fit its type, or a range pattern is empty. A literal is an `i32` unless its context or a suffix says otherwise, and `as` is no such context.",
    wrong: "pub const PEOPLE = 8_000_000_000",
    right: "pub const PEOPLE = 8_000_000_000i64",
  },
  misplaced: {
    text: "This construct cannot stand here: `break` outside a loop, `self` outside an impl, a `_` that belongs to no argument, or a jump out of a `lazy` value or out of what follows a `<-`, which run apart from the function around them.",
    wrong: "pub fn scan(xs: [i32]) { xs.for_each(x => if x < 0 { break }) }",
    right: "pub fn scan(xs: [i32]) { for x in xs { if x < 0 { break } } }",
  },
  "missing-impl": {
    text: "The type lacks a trait or an operator that this code needs. Generic code is checked once, so a type parameter has only what its bounds give it. `Eq`, `Hash` and `Show` are automatic when all of a type's parts have them; `Ord` needs `derives Ord`.",
    wrong: "pub fn smaller<T>(a: T, b: T) -> T { if a < b { a } else { b } }",
    right: "pub fn smaller<T: Ord>(a: T, b: T) -> T { if a < b { a } else { b } }",
  },
  "incomplete-impl": {
    text: "An impl must write each function of its trait that has no default. One that writes part of a supertrait must write all of that.",
    wrong: "pub record Id(i32)\nimpl Show for Id {}",
    right: 'pub record Id(i32)\nimpl Show for Id { fn show(self) -> str { f"#{self.0}" } }',
  },
  "conflicting-impl": {
    text: "Impls are global, so a type must have one best impl of a trait. Two may overlap only if one is for strictly more specific types. An impl must be in the package of its trait or of a type that it names, and only a type's own module may replace its `Eq`, `Hash` or `Show`.",
    wrong: 'impl Show for (i32, i32) { fn show(self) -> str { "a pair" } }',
    right: 'pub record Pair(i32, i32)\nimpl Show for Pair { fn show(self) -> str { "a pair" } }',
  },
  "kind-mismatch": {
    text: "A type has the wrong number of arguments, a trait stands where a type should or the other way round, or a complete type stands where a type constructor should. A constructor's holes are its leading parameters, as in `Result<_, E>`.",
    wrong: "pub fn describe(value: Show) -> str { value.show() }",
    right: "pub fn describe(value: dyn Show) -> str { value.show() }",
  },
  "not-tail-recursive": {
    text: "`#tailrec` promises constant stack, and this call of the function itself leaves work to do after it returns. Pass that work along in a parameter.",
    wrong: "#tailrec\npub fn product(n: i64) -> i64 { if n == 0 { 1 } else { n * product(n - 1) } }",
    right:
      "#tailrec\npub fn product(n: i64, so_far: i64 = 1) -> i64 { if n == 0 { so_far } else { product(n - 1, so_far * n) } }",
  },
  "infinite-instantiation": {
    text: "Generic code is copied for each type that it is used with, so it may not use itself with an ever larger type. An alias, a mixin or a supertrait that contains itself has the same fault. A recursive enum or a `dyn` can hold any depth.",
    wrong: "pub type Nested = [Nested]",
    right: "pub record Nested(children: [Nested])",
  },
  "import-not-found": {
    text: 'An import names a file relative to this one (`./geo`), a module of the library (`std/io`), or a package in node_modules whose package.json gives its entry under "sorrel".',
    wrong: 'pub import { args } from "io"',
    right: 'pub import { args } from "std/io"',
  },
  "cyclic-const": {
    text: "A constant is evaluated at its first use, so it cannot name itself, whether directly or through other constants and functions.",
    wrong: "pub const WIDTH: i32 = AREA / 2\npub const AREA: i32 = WIDTH * 2",
    right: "pub const WIDTH = 3\npub const AREA = WIDTH * 2",
  },
  "not-exportable": {
    text: "What is shared with the host must have a form in JavaScript: it cannot be generic, hold a `Ref` or a `dyn`, or use a name that the bindings need. An `export opaque` type can hold anything, since JavaScript gets only a handle.",
    wrong: "export fn count<T>(xs: [T]) -> i32 { xs.len() }",
    right: "export fn count(xs: [str]) -> i32 { xs.len() }",
  },
  encoding: {
    text: "A source file must be UTF-8, or UTF-16 with a byte-order mark. Other encodings cannot be told apart, so Sorrel does not guess. Save the file as UTF-8.",
  },
  limit: {
    text: "The program passes one of the compiler's limits on size, nesting or specialisation, which are far above what written code needs. Split the expression, the function or the file; generated data is best kept in a string or an array of numbers.",
  },
  macro: {
    text: "A macro failed, ran for too long, gave code that does not parse, or is used or declared wrongly. It must be in another file than its use, since it is compiled first. `sorrel build --emit expanded` shows what macros give.",
    wrong: "pub macro fn one(input: str) -> str { input }",
    right: 'import { Tokens } from "std/syntax"\npub macro fn one(input: Tokens) -> Tokens { input }',
  },
  "unreachable-pattern": {
    text: "Earlier arms take every value that this one could match. A lower-case name in a pattern is a new variable, and matches anything.",
    wrong: "pub fn is_zero(n: i32) -> bool { match n { _ => false, 0 => true } }",
    right: "pub fn is_zero(n: i32) -> bool { match n { 0 => true, _ => false } }",
  },
  unused: {
    text: "Nothing uses this variable, private function, constant or import, or this change to a copy of a field or an element. A name that starts with `_` says that this is meant.",
    wrong: 'fn main() { for i in 0..3 { println("hi") } }',
    right: 'fn main() { for _ in 0..3 { println("hi") } }',
  },
  "unused-result": {
    text: "A value is dropped that should not be: a `Result`, whose error would pass unnoticed, or the outcome of code that does nothing else, such as `xs.sorted()`. Use it, or say that it does not matter with `let _ =`.",
    wrong: 'import { write_file } from "std/io"\nfn main() { write_file("a.txt", "a") }',
    right: 'import { write_file } from "std/io"\nfn main() { write_file("a.txt", "a").unwrap() }',
  },
  hole: {
    text: "`???` has any type, which lets the rest of a program be checked and run before this part is written. It panics when it is reached.",
    wrong: "pub fn answer() -> i32 { ??? }",
    right: "pub fn answer() -> i32 { 42 }",
  },
  "ref-cycle": {
    text: "Memory is freed by counting references, so cells that point at each other are never freed. This type makes that possible. Use `Weak` for the pointers that lead back, or hold the values directly.",
    wrong: "pub record Node(parent: Option<Ref<Node>>)",
    right: "pub record Node(parent: Option<Weak<Node>>)",
  },
  deprecated: {
    text: "The item's author has marked it `#[deprecated]`, usually with what to use instead. It still works.",
    wrong: '#[deprecated("use area")]\npub fn size() {}\npub fn area() {}\nfn main() { size() }',
    right: '#[deprecated("use area")]\npub fn size() {}\npub fn area() {}\nfn main() { area() }',
  },
};
