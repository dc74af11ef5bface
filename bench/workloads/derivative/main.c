// Parts are shared, so they are counted. The constructors take over their arguments, and `derive` borrows its own.
#include <stdbool.h>
#include <stdlib.h>

typedef enum { CONST, X, SUM, PRODUCT, POWER, LN } Kind;

typedef struct Expr {
  unsigned count : 29;
  Kind kind : 3;
  union {
    int value;
    struct Expr *left;
  };
  struct Expr *right;
} Expr;

static Expr *node(Kind kind, Expr *left, Expr *right) {
  Expr *e = malloc(sizeof *e);
  *e = (Expr){1, kind, {.left = left}, right};
  return e;
}

static Expr *share(Expr *e) {
  e->count++;
  return e;
}

// The usual constants are made once.
static Expr small[] = {{1, CONST, {-1}}, {1, CONST, {0}}, {1, CONST, {1}}};

static Expr *constant(int value) {
  if (value >= -1 && value <= 1) return share(&small[value + 1]);
  Expr *e = node(CONST, NULL, NULL);
  e->value = value;
  return e;
}

static void release(Expr *e) {
  if (--e->count > 0) return;
  if (e->kind >= SUM) release(e->left);
  if (e->right) release(e->right);
  free(e);
}

static bool is(const Expr *e, int value) { return e->kind == CONST && e->value == value; }

static Expr *keep(Expr *kept, Expr *dropped) {
  release(dropped);
  return kept;
}

static Expr *add(Expr *a, Expr *b) {
  if (a->kind == CONST && b->kind == CONST) return keep(keep(constant(a->value + b->value), a), b);
  if (is(a, 0)) return keep(b, a);
  if (is(b, 0)) return keep(a, b);
  return node(SUM, a, b);
}

static Expr *multiply(Expr *a, Expr *b) {
  if (a->kind == CONST && b->kind == CONST) return keep(keep(constant(a->value * b->value), a), b);
  if (is(a, 0) || is(b, 1)) return keep(a, b);
  if (is(b, 0) || is(a, 1)) return keep(b, a);
  return node(PRODUCT, a, b);
}

static Expr *power(Expr *base, Expr *exponent) {
  if (is(exponent, 0)) return keep(keep(constant(1), base), exponent);
  if (is(exponent, 1)) return keep(base, exponent);
  return node(POWER, base, exponent);
}

static Expr *derive(Expr *e) {
  Expr *f = e->left, *g = e->right;
  switch (e->kind) {
    case CONST:
      return constant(0);
    case X:
      return constant(1);
    case SUM:
      return add(derive(f), derive(g));
    case PRODUCT:
      return add(multiply(share(f), derive(g)), multiply(share(g), derive(f)));
    case POWER: {
      Expr *from_base = multiply(multiply(share(g), derive(f)), power(share(f), constant(-1)));
      return multiply(share(e), add(from_base, multiply(node(LN, share(f), NULL), derive(g))));
    }
    case LN:
      return multiply(derive(f), power(share(f), constant(-1)));
  }
}

static int leaves(const Expr *e) {
  if (e->kind < SUM) return 1;
  return e->kind == LN ? leaves(e->left) : leaves(e->left) + leaves(e->right);
}

double run(int order, int rounds) {
  int total = 0;
  for (int round = 0; round < rounds; round++) {
    Expr *x = node(X, NULL, NULL), *e = node(POWER, x, share(x));
    for (int i = 0; i < order; i++) e = keep(derive(e), e);
    total += leaves(e);
    release(e);
  }
  return total;
}
