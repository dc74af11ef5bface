export function run(count: i32, rounds: i32): f64 {
  let random = 1;
  let total = 0;
  for (let round = 0; round < rounds; round++) {
    const counts = new Map<i32, i32>();
    for (let i = 0; i < count; i++) {
      random = random * 1664525 + 1013904223;
      const key = (random >>> 15) * 7;
      counts.set(key, (counts.has(key) ? counts.get(key) : 0) + 1);
    }
    for (let i = 0; i < count; i++) {
      random = random * 1664525 + 1013904223;
      const key = (random >>> 14) * 7;
      total += counts.has(key) ? counts.get(key) : 0;
    }
    total += counts.size;
  }
  return total;
}
