class Entry {
  constructor(id, score) {
    this.id = id;
    this.score = score;
  }
}

export function run(count) {
  let random = 1;
  const entries = [];
  for (let id = 0; id < count; id++) {
    random = (Math.imul(random, 1664525) + 1013904223) | 0;
    entries.push(new Entry(id, random >>> 14));
  }
  entries.sort((a, b) => (a.score !== b.score ? b.score - a.score : a.id - b.id));
  let checksum = 0;
  for (let i = 0; i < count; i++) checksum = (Math.imul(checksum, 31) + entries[i].id) | 0;
  return checksum;
}
