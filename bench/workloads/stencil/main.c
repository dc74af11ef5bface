#include <stdint.h>
#include <stdlib.h>

static void blur(const uint8_t *restrict image, uint8_t *restrict result, int side) {
  for (int y = 1; y < side - 1; y++) {
    for (int x = 1; x < side - 1; x++) {
      int at = y * side + x;
      int around = image[at - side] + image[at - 1] + image[at + 1] + image[at + side];
      result[at] = (4 * image[at] + around + 4) >> 3;
    }
  }
}

double run(int side, int rounds) {
  uint8_t *image = malloc(side * side), *spare = calloc(side * side, 1);
  for (int i = 0; i < side * side; i++) image[i] = (i * 31) ^ (i >> 7);
  for (int round = 0; round < rounds; round++) {
    blur(image, spare, side);
    uint8_t *blurred = spare;
    spare = image;
    image = blurred;
  }
  int sum = 0;
  for (int i = 0; i < side * side; i++) sum += image[i];
  free(image);
  free(spare);
  return sum;
}
