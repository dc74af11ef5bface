export function run(count, rounds) {
  const readings = new Int32Array(count);
  for (let i = 0; i < count; i++) readings[i] = (i * 7919) % 1009;
  let checksum = 0;
  for (let round = 0; round < rounds; round++) {
    let index = 0;
    for (let i = 1; i < count; i++) {
      const change = readings[i] - readings[i - 1] + round;
      if (change % 3 === 0) continue;
      for (let step = 0; step < (change & 3); step++) checksum = (checksum + (index++ ^ (step + change))) | 0;
    }
  }
  return checksum;
}
