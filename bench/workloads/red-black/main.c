// In place and bottom-up, with parent pointers, as C++'s `std::map` does it.
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct Node {
  struct Node *child[2], *parent;
  int key, value;
  bool is_red;
} Node;

// Lifts a node above its parent.
static void lift(Node **root, Node *node) {
  Node *parent = node->parent, *above = parent->parent;
  int side = parent->child[1] == node;
  Node *inner = node->child[!side];
  parent->child[side] = inner;
  if (inner) inner->parent = parent;
  node->child[!side] = parent;
  parent->parent = node;
  node->parent = above;
  *(above ? &above->child[above->child[1] == parent] : root) = node;
}

static void insert(Node **root, int key, int value) {
  Node *parent = NULL, **link = root;
  while (*link) {
    parent = *link;
    if (key == parent->key) {
      parent->value = value;
      return;
    }
    link = &parent->child[key > parent->key];
  }
  Node *node = *link = malloc(sizeof *node);
  *node = (Node){{NULL, NULL}, parent, key, value, true};
  while ((parent = node->parent) && parent->is_red) {
    Node *above = parent->parent;
    int side = above->child[1] == parent;
    Node *uncle = above->child[!side];
    above->is_red = true;
    if (uncle && uncle->is_red) {
      parent->is_red = uncle->is_red = false;
      node = above;
      continue;
    }
    if (parent->child[!side] == node) lift(root, parent = node);
    lift(root, parent);
    parent->is_red = false;
    break;
  }
  (*root)->is_red = false;
}

static uint32_t digest(const Node *node, uint32_t start) {
  return node ? digest(node->child[1], digest(node->child[0], start) * 31 + node->key + node->value) : start;
}

static void release(Node *node) {
  if (!node) return;
  release(node->child[0]);
  release(node->child[1]);
  free(node);
}

double run(int count, int rounds) {
  uint32_t random = 1, checksum = 0;
  for (int round = 0; round < rounds; round++) {
    Node *root = NULL;
    for (int i = 0; i < count; i++) {
      random = random * 1664525 + 1013904223;
      insert(&root, random >> 12, i);
    }
    checksum = digest(root, checksum);
    release(root);
  }
  return (int32_t)checksum;
}
