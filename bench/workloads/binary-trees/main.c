#include <stdlib.h>

typedef struct Tree {
  struct Tree *left, *right;
} Tree;

static Tree *grow(int depth) {
  Tree *tree = malloc(sizeof *tree);
  tree->left = depth == 0 ? NULL : grow(depth - 1);
  tree->right = depth == 0 ? NULL : grow(depth - 1);
  return tree;
}

static int count(const Tree *tree) { return tree ? 1 + count(tree->left) + count(tree->right) : 0; }

static void release(Tree *tree) {
  if (tree->left) release(tree->left);
  if (tree->right) release(tree->right);
  free(tree);
}

static int count_and_release(Tree *tree) {
  int nodes = count(tree);
  release(tree);
  return nodes;
}

double run(int deepest) {
  int total = count_and_release(grow(deepest + 1));
  Tree *lasting = grow(deepest);
  for (int depth = 4; depth <= deepest; depth += 2) {
    for (int i = 0; i < 1 << (deepest - depth + 4); i++) total += count_and_release(grow(depth));
  }
  return total + count_and_release(lasting);
}
