function escapeTime(cx: f64, cy: f64, limit: i32): i32 {
  let x = 0.0;
  let y = 0.0;
  for (let step = 0; step < limit; step++) {
    if (x * x + y * y > 4.0) return step;
    const nextX = x * x - y * y + cx;
    y = 2.0 * x * y + cy;
    x = nextX;
  }
  return limit;
}

export function run(side: i32, limit: i32): f64 {
  const scale = 2.0 / side;
  let total = 0;
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) total += escapeTime(scale * column - 1.5, scale * row - 1.0, limit);
  }
  return total;
}
