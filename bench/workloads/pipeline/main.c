#include <stdint.h>
#include <stdlib.h>

double run(int count, int rounds) {
  int *readings = malloc(count * sizeof *readings);
  for (int i = 0; i < count; i++) readings[i] = (i * 7919) % 1009;
  uint32_t checksum = 0;
  for (int round = 0; round < rounds; round++) {
    int index = 0;
    for (int i = 1; i < count; i++) {
      int change = readings[i] - readings[i - 1] + round;
      if (change % 3 == 0) continue;
      for (int step = 0; step < (change & 3); step++) checksum += index++ ^ (step + change);
    }
  }
  free(readings);
  return (int32_t)checksum;
}
