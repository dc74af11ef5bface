function blur(image, result, side) {
  for (let y = 1; y < side - 1; y++) {
    for (let x = 1; x < side - 1; x++) {
      const at = y * side + x;
      const around = image[at - side] + image[at - 1] + image[at + 1] + image[at + side];
      result[at] = (4 * image[at] + around + 4) >> 3;
    }
  }
}

export function run(side, rounds) {
  let image = new Uint8Array(side * side);
  let spare = new Uint8Array(side * side);
  for (let i = 0; i < side * side; i++) image[i] = (i * 31) ^ (i >> 7);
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
