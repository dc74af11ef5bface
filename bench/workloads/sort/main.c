// A merge sort whose comparator is inlined. The C library's `qsort` would be far slower.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  int id, score;
} Entry;

static int compare(Entry a, Entry b) { return a.score != b.score ? b.score - a.score : a.id - b.id; }

static void sort(Entry *items, Entry *spare, int count) {
  if (count <= 12) {
    for (int i = 1; i < count; i++) {
      Entry item = items[i];
      int gap = i;
      for (; gap > 0 && compare(item, items[gap - 1]) < 0; gap--) items[gap] = items[gap - 1];
      items[gap] = item;
    }
    return;
  }
  int half = count / 2;
  sort(items, spare, half);
  sort(items + half, spare, count - half);
  memcpy(spare, items, half * sizeof *items);
  Entry *left = spare, *left_end = spare + half, *right = items + half, *right_end = items + count;
  while (left < left_end && right < right_end) {
    int right_first = compare(*right, *left) < 0;
    *items++ = *(right_first ? right : left);
    right += right_first;
    left += !right_first;
  }
  while (left < left_end) *items++ = *left++;
}

double run(int count) {
  Entry *entries = malloc(count * sizeof *entries), *spare = malloc(count / 2 * sizeof *spare);
  uint32_t random = 1, checksum = 0;
  for (int id = 0; id < count; id++) {
    random = random * 1664525 + 1013904223;
    entries[id] = (Entry){id, random >> 14};
  }
  sort(entries, spare, count);
  for (int i = 0; i < count; i++) checksum = checksum * 31 + entries[i].id;
  free(entries);
  free(spare);
  return (int32_t)checksum;
}
