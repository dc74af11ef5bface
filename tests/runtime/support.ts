/** A `System` that keeps its output, which `text` gives as Latin-1. `input` is what standard input holds. */
export function memorySystem({ input = "", ...overrides } = {}) {
  const chunks = { stdout: [], stderr: [] };
  let unread = Buffer.from(input);
  return {
    args: ["program"],
    env: {},
    folders: [],
    stdin(buffer) {
      const count = unread.copy(buffer);
      unread = unread.subarray(count);
      return count;
    },
    stdout: (bytes) => void chunks.stdout.push(Buffer.from(bytes)),
    stderr: (bytes) => void chunks.stderr.push(Buffer.from(bytes)),
    text: (stream) => Buffer.concat(chunks[stream]).toString("latin1"),
    ...overrides,
  };
}

/** A seeded source of choices (xorshift32). */
export function chooser(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  function below(limit) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  }
  return { below, pick: (items) => items[below(items.length)] };
}
