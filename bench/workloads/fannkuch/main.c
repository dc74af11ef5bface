#include <stdbool.h>

static int count_flips(int *deck) {
  int flips = 0;
  while (deck[0] != 0) {
    for (int low = 0, high = deck[0]; low < high; low++, high--) {
      int card = deck[low];
      deck[low] = deck[high];
      deck[high] = card;
    }
    flips++;
  }
  return flips;
}

// Loops this short are faster as they are written than as the `memory.copy` that clang would make of them.
#define AS_WRITTEN __attribute__((no_builtin))

AS_WRITTEN static bool advance(int *order, int *turns, int n) {
  for (int i = 1; i < n; i++) {
    int first = order[0];
    for (int j = 0; j < i; j++) order[j] = order[j + 1];
    order[i] = first;
    if (++turns[i] <= i) return true;
    turns[i] = 0;
  }
  return false;
}

AS_WRITTEN static int fannkuch(int n, int offset) {
  int order[n], turns[n], deck[n];
  for (int i = 0; i < n; i++) {
    order[i] = (i + offset) % n;
    turns[i] = 0;
  }
  int checksum = 0, most = 0, sign = 1;
  do {
    for (int i = 0; i < n; i++) deck[i] = order[i];
    int flips = count_flips(deck);
    checksum += sign * flips;
    if (flips > most) most = flips;
    sign = -sign;
  } while (advance(order, turns, n));
  return checksum * 100 + most;
}

double run(int n, int rounds) {
  int total = 0;
  for (int round = 0; round < rounds; round++) total += fannkuch(n, round);
  return total;
}
