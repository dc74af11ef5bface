/** Shapes that make a careless pass recurse deeply or take quadratic time. Each gives IR text whose `main` returns `n`. */
const lines = (n, line) => Array.from({ length: n }, (_, index) => line(index)).join("\n");

const PRELUDE = `type Option = None | Some(i32)
  type List recursive = Nil | Cons([u8], List)
  main main
  import tick = env.tick() -> i32
  fn below(a: i32, b: i32) -> Option {
    fits: bool = lt a, b
    branch fits, yes, no
  yes:
    some: Option = make 1(a)
    return some
  no:
    none: Option = make 0()
    return none
  }
`;

/** `zero` is opaque to the optimiser. */
const main = (n, body) => `${PRELUDE}
  fn main() -> i32 {
    zero: i32 = call_import tick()
    one: i32 = const 1
    n: i32 = const ${n}
    text: [u8] = const_array "text"
    ${body}
  }`;

export const LARGE_PROGRAMS = {
  "an array literal": (n) =>
    main(
      n,
      `${lines(n, (i) => `s${i}: [u8] = const_array "${i}"`)}
      all: [[u8]] = array_new ${lines(n, (i) => `s${i}`).replaceAll("\n", ", ")}
      more: [[u8]] = array_reserve all, zero
      write stdout text
      last: [u8] = array_get more, zero
      write stdout last
      return n`,
    ),

  "a list literal": (n) =>
    main(
      n,
      `l0: List = make 0()
      ${lines(n, (i) => `l${i + 1}: List = make 1(text, l${i})`)}
      all: [List] = array_new l${n}
      first: List = array_get all, zero
      head: [u8] = field 1.0 first
      write stdout head
      return n`,
    ),

  "checked statements whose variables all stay live": (n) =>
    main(
      n,
      `${lines(
        n,
        (i) => `s${i}: [u8] = array_reserve text, zero
        k${i}: i32 = const ${i + 1}
        o${i}: Option = call below(zero, k${i})
        t${i}: i32 = tag o${i}
        switch t${i}, [1: ok${i}], bad${i}
      bad${i}:
        panic text, zero
      ok${i}:`,
      )}
      ${lines(n, (i) => `write stdout s${i}`)}
      return n`,
    ),

  "a match": (n) =>
    `type Wide = ${lines(n, (i) => `V${i}([u8], [u8])`).replaceAll("\n", " | ")}\n` +
    main(
      n,
      `made: Wide = make ${n - 1}(text, text)
      all: [Wide] = array_new made
      rest: [Wide], wide: Wide = array_pop all
      t: i32 = tag wide
      switch t, [${lines(n - 1, (i) => `${i}: arm${i}`).replaceAll("\n", ", ")}], arm${n - 1}
      ${lines(n, (i) => `arm${i}:\n f${i}: [u8] = field ${i}.${i % 2} wide\n k${i}: i32 = const ${i + 1}\n jump done(f${i}, k${i})`)}
    done(part: [u8], result: i32):
      write stdout part
      return result`,
    ),

  "an else-if chain with && and nested joins": (n) =>
    main(
      n,
      `no: bool = const 0
      ${lines(
        n,
        (i) => `k${i}: i32 = const ${i}
        a${i}: bool = gt zero, k${i}
        branch a${i}, right${i}, short${i}
      right${i}:
        b${i}: bool = eq zero, k${i}
        jump both${i}(b${i})
      short${i}:
        jump both${i}(no)
      both${i}(c${i}: bool):
        branch c${i}, then${i}, else${i}
      then${i}:
        write stdout text
        jump join${i}(k${i})
      join${i}(r${i}: i32):
        ${i === 0 ? "return r0" : `jump join${i - 1}(r${i})`}
      else${i}:`,
      )}
      jump join${n - 1}(n)`,
    ),

  "one loop after another": (n) =>
    main(
      n,
      `sum0: i32 = add zero, zero
      ${lines(
        n,
        (i) => `jump head${i}(zero, sum${i})
      head${i}(i${i}: i32, sum${i + 1}: i32):
        o${i}: Option = call below(i${i}, one)
        t${i}: i32 = tag o${i}
        switch t${i}, [1: body${i}], done${i}
      body${i}:
        write stdout text
        next${i}: i32 = add i${i}, one
        more${i}: i32 = add sum${i + 1}, one
        jump head${i}(next${i}, more${i})
      done${i}:`,
      )}
      return sum${n}`,
    ),

  "a chain of calls": (n) =>
    `${main(n, "tail_call f0(zero, one, text)")}
    ${lines(
      n,
      (i) => `fn f${i}(x: i32, step: i32, text: [u8]) -> i32 {
      ${i + 1 < n ? `y: i32 = call f${i + 1}(x, step, text)` : "write stdout text\n y: i32 = add x, x"}
      z: i32 = add y, step
      return z
    }`,
    )}`,
};
