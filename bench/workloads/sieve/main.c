#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static int count_primes(int limit) {
  bool *is_prime = malloc(limit);
  memset(is_prime, true, limit);
  for (int p = 2; p * p < limit; p++) {
    if (!is_prime[p]) continue;
    for (int multiple = p * p; multiple < limit; multiple += p) is_prime[multiple] = false;
  }
  int count = 0;
  for (int i = 2; i < limit; i++) count += is_prime[i];
  free(is_prime);
  return count;
}

double run(int limit, int rounds) {
  int total = 0;
  for (int round = 0; round < rounds; round++) total += count_primes(limit + round);
  return total;
}
