function countPrimes(limit) {
  const isPrime = new Uint8Array(limit).fill(1);
  for (let p = 2; p * p < limit; p++) {
    if (!isPrime[p]) continue;
    for (let multiple = p * p; multiple < limit; multiple += p) isPrime[multiple] = 0;
  }
  let count = 0;
  for (let i = 2; i < limit; i++) count += isPrime[i];
  return count;
}

export function run(limit, rounds) {
  let total = 0;
  for (let round = 0; round < rounds; round++) total += countPrimes(limit + round);
  return total;
}
