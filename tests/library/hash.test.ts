import { expect, test } from "@jest/globals";
import { build } from "../../driver/pipeline.ts";
import { memoryFiles, sourceHost } from "../../driver/sources.ts";
import { LIBRARY_PACKAGE } from "../../frontend/names/declarations.ts";
import { render, runWasm } from "../support/run.ts";

// Users cannot see hashes or slots, so this is compiled as part of the library.
const SOURCE = `
const COUNT = 4096

// The mean distance of a key from where its probe starts, in a table that is as full as it gets.
fn report<K: Hash + Eq>(name: str, key: (i32) -> K) {
  let map = (0..COUNT).map(i => (key(i), i)).to_map()
  assert_eq((map.len(), map.slots.len()), (COUNT, COUNT * 2))
  let mask = COUNT * 2 - 1
  let mut total = 0
  for (position, slot) in map.slots.enumerate() {
    if let Some(FullEntry(hash, _, _)) = map.entries.get((slot as i32 & mask) - 2) {
      total += (position - hash as i32) & mask
    }
  }
  println(f"{total as f64 / COUNT as f64} {name}")
}

fn main() {
  for k in 0..=20 { report(f"i32 multiples of 2^{k}", i => i << k) }
  for k in 0..=52 { report(f"i64 multiples of 2^{k}", i => (i as i64) << k) }
  for k in [3, 1000, 65_537, -1] { report(f"multiples of {k}", i => i * k) }
  for k in [0, 16, 32, 58] { report(f"a grid spaced by 2^{k}", i => ((i as i64 / 64) << k, (i as i64 % 64) << k)) }
  for k in 0..=16 {
    report(f"a shared prefix of {k}", i => f"{"x".repeat(k)}{i}")
    report(f"a shared suffix of {k}", i => f"{i}{"x".repeat(k)}")
  }
  report("equal halves", i => (i, i))
  report("zero bytes", i => "\\0".repeat(i))
  report("zeros", i => Array.filled(i, 0))
  report("bits", i => Array.from_fn(12, bit => i >> bit & 1 == 1))
  report("texts split in different places", i => ("a".repeat(i / 64), "a".repeat(i % 64)))
  report("subsets", i => (0..12).filter(bit => i >> bit & 1 == 1).to_set())
}`;

test("patterned keys probe no further than random ones", async () => {
  const entry = { id: "main.sor", path: "main.sor", package: LIBRARY_PACKAGE, contents: SOURCE };
  const { wasm, diagnostics } = await build(entry, sourceHost(memoryFiles({})), { mode: "dev", purpose: "run" });
  expect(render(diagnostics)).toBe("");
  const { code, stdout, stderr } = runWasm(wasm);
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  // Linear probing with random hashes gives 0.5 at this load.
  expect(stdout.split("\n").filter((line) => parseFloat(line) > 0.65)).toEqual([]);
});
