/** The allocator, against a model that knows only which blocks are live and what they hold. */
import { expect, test } from "@jest/globals";
import loadWabt from "wabt";
import { BINARIES } from "../../runtime/generated/binaries.ts";
import { createWasi } from "../../runtime/host/wasi.ts";
import { chooser, memorySystem } from "./support.ts";

const HEAP_START = 4096;
const END = 2 ** 32 - 65536;

/** The runtime as it ships, with the allocator exported and the heap's start filled in. */
async function loadRuntime({ hasLargeObjects }) {
  const wabt = await loadWabt();
  const shipped = wabt.readWasm(Buffer.from(BINARIES.library.plain.base64, "base64"), { readDebugNames: true });
  shipped.applyNames();
  const exports = ["allocate", "free", "reallocate", "tidy"]
    .map((name) => `(export "${name}" (func $${name}))`)
    .join("");
  const top = `(global $top (export "top") (mut i32) (i32.const ${HEAP_START}))`;
  const text = shipped
    .toText({})
    .replace(/\(global \$top .*/, `${top} (export "memory" (memory 0)) ${exports}`)
    .replace(/(?<=\(global \$has_large_objects i32 \(i32.const )0/, Number(hasLargeObjects));
  const compiled = new WebAssembly.Module(wabt.parseWat("runtime.wat", text).toBinary({}).buffer);
  const imports = { wasi_snapshot_preview1: createWasi(memorySystem(), () => new ArrayBuffer(0)) };
  return () => new WebAssembly.Instance(compiled, imports).exports;
}

const newHeap = await loadRuntime({ hasLargeObjects: true });
const newHeapOfRuns = await loadRuntime({ hasLargeObjects: false });

/** Each block is marked at both ends, where the allocator's own words would land by mistake. */
function exercise(heap, seed, steps, sizeOf, budget) {
  const choices = chooser(seed);
  const live = [];
  let liveBytes = 0;
  let peakBytes = 0;
  let highest = 0;
  let refusals = 0;
  const marks = ({ size }) => [0, 4, 8, size - 8, size - 4].filter((offset) => offset >= 0 && offset < size);
  const view = () => new DataView(heap.memory.buffer);
  const isIntact = (block) => marks(block).every((offset) => view().getUint32(block.address + offset) === block.mark);

  function add(address, size, mark) {
    const block = { address: address >>> 0, size, mark };
    const overlaps = live.some(
      (other) => other.address < block.address + size && block.address < other.address + other.size,
    );
    const isAligned = size % 8 === 0 ? block.address % 8 === 4 : block.address % 4 === 0;
    if (overlaps || !isAligned || block.address < HEAP_START) throw new Error(`bad block ${JSON.stringify(block)}`);
    for (const offset of marks(block)) view().setUint32(block.address + offset, mark);
    live.push(block);
    highest = Math.max(highest, block.address + size);
    peakBytes = Math.max(peakBytes, (liveBytes += size));
  }

  function remove() {
    const [block] = live.splice(choices.below(live.length), 1);
    if (!isIntact(block)) throw new Error(`overwritten block ${JSON.stringify(block)}`);
    liveBytes -= block.size;
    return block;
  }

  /** Gives nothing if memory is full, which it may say only if a block of that size cannot go on top. */
  function attempt(size, request) {
    try {
      return request() >>> 0;
    } catch (error) {
      if (error.name !== "RuntimeError" || (heap.top.value >>> 0) + size + 20 <= END) throw error;
      refusals++;
    }
  }

  for (let step = 1; step <= steps || live.length > 0; step++) {
    const size = sizeOf(choices);
    const action = live.length === 0 ? 0 : step > steps || liveBytes + size > budget ? 9 : choices.below(10);
    if (step % 1000 === 0) heap.tidy(-1);
    if (action < 5) {
      const address = attempt(size, () => heap.allocate(size));
      if (address) add(address, size, step);
    } else if (action === 5 && size < 1e6 && heap.reallocate) {
      const old = remove();
      const used = Math.min(old.size, 1e6);
      const moved = attempt(old.size + size, () => heap.reallocate(old.address, old.size, old.size + size, used));
      const address = moved ?? old.address;
      if (used === old.size && !isIntact({ ...old, address })) throw new Error("reallocation lost the contents");
      add(address, moved ? old.size + size : old.size, step);
    } else {
      const { address, size } = remove();
      heap.free(address, size);
    }
  }
  return { peakBytes, highest, refusals };
}

const large = ({ below }) => 260 + 4 * below(2 ** below(17));
const mixed = (choices) => (choices.below(2) ? 4 + 4 * choices.below(64) : large(choices));

test.each([0, 1, 2, 3])("blocks of mixed sizes stay apart, and memory is reused (seed %i)", (seed) => {
  const heap = newHeap();
  const { peakBytes } = exercise(heap, seed, 20_000, mixed, 4e6);
  expect(heap.memory.buffer.byteLength).toBeLessThan(2 * peakBytes);
});

test.each([4, 5, 6, 7])("freeing every large block leaves an empty heap (seed %i)", (seed) => {
  const heap = newHeap();
  exercise(heap, seed, 20_000, large, 4e6);
  expect(heap.top.value).toBe(HEAP_START);
});

test.each([9, 10])("tidying after every block is freed leaves an empty heap (seed %i)", (seed) => {
  const heap = newHeap();
  exercise(heap, seed, 20_000, mixed, 4e6);
  heap.tidy(-1);
  expect(heap.top.value).toBe(HEAP_START);
});

test.each([
  ["with", newHeap],
  ["without", newHeapOfRuns],
])(
  "%s large objects, tidying lets another size use freed memory, and puts the rest in order of address",
  (_, create) => {
    const heap = create();
    const [kept, ...others] = Array.from({ length: 10_000 }, () => heap.allocate(16));
    const top = heap.top.value;
    for (const block of others) heap.free(block, 16);
    heap.tidy(others.length);
    expect([heap.allocate(16), heap.allocate(16)]).toEqual([kept + 16, kept + 32]);
    for (let count = 0; count < 3000; count++) heap.allocate(48);
    expect(heap.top.value).toBeLessThanOrEqual(top);
  },
);

test.each([11, 12])("without large objects, blocks stay apart while their runs change size (seed %i)", (seed) => {
  const heap = { ...newHeapOfRuns(), reallocate: undefined };
  const tops = [0, 1, 2, 3, 4, 5, 6, 7].map((phase) => {
    exercise(heap, seed, 2000, ({ below }) => 256 - 32 * phase - 4 * below(8), 4e4);
    heap.tidy(-1);
    return heap.top.value;
  });
  expect(tops.at(-1)).toBeLessThan(2 * tops[0]);
});

test("the same holds above 2 GiB", () => {
  const heap = newHeap();
  exercise(heap, 8, 3000, ({ below }) => 260 + 4 * below(2 ** (10 + below(16))), 2.6e9);
  expect(heap.memory.buffer.byteLength).toBeGreaterThan(2 ** 31);
  expect(heap.top.value).toBe(HEAP_START);
});

test("the same holds at the end of 4 GiB, where requests are refused", () => {
  const heap = newHeap();
  // Only their headers are touched.
  const ballast = [2 ** 31 + 4, 2 ** 31 - 3e6].map((size) => [heap.allocate(size), size]);
  const { refusals, highest } = exercise(heap, 9, 5000, large, 4e6);
  expect(refusals).toBeGreaterThan(0);
  expect(END - highest).toBeLessThan(65536);
  for (const [address, size] of ballast) heap.free(address, size);
  expect(heap.top.value).toBe(HEAP_START);
});

test("the whole heap can be one block, and nothing wraps past it", () => {
  const heap = newHeap();
  const size = END - HEAP_START - 4;
  expect(() => heap.allocate(size + 4)).toThrow(WebAssembly.RuntimeError);
  const whole = heap.allocate(size);
  for (const more of [4, 1000, 2 ** 31]) expect(() => heap.allocate(more)).toThrow(WebAssembly.RuntimeError);
  heap.free(whole, size);
  expect(heap.top.value).toBe(HEAP_START);
});

test("a large block grows in place, into a free neighbour or at the top", () => {
  const heap = newHeap();
  const [first, second, last] = [1000, 1000, 1000].map((size) => heap.allocate(size));
  heap.free(second, 1000);
  expect(heap.reallocate(first, 1000, 2000, 1000)).toBe(first);
  expect(heap.reallocate(last, 1000, 1e7, 1000)).toBe(last);
  expect(heap.reallocate(first, 2000, 3000, 2000)).toBeGreaterThan(last);
});
