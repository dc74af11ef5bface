/** Gives a case the module that was built for it. */
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";

export const libraryUrl = pathToFileURL(process.env.LIBRARY);
export const { load, loadSync, SorrelPanic } = await import(libraryUrl);

const exportsByMemory = new WeakMap();
const { instantiate } = WebAssembly;
WebAssembly.instantiate = async (module, imports) => {
  const instance = await instantiate(module, imports);
  if (instance.exports?.memory) exportsByMemory.set(instance.exports.memory, instance.exports);
  return instance;
};

export function wasmOf(instance) {
  return exportsByMemory.get(instance.$memory);
}

/** Only the dev build counts its objects, and checks each use of them. */
export function isWatched(instance) {
  return "sorrel:allocations" in wasmOf(instance);
}

/** How many objects have been made and not freed. A reset forgets objects without counting them. */
export function liveObjects(instance) {
  const wasm = wasmOf(instance);
  return isWatched(instance) ? Number(wasm["sorrel:allocations"].value - wasm["sorrel:frees"].value) : 0;
}

export function assertNoLeak(instance, work) {
  const before = liveObjects(instance);
  work();
  assert.equal(liveObjects(instance), before);
}

/** The watched build holds freed memory back for a while, so it needs the longer run-up. */
export function assertFlatMemory(instance, times, work) {
  for (let i = 0; i < (isWatched(instance) ? 5000 : 1); i++) work();
  const size = instance.$memory.buffer.byteLength;
  for (let i = 0; i < (isWatched(instance) ? times / 20 : times); i++) work();
  assert.ok(instance.$memory.buffer.byteLength <= size * (isWatched(instance) ? 1.1 : 1));
}

/** Collects garbage, and lets finalisers run, until `isDone`. */
export async function collectUntil(isDone) {
  for (let round = 0; round < 50; round++) {
    await new Promise((resolve) => setTimeout(resolve, 1));
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 1));
    if (isDone()) return;
  }
  assert.fail("it was never collected");
}
