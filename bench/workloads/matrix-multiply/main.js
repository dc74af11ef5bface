function multiply(a, b, n) {
  const product = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < n; k++) {
      const factor = a[i * n + k];
      for (let j = 0; j < n; j++) product[i * n + j] += factor * b[k * n + j];
    }
  }
  return product;
}

export function run(n, rounds) {
  let a = new Float64Array(n * n);
  const b = new Float64Array(n * n);
  for (let i = 0; i < n * n; i++) {
    a[i] = i % 7;
    b[i] = (i % 5) / (2 * n);
  }
  for (let round = 0; round < rounds; round++) a = multiply(a, b, n);
  let sum = 0;
  for (let i = 0; i < n * n; i++) sum += a[i];
  return sum;
}
