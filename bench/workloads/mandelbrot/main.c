static int escape_time(double cx, double cy, int limit) {
  double x = 0, y = 0;
  for (int step = 0; step < limit; step++) {
    if (x * x + y * y > 4.0) return step;
    double next_x = x * x - y * y + cx;
    y = 2.0 * x * y + cy;
    x = next_x;
  }
  return limit;
}

double run(int side, int limit) {
  double scale = 2.0 / side;
  int total = 0;
  for (int row = 0; row < side; row++) {
    for (int column = 0; column < side; column++) total += escape_time(column * scale - 1.5, row * scale - 1.0, limit);
  }
  return total;
}
