function countPrimes(limit: i32): i32 {
  const isPrime = new StaticArray<u8>(limit).fill(1);
  for (let p = 2; p * p < limit; p++) {
    if (!isPrime[p]) continue;
    for (let multiple = p * p; multiple < limit; multiple += p) isPrime[multiple] = 0;
  }
  let count = 0;
  for (let i = 2; i < limit; i++) count += isPrime[i];
  return count;
}

export function run(limit: i32, rounds: i32): f64 {
  let total = 0;
  for (let round = 0; round < rounds; round++) total += countPrimes(limit + round);
  return total;
}
