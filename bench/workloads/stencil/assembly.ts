function blur(image: StaticArray<u8>, result: StaticArray<u8>, side: i32): void {
  for (let y = 1; y < side - 1; y++) {
    for (let x = 1; x < side - 1; x++) {
      const at = y * side + x;
      const around = i32(image[at - side]) + image[at - 1] + image[at + 1] + image[at + side];
      result[at] = u8((4 * i32(image[at]) + around + 4) >> 3);
    }
  }
}

export function run(side: i32, rounds: i32): f64 {
  let image = new StaticArray<u8>(side * side);
  let spare = new StaticArray<u8>(side * side);
  for (let i = 0; i < side * side; i++) image[i] = u8((i * 31) ^ (i >> 7));
  for (let round = 0; round < rounds; round++) {
    blur(image, spare, side);
    const blurred = spare;
    spare = image;
    image = blurred;
  }
  let sum = 0;
  for (let i = 0; i < side * side; i++) sum += image[i];
  return sum;
}
