import { HEADER_BYTES, Reader } from "./binary-reader.ts";
import { LimitError } from "./limit-error.ts";

/** Engines refuse a larger function, by the WebAssembly JavaScript interface. Binaryen does not. */
const LARGEST_FUNCTION = 7_654_321;
const CODE_SECTION = 10;

export function checkFunctionSizes(wasm: Uint8Array): void {
  for (const { id, body } of new Reader(wasm.subarray(HEADER_BYTES)).sections()) {
    if (id !== CODE_SECTION || body.length <= LARGEST_FUNCTION) continue;
    const reader = new Reader(body);
    for (let left = reader.number(); left > 0; left--) {
      const { length } = reader.sized();
      if (length > LARGEST_FUNCTION)
        throw new LimitError(`a function needs ${length} bytes in WebAssembly, which allows ${LARGEST_FUNCTION}`);
    }
  }
}
