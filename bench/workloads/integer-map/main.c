// Open addressing with linear probing, at most half full. Unlike the other languages' maps, it keeps no order.
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct {
  int key, value;
  bool is_full;
} Slot;

typedef struct {
  Slot *slots;
  uint32_t mask, size;
} Map;

static Slot *find(const Map *map, int key) {
  uint64_t mixed = (uint32_t)key * 0x9e3779b97f4a7c15;
  for (uint32_t position = (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93 >> 32;; position++) {
    Slot *slot = &map->slots[position & map->mask];
    if (!slot->is_full || slot->key == key) return slot;
  }
}

static void grow(Map *map) {
  Map old = *map;
  map->mask = old.mask * 2 + 1;
  map->slots = calloc(map->mask + 1, sizeof(Slot));
  for (uint32_t i = 0; i <= old.mask; i++) {
    if (old.slots[i].is_full) *find(map, old.slots[i].key) = old.slots[i];
  }
  free(old.slots);
}

static void increment(Map *map, int key) {
  Slot *slot = find(map, key);
  if (slot->is_full) {
    slot->value++;
    return;
  }
  *slot = (Slot){key, 1, true};
  if (++map->size * 2 > map->mask) grow(map);
}

double run(int count, int rounds) {
  uint32_t random = 1;
  int total = 0;
  for (int round = 0; round < rounds; round++) {
    Map counts = {calloc(8, sizeof(Slot)), 7, 0};
    for (int i = 0; i < count; i++) {
      random = random * 1664525 + 1013904223;
      increment(&counts, (random >> 15) * 7);
    }
    for (int i = 0; i < count; i++) {
      random = random * 1664525 + 1013904223;
      total += find(&counts, (random >> 14) * 7)->value;
    }
    total += counts.size;
    free(counts.slots);
  }
  return total;
}
