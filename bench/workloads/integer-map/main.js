export function run(count, rounds) {
  let random = 1;
  let total = 0;
  for (let round = 0; round < rounds; round++) {
    const counts = new Map();
    for (let i = 0; i < count; i++) {
      random = (Math.imul(random, 1664525) + 1013904223) | 0;
      const key = (random >>> 15) * 7;
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    for (let i = 0; i < count; i++) {
      random = (Math.imul(random, 1664525) + 1013904223) | 0;
      const key = (random >>> 14) * 7;
      total += counts.get(key) ?? 0;
    }
    total += counts.size;
  }
  return total;
}
