// Open addressing with linear probing, at most half full. A name is built on the stack, and copied only if it is new.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  char *key;
  uint32_t length, hash;
  int value;
} Slot;

typedef struct {
  Slot *slots;
  uint32_t mask, size;
} Map;

// FNV-1a
static uint32_t hash_of(const char *key, uint32_t length) {
  uint32_t hash = 2166136261;
  for (uint32_t i = 0; i < length; i++) hash = (hash ^ (uint8_t)key[i]) * 16777619;
  return hash ^ hash >> 15;
}

static Slot *find(const Map *map, const char *key, uint32_t length, uint32_t hash) {
  for (uint32_t position = hash;; position++) {
    Slot *slot = &map->slots[position & map->mask];
    if (!slot->key || (slot->hash == hash && slot->length == length && !memcmp(slot->key, key, length))) return slot;
  }
}

static void grow(Map *map) {
  Map old = *map;
  map->mask = old.mask * 2 + 1;
  map->slots = calloc(map->mask + 1, sizeof(Slot));
  for (Slot *slot = old.slots; slot <= old.slots + old.mask; slot++) {
    if (slot->key) *find(map, slot->key, slot->length, slot->hash) = *slot;
  }
  free(old.slots);
}

static void increment(Map *map, const char *key, uint32_t length) {
  uint32_t hash = hash_of(key, length);
  Slot *slot = find(map, key, length, hash);
  if (slot->key) {
    slot->value++;
    return;
  }
  *slot = (Slot){memcpy(malloc(length), key, length), length, hash, 1};
  if (++map->size * 2 > map->mask) grow(map);
}

// Writes backwards from `end`, and gives the start. `snprintf` would be far slower.
static char *write_name(char *end, uint32_t number) {
  do *--end = '0' + number % 10;
  while (number /= 10);
  return memcpy(end - 9, "customer-", 9);
}

double run(int count) {
  uint32_t random = 1;
  Map counts = {calloc(8, sizeof(Slot)), 7, 0};
  char buffer[24], *end = buffer + sizeof buffer;
  for (int i = 0; i < count; i++) {
    random = random * 1664525 + 1013904223;
    char *name = write_name(end, random >> 17);
    increment(&counts, name, end - name);
  }
  uint32_t total = 0;
  for (Slot *slot = counts.slots; slot <= counts.slots + counts.mask; slot++) {
    total += slot->length * slot->value * slot->value;
    free(slot->key);
  }
  free(counts.slots);
  return (int32_t)total;
}
