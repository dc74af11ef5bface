const CONST = 0;
const X = 1;
const SUM = 2;
const PRODUCT = 3;
const POWER = 4;
const LN = 5;

class Expr {
  constructor(
    readonly kind: i32,
    readonly value: i32,
    readonly left: Expr | null,
    readonly right: Expr | null,
  ) {}
}

function constant(value: i32): Expr {
  return new Expr(CONST, value, null, null);
}

const MINUS_ONE = constant(-1);
const ZERO = constant(0);
const ONE = constant(1);

function equals(e: Expr, value: i32): bool {
  return e.kind === CONST && e.value === value;
}

function add(a: Expr, b: Expr): Expr {
  if (a.kind === CONST && b.kind === CONST) return constant(a.value + b.value);
  if (equals(a, 0)) return b;
  if (equals(b, 0)) return a;
  return new Expr(SUM, 0, a, b);
}

function multiply(a: Expr, b: Expr): Expr {
  if (a.kind === CONST && b.kind === CONST) return constant(a.value * b.value);
  if (equals(a, 0) || equals(b, 1)) return a;
  if (equals(b, 0) || equals(a, 1)) return b;
  return new Expr(PRODUCT, 0, a, b);
}

function power(base: Expr, exponent: Expr): Expr {
  if (equals(exponent, 0)) return ONE;
  if (equals(exponent, 1)) return base;
  return new Expr(POWER, 0, base, exponent);
}

function derive(e: Expr): Expr {
  if (e.kind === CONST) return ZERO;
  if (e.kind === X) return ONE;
  const f = e.left!;
  if (e.kind === LN) return multiply(derive(f), power(f, MINUS_ONE));
  const g = e.right!;
  if (e.kind === SUM) return add(derive(f), derive(g));
  if (e.kind === PRODUCT) return add(multiply(f, derive(g)), multiply(g, derive(f)));
  const fromBase = multiply(multiply(g, derive(f)), power(f, MINUS_ONE));
  return multiply(e, add(fromBase, multiply(new Expr(LN, 0, f, null), derive(g))));
}

function leaves(e: Expr): i32 {
  if (e.kind < SUM) return 1;
  return e.kind === LN ? leaves(e.left!) : leaves(e.left!) + leaves(e.right!);
}

export function run(order: i32, rounds: i32): f64 {
  let total = 0;
  for (let round = 0; round < rounds; round++) {
    const x = new Expr(X, 0, null, null);
    let e = new Expr(POWER, 0, x, x);
    for (let i = 0; i < order; i++) e = derive(e);
    total += leaves(e);
  }
  return total;
}
