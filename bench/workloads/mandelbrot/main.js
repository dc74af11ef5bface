function escapeTime(cx, cy, limit) {
  let x = 0;
  let y = 0;
  for (let step = 0; step < limit; step++) {
    if (x * x + y * y > 4) return step;
    const nextX = x * x - y * y + cx;
    y = 2 * x * y + cy;
    x = nextX;
  }
  return limit;
}

export function run(side, limit) {
  const scale = 2 / side;
  let total = 0;
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) total += escapeTime(scale * column - 1.5, scale * row - 1, limit);
  }
  return total;
}
