class Entry {
  constructor(
    readonly id: i32,
    readonly score: i32,
  ) {}
}

export function run(count: i32): f64 {
  let random = 1;
  const entries = new Array<Entry>();
  for (let id = 0; id < count; id++) {
    random = random * 1664525 + 1013904223;
    entries.push(new Entry(id, random >>> 14));
  }
  entries.sort((a, b) => (a.score !== b.score ? b.score - a.score : a.id - b.id));
  let checksum = 0;
  for (let i = 0; i < count; i++) checksum = checksum * 31 + entries[i].id;
  return checksum;
}
