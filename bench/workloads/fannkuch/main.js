function countFlips(deck) {
  let flips = 0;
  while (deck[0] !== 0) {
    for (let low = 0, high = deck[0]; low < high; low++, high--) {
      const card = deck[low];
      deck[low] = deck[high];
      deck[high] = card;
    }
    flips++;
  }
  return flips;
}

function advance(order, turns) {
  for (let i = 1; i < order.length; i++) {
    const first = order[0];
    for (let j = 0; j < i; j++) order[j] = order[j + 1];
    order[i] = first;
    turns[i] += 1;
    if (turns[i] <= i) return true;
    turns[i] = 0;
  }
  return false;
}

function fannkuch(n, offset) {
  const order = new Int32Array(n);
  const turns = new Int32Array(n);
  const deck = new Int32Array(n);
  for (let i = 0; i < n; i++) order[i] = (i + offset) % n;
  let checksum = 0;
  let most = 0;
  let sign = 1;
  do {
    for (let i = 0; i < n; i++) deck[i] = order[i];
    const flips = countFlips(deck);
    checksum += sign * flips;
    if (flips > most) most = flips;
    sign = -sign;
  } while (advance(order, turns));
  return checksum * 100 + most;
}

export function run(n, rounds) {
  let total = 0;
  for (let round = 0; round < rounds; round++) total += fannkuch(n, round);
  return total;
}
