function entry(i: i32, j: i32): f64 {
  return 1.0 / f64(((i + j) * (i + j + 1)) / 2 + i + 1);
}

function times(v: StaticArray<f64>): StaticArray<f64> {
  const result = new StaticArray<f64>(v.length);
  for (let i = 0; i < v.length; i++) {
    let sum = 0.0;
    for (let j = 0; j < v.length; j++) sum += entry(i, j) * v[j];
    result[i] = sum;
  }
  return result;
}

function timesTransposed(v: StaticArray<f64>): StaticArray<f64> {
  const result = new StaticArray<f64>(v.length);
  for (let i = 0; i < v.length; i++) {
    let sum = 0.0;
    for (let j = 0; j < v.length; j++) sum += entry(j, i) * v[j];
    result[i] = sum;
  }
  return result;
}

export function run(n: i32): f64 {
  let u = new StaticArray<f64>(n).fill(1);
  let v = u;
  for (let round = 0; round < 10; round++) {
    v = timesTransposed(times(u));
    u = timesTransposed(times(v));
  }
  let uv = 0.0,
    vv = 0.0;
  for (let i = 0; i < n; i++) {
    uv += u[i] * v[i];
    vv += v[i] * v[i];
  }
  return Math.sqrt(uv / vv);
}
