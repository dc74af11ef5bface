#include <stdlib.h>

static double *multiply(const double *a, const double *b, int n) {
  double *product = calloc(n * n, sizeof *product);
  for (int i = 0; i < n; i++) {
    for (int k = 0; k < n; k++) {
      double factor = a[i * n + k];
      for (int j = 0; j < n; j++) product[i * n + j] += factor * b[k * n + j];
    }
  }
  return product;
}

double run(int n, int rounds) {
  double *a = malloc(n * n * sizeof *a), *b = malloc(n * n * sizeof *b);
  for (int i = 0; i < n * n; i++) {
    a[i] = i % 7;
    b[i] = (double)(i % 5) / (2 * n);
  }
  for (int round = 0; round < rounds; round++) {
    double *product = multiply(a, b, n);
    free(a);
    a = product;
  }
  double sum = 0;
  for (int i = 0; i < n * n; i++) sum += a[i];
  free(a);
  free(b);
  return sum;
}
