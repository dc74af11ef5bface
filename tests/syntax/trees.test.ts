import { describe, expect, test } from "@jest/globals";
import { inFunction, parseText, show } from "./support.ts";

const STATEMENTS = {
  literals: [
    ["1_000; 0xff; 0b101u8; 0o17; 007", "1000; 255; 5u8; 15; 7"],
    ["1.5; 1e9; 1_0.5e-3f32; 1f64", "1.5; 1e9; 10.5e-3f32; 1f64"],
    ["0xffff_ffff_ffff_ffffu64", "18446744073709551615u64"],
    ["'é'; '\\''; b'a'; '\\u{1F600}'", "(char 233); (char 39); 97u8; (char 128512)"],
    ['"\\n\\0\\\\\\"\\u00e9\\ud83d\\ude00"', '(string "\\n\\u0000\\\\\\"é😀")'],
    ['"""\n    a\n\n      "b"\\n\n    """', '(string "a\\n\\n  \\"b\\"\\\\n")'],
    ['""" a "b""""', '(string " a \\"b\\"")'],
    ['f"{{{a}}} {b:>08.2} {c:x}{d:?}"', '(format ["{" a "} " (b ">" zeroPad 8 2) " " (c "x") (d "?")])'],
    ['f"{g("}", f"{x}")} // {y}"', '(format [(call g [(string "}") (format [x])]) " // " y])'],
    ["cafe\u0301; नमस्ते", "café; नमस्ते"],
  ],
  "numbers before dots, and signs": [
    ["1.0.sin(); 2.abs(); 1e22.sin()", "(call (member 1.0 sin)); (call (member 2 abs)); (call (member 1e22 sin))"],
    ["t.0.1; 0..n; 1..=2", "(member (member t 0) 1); (0 .. n); (1 ..= 2)"],
    ["-7.abs()", '(unary "-" (call (member 7 abs)))'],
    ["-1 as u16", "(cast -1 u16)"],
    ["- 1; --1; -0x10; a -1", '(unary "-" 1); (unary "-" -1); -16; (a - 1)'],
  ],
  operators: [
    [
      "a || b && c == d .. e :: f | g ^ h & i << j + k * l",
      "(a || (b && (c == (d .. (e :: (f | (g ^ (h & (i << (j + (k * l)))))))))))",
    ],
    ["a - b - c; a :: b :: c", "((a - b) - c); (a :: (b :: c))"],
    ["a +: b +: c :+ d", "((a +: (b +: c)) :+ d)"],
    ["a *~ b + c |> d", "(((a *~ b) + c) |> d)"],
    ["a +: b + c", "(a +: (b + c))"],
    ["a+-b; a +- b; a<-1", '(a + (unary "-" b)); (a +- b); (a < -1)'],
    [
      "x=-1; x+=-1; p :+= q; a ||= b; a >>= 1",
      "(assign x -1); (assign x + -1); (assign p :+ q); (assign a || b); (assign a >> 1)",
    ],
    ["-a? as i32 * !b", '((cast (unary "-" (try a)) i32) * (unary "!" b))'],
    ["x as i32 < y; x as u8 | y", "((cast x i32) < y); ((cast x u8) | y)"],
    ["(a < b) == c", "((group (a < b)) == c)"],
  ],
  "type arguments": [
    ["a < b; a<b", "(a < b); (a < b)"],
    ["f<T, _>(x)", "(call (name f [T hole]) [x])"],
    ["g(a<b, c>d)", "(call g [(a < b) (c > d)])"],
    ["Account<i32>.generator()", "(call (member (name Account [i32]) generator))"],
    ["x.parse<Option<Option<i32>>>()", "(call (member x parse [(named [Option] [(named [Option] [i32])])]))"],
    ["let p = parse<i32>", "(let (binding p) (name parse [i32]))"],
    ["a<b>>c", "(a < (b >> c))"],
  ],
  "line breaks": [
    ["a +\n  b\n  - c\n-d", '((a + b) - c); (unary "-" d)'],
    ["a\n  // why\n  .b()\n  .c", "(member (call (member a b)) c)"],
    ["a\n(b)\n[c]", "a; (group b); (array [c])"],
    ["g(\n  1\n  2,\n  ...xs\n)", "(call g [1 2 (spread xs)])"],
    ["if a { 1 }\nelse if b { 2 }\nelse { 3 }", "(if a (block [1]) (if b (block [2]) (block [3])))"],
    [
      "match x {\n  1 => a\n  -1 => b\n  (c) => c\n  [] => d\n}",
      "(match x [((literal 1) a) ((literal -1) b) ((binding c) c) (array d)])",
    ],
    ["return\n1", "return; 1"],
  ],
  brackets: [
    ["(); (a); (a,); (a\n); (x = 1)", "tuple; (group a); (tuple [a]); (group a); (tuple [(x 1)])"],
    ["[]; [:]; [a, ...b]; [a: 1]", "array; map; (array [a (spread b)]); (map [(a 1)])"],
    ["g(mut a, n = 1, a == b, x =~ y)", "(call g [(mut a) (n 1) (a == b) (x =~ y)])"],
  ],
  lambdas: [
    ["_ => x", "(lambda [wildcard] x)"],
    [
      "((a, b), mut c: i32 | str) => a",
      "(lambda [(tuple [(binding a) (binding b)]) ((binding c mut) (union [i32 str]))] a)",
    ],
    ["g(n => n += 1)", "(call g [(lambda [(binding n)] (assign n + 1))])"],
    ["() => x => y", "(lambda (lambda [(binding x)] y))"],
  ],
  sections: [
    ["g(_ + _)", "(call g [(section 2 (_0 + _1))])"],
    ["g(!h(_))", '(call g [(section 1 (unary "!" (call h [_0])))])'],
    ["let a = add(1, _)", "(let (binding a) (section 1 (call add [1 _0])))"],
    ["g(h(_ * 2), _.name)", "(call g [(call h [(section 1 (_0 * 2))]) (section 1 (member _0 name))])"],
    ["g(x => h(x, _))", "(call g [(lambda [(binding x)] (section 1 (call h [x _0])))])"],
    ["g({ h(_) })", "(call g [(block [(section 1 (call h [_0]))])])"],
    ["g(_, 1).h(_ + 1)", "(call (member (section 1 (call g [_0 1])) h) [(section 1 (_0 + 1))])"],
  ],
  "contextual keywords": [
    [
      "record + type + test + mod + lazy + inline + opaque + derives + from",
      "((((((((record + type) + test) + mod) + lazy) + inline) + opaque) + derives) + from)",
    ],
    ["a.match.if(dyn, macro, extern, infix)", "(call (member (member a match) if) [dyn macro extern infix])"],
    ["if c == quote { 1 }", "(if (c == quote) (block [1]))"],
    ["lazy let lazy = 1", "(let lazy (binding lazy) 1)"],
  ],
  "control flow": [
    ["outer: for x in xs { a || break outer }", "(for outer (binding x) xs (block [(a || (break outer))]))"],
    ["while let Some(x) = y { continue }", "(while (constructor [Some] [(binding x)]) y (block [continue]))"],
    ["let [a] = b else { return 1 }", "(let (array [(binding a)]) b (block [(return 1)]))"],
    ["let x: i32 | str", "(let (binding x) (union [i32 str]))"],
    [
      "do { x <- xs if x < y; let z = x; yield z }",
      "(do [(bind (binding x) xs (x < y)) (let (binding z) x)] z yields)",
    ],
    ["#tailrec fn g() {}", '(fn [tailrec] "private" "plain" g block)'],
  ],
  patterns: [
    [
      "match x { n if ok => n, n if (a) => m = 1 }",
      "(match x [((binding n) ok n) ((binding n) (group a) (assign m 1))])",
    ],
    ["match x { n: i32 | _: str => 1 }", "(match x [((or [(typed (binding n) i32) (typed wildcard str)]) 1)])"],
    [
      "match x { all @ h :: _ | Nil => 1 }",
      "(match x [((or [(binding all (cons (binding h) wildcard)) (path [Nil])]) 1)])",
    ],
    [
      "match x { -1..=i32.MAX | true | b'a' => 1 }",
      "(match x [((or [(range (literal -1) (path [i32 MAX]) inclusive) (literal (bool value)) (literal 97u8)]) 1)])",
    ],
    [
      "match x { P(y = mut b, ...) | half(k) | (a,) => 1 }",
      "(match x [((or [(constructor [P] [(y (binding b mut))] open) (constructor [half] [(binding k)]) (tuple [(binding a)])]) 1)])",
    ],
    ["match x { [a, ...m, z] => 1 }", "(match x [((array [(binding a)] m [(binding z)]) 1)])"],
  ],
  types: [
    ["let x: (mut A, B) -> (C) -> D | E", "(let (binding x) (function [(mut A) B] (function [C] (union [D E]))))"],
    ["let x: [[str: (x: i32)]]", "(let (binding x) (array (map str (tuple [(x i32)]))))"],
    ["let x: (dyn m.T<A>,)", "(let (binding x) (tuple [(dyn (named [m T] [A]))]))"],
  ],
};

const ITEMS = [
  [
    'import { a, b as c } from "m"; pub import * as m from "m"; import * from "m"',
    '(import "private" (names [a (b c)]) "m"); (import "pub" (namespace m) "m"); (import "private" all "m")',
  ],
  [
    "extern type C; export extern fn log(_: str)",
    '(extern-type "private" C); (fn "export" "extern" log [(_ "value" str)])',
  ],
  [
    "pub macro fn m<F<_, _>: A + B>(mut self, lazy a: A = 1, lazy: B, ...r: C) -> D",
    '(fn "pub" "macro" m [(F 2 [A B])] [(self "mut") (a "lazy" A 1) (lazy "value" B) (r "rest" C)] D)',
  ],
  [
    "pub opaque record R<T>(inline a: A, inline: B = 1, C) derives X, m.Y",
    '(record "pub" opaque R [(T 0)] [X m.Y] [(a inline A) (inline B 1) C])',
  ],
  ["enum E derives X { A, B(i32) }", '(enum "private" E [X] [A (B [i32])])'],
  ["opaque type T = i64 derives Ord", '(alias "private" opaque T [Ord] i64)'],
  [
    "trait T<P> for Self<_>: A { const N = 1; fn g() }",
    '(trait "private" T [(P 0)] 1 [A] [(const "private" N 1) (fn "private" "plain" g)])',
  ],
  [
    "impl<T> m.A<T> for [T] { #inline pub infix +<U>(self) {} }",
    '(impl "private" [(T 0)] (named [m A] [T]) (array T) [(fn [inline] "pub" "infix" + [(U 0)] [(self "value")] block)])',
  ],
  ["mod m { record A record B }", '(mod "private" m [(record "private" A) (record "private" B)])'],
  ['#a #[b(1, "c")]\ntest "t" {}', '(test [a (b [1 (string "c")])] "private" "t" block)'],
  [
    "/// One.\n///  Two.\n#a\n/// Three.\nconst A = 1 /// Not a doc.\n//// Nor this.\nrecord B(\n  /// Field.\n  x: A\n)",
    '(const "One.\\n Two.\\nThree." [a] "private" A 1); (record "private" B [("Field." x A)])',
  ],
];

function moduleOf(text) {
  const { module, diagnostics } = parseText(text);
  expect(diagnostics).toEqual([]);
  return module;
}

describe.each(Object.entries(STATEMENTS))("%s", (_, cases) => {
  test.each(cases)("%j", (source, tree) => {
    expect(moduleOf(inFunction(source)).items[0].body.statements.map(show).join("; ")).toBe(tree);
  });
});

test.each(ITEMS)("item %j", (source, tree) => {
  expect(moduleOf(source).items.map(show).join("; ")).toBe(tree);
});

test("spans hold no spaces or comments at their ends", () => {
  const text = "#a pub fn g() -> T // c\nconst A = -x.y /* c */ + (1) // c";
  const [declaration, constant] = moduleOf(text).items;
  expect([declaration, constant, constant.value.left].map(({ start, end }) => text.slice(start, end))).toEqual([
    "#a pub fn g() -> T",
    "const A = -x.y /* c */ + (1)",
    "-x.y",
  ]);
});

test("a macro keeps its input as text, and a quote finds its splices", () => {
  const text = inFunction('@m.n[a "]" (b)]; quote { $x + [$(y.z), "$no", f"{$w}"] }');
  const [call, quote] = moduleOf(text).items[0].body.statements;
  const textOf = ({ start, end }) => text.slice(start, end);
  expect([show(call.path), textOf(call.input)]).toEqual(["[m n]", 'a "]" (b)']);
  expect(quote.splices.map(textOf)).toEqual(["$x", "$(y.z)", "$w"]);
  expect(quote.splices.map(({ value }) => show(value))).toEqual(["x", "(member y z)", "w"]);
});

test("every comment is listed once, and nothing in a string is", () => {
  const text = '#!run\n/// a\nconst A = (/* b /* c */ */ f"// {1}/* */", "//") // d';
  const comments = moduleOf(text).comments.map(({ start, end }) => text.slice(start, end));
  expect(comments).toEqual(["#!run", "/// a", "/* b /* c */ */", "// d"]);
});
