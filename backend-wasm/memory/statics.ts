/**
 * The initial contents of memory: static objects, then the runtime's own data, then space that starts as zeros.
 *
 * A static object is never unique, so nothing reads its capacity. That word holds the distance to the next object, by
 * which the runtime restores their counts after a panic.
 */
import type { Constant } from "../../ir/program.ts";
import { ARRAY, STATIC_COUNT } from "../../runtime/abi.ts";
import { BYTES, late, type Expr, type Place } from "../code/tree.ts";
import { roundUp, type ScalarStorage } from "./layout.ts";

type Writer = (view: DataView, offset: number, value: Constant) => void;

const WRITERS: Readonly<Record<ScalarStorage, Writer>> = {
  i8: (view, offset, value) => view.setInt8(offset, Number(value)),
  u8: (view, offset, value) => view.setUint8(offset, Number(value)),
  i16: (view, offset, value) => view.setInt16(offset, Number(value), true),
  u16: (view, offset, value) => view.setUint16(offset, Number(value), true),
  i32: (view, offset, value) => view.setInt32(offset, Number(value), true),
  i64: (view, offset, value) => view.setBigInt64(offset, BigInt(value), true),
  f32: (view, offset, value) => view.setFloat32(offset, Number(value), true),
  f64: (view, offset, value) => view.setFloat64(offset, Number(value), true),
};

export function pack(storage: ScalarStorage, values: ArrayLike<Constant>): Uint8Array {
  const bytes = new Uint8Array(values.length * BYTES[storage]);
  const view = new DataView(bytes.buffer);
  for (let i = 0; i < values.length; i++) WRITERS[storage](view, i * BYTES[storage], values[i]);
  return bytes;
}

export class Statics {
  readonly start: number;
  /** The first address that is not yet used. */
  end: number;
  private readonly pieces: { readonly address: number; readonly bytes: Uint8Array }[] = [];
  private readonly objects = new Map<string, number>();
  private lastObject?: { readonly address: number; readonly view: DataView };

  constructor(firstObject: number) {
    this.start = this.end = roundUp(firstObject, 8) + 4;
  }

  array(storage: ScalarStorage, values: ArrayLike<Constant>): Expr {
    return late(() => this.sharedObject(values.length, pack(storage, values), BYTES[storage]));
  }

  /** A closure without captures. Its second word is its index in the table, where an array has its length. */
  closure(index: number): Expr {
    return late(() => this.sharedObject(index, new Uint8Array(0), 1));
  }

  /** A data cell. It needs its third word, so it lies inside another object, and a reset must restore its count apart. */
  cell(size: number, contents: readonly (readonly [Place, Constant])[]): Expr {
    return late(() => {
      const body = new Uint8Array(size);
      const view = new DataView(body.buffer);
      view.setUint32(0, STATIC_COUNT, true);
      for (const [{ storage, offset }, value] of contents) WRITERS[storage as ScalarStorage](view, offset, value);
      // No array has this length, so none shares the bytes that counting changes.
      return this.sharedObject(-1, body, 4) + ARRAY.elements;
    });
  }

  /** Space for the host to write in, aligned to 8. */
  scratch(size: number): Expr {
    return late(() => this.object(0, new Uint8Array(size), 8) + ARRAY.elements);
  }

  /** Data that is not an object, which must come after all objects. */
  raw(bytes: Uint8Array): number {
    this.pieces.push({ address: this.end, bytes });
    return this.reserve(bytes.length, 1);
  }

  reserve(size: number, alignment: number): number {
    const address = roundUp(this.end, alignment);
    this.end = address + size;
    return address;
  }

  /** The bytes from `start` to the end of the last data. */
  image(): Uint8Array {
    const last = this.pieces.at(-1);
    const image = new Uint8Array(last ? last.address + last.bytes.length - this.start : 0);
    for (const { address, bytes } of this.pieces) image.set(bytes, address - this.start);
    return image;
  }

  private sharedObject(second: number, body: Uint8Array, alignment: number): number {
    const key = `${second}:${body.join()}`;
    let address = this.objects.get(key);
    if (address === undefined) this.objects.set(key, (address = this.object(second, body, alignment)));
    return address;
  }

  private object(second: number, body: Uint8Array, alignment: number): number {
    const address = roundUp(this.end + ARRAY.elements, Math.max(alignment, 4)) - ARRAY.elements;
    const bytes = new Uint8Array(ARRAY.elements + body.length);
    const view = new DataView(bytes.buffer);
    view.setUint32(0, STATIC_COUNT, true);
    view.setUint32(ARRAY.length, second, true);
    view.setUint32(ARRAY.capacity, bytes.length, true);
    bytes.set(body, ARRAY.elements);
    this.lastObject?.view.setUint32(ARRAY.capacity, address - this.lastObject.address, true);
    this.lastObject = { address, view };
    this.end = address;
    return this.raw(bytes);
  }
}
