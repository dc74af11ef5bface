function multiply(a: StaticArray<f64>, b: StaticArray<f64>, n: i32): StaticArray<f64> {
  const product = new StaticArray<f64>(n * n);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < n; k++) {
      const factor = a[i * n + k];
      for (let j = 0; j < n; j++) product[i * n + j] += factor * b[k * n + j];
    }
  }
  return product;
}

export function run(n: i32, rounds: i32): f64 {
  let a = new StaticArray<f64>(n * n);
  const b = new StaticArray<f64>(n * n);
  for (let i = 0; i < n * n; i++) {
    a[i] = i % 7;
    b[i] = f64(i % 5) / (2 * n);
  }
  for (let round = 0; round < rounds; round++) a = multiply(a, b, n);
  let sum = 0.0;
  for (let i = 0; i < n * n; i++) sum += a[i];
  return sum;
}
