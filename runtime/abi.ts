/** What the back end, the `.wat` runtime and hosts agree on. `docs/runtime.md` explains it. */

/** Fixed addresses. Below them, the free list of blocks of `n` bytes starts at address `n`. */
export const ADDRESSES = {
  /** 32 lists of large free blocks. */
  BINS: 260,
  /** A host stores 1 here to have standard output flushed after every newline. */
  FLUSH_LINES: 388,
  /** One WASI iovec, then the number of bytes written. */
  IOVEC: 392,
  /** Six words; see `PANIC_RECORD`. */
  PANIC: 408,
  /** The ends of the spaces in which the runtime builds a panic's position and its message, backwards. */
  POSITION_END: 640,
  TEXT_END: 704,
} as const;

/** Offsets from `ADDRESSES.PANIC`. `message` is 0 until a panic, and `line` is 0 if it names no position. */
export const PANIC_RECORD = { message: 0, messageLength: 4, file: 8, fileLength: 12, line: 16, column: 20 } as const;

export const SIZES = {
  /** The largest block that comes from a size-class free list. */
  SMALL_BLOCK: 256,
  /** The buffer of standard output holds 2 to the power of this. */
  OUTPUT_BUFFER_BITS: 14,
} as const;

/** No object lies below this address, so smaller numbers can stand for variants without fields. */
export const FIRST_OBJECT = 1024;

/** The count that static data starts with. References only add to it, so it never looks unique. */
export const STATIC_COUNT = 2;

/** Offsets in an array. Like every object, it starts with its count. */
export const ARRAY = { length: 4, capacity: 8, elements: 12 } as const;

/** In ASCII. The runtime finds `x` at `text_x`, and its length in `LENGTH_x`. */
export const TEXTS = {
  panic: "panic: ",
  at: "\n  at ",
  colon: ":",
  index: "index ",
  out_of_range: " is out of range for length ",
  division: "division by zero",
  out_of_memory: "out of memory",
} as const;

/** The other immutable globals whose values the back end supplies for each program, in the order of memory. */
export const LINKED_CONSTANTS = [
  "checks_heap",
  "has_large_objects",
  "statics_start",
  "statics_end",
  "output_buffer",
  "live_counts",
  "heap_start",
] as const;
export type LinkedConstant = (typeof LINKED_CONSTANTS)[number];

/** One assembly of the runtime. */
export interface RuntimeBinary {
  readonly base64: string;
  /** For each function, itself and the functions and globals that it reaches. */
  readonly reaches: Readonly<Record<string, readonly string[]>>;
}

export const RUNTIME_EXPORTS = {
  flush: "sorrel:flush",
  reset: "sorrel:reset",
  newArray: "sorrel:new_array",
  dropArray: "sorrel:drop_array",
  retain: "sorrel:retain",
  finish: "sorrel:finish",
  finished: "sorrel:finished",
  fault: "sorrel:fault",
  liveCounts: "sorrel:live_counts",
  allocations: "sorrel:allocations",
  frees: "sorrel:frees",
  copies: "sorrel:copies",
  peakBytes: "sorrel:peak_bytes",
} as const;

/** A custom section: the JSON array of the names of the types in `sorrel:live_counts`, from entry 1 on. */
export const TYPE_NAMES_SECTION = "sorrel:types";

/** A custom section of a command that has `extern fn`s: the JSON of its boundary, from which `sorrel run` binds them. */
export const BOUNDARY_SECTION = "sorrel:boundary";

/** What `sorrel:fault` means, from 1 on. */
export const HEAP_FAULTS = ["double free", "use after free"] as const;

export const WASI_MODULE = "wasi_snapshot_preview1";

/** Where `extern fn`s are imported from. */
export const HOST_MODULE = "env";

export const EXIT_CODES = { failure: 1, panic: 101, heapFault: 102 } as const;
