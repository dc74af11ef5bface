export function run(count: i32): f64 {
  let random = 1;
  const counts = new Map<string, i32>();
  for (let i = 0; i < count; i++) {
    random = random * 1664525 + 1013904223;
    const name = `customer-${random >>> 17}`;
    counts.set(name, (counts.has(name) ? counts.get(name) : 0) + 1);
  }
  const names = counts.keys();
  const times = counts.values();
  let total = 0;
  for (let i = 0; i < names.length; i++) total += names[i].length * times[i] * times[i];
  return total;
}
