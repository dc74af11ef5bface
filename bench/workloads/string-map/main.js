export function run(count) {
  let random = 1;
  const counts = new Map();
  for (let i = 0; i < count; i++) {
    random = (Math.imul(random, 1664525) + 1013904223) | 0;
    const name = `customer-${random >>> 17}`;
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  let total = 0;
  for (const [name, times] of counts) total += name.length * times * times;
  return total | 0;
}
