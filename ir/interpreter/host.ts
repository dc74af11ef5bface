/** Calls imports as Wasm would: with numbers, some of which are addresses in a memory that the host can read and write. */
import { convertFunction } from "../arithmetic.ts";
import type { Constant, Import } from "../program.ts";
import { SCALARS, type ScalarType } from "../types.ts";
import { alive, type Cell, type Datum, type Heap } from "./heap.ts";

export type HostImports = Record<string, Record<string, (...args: never[]) => unknown>>;

export class Host {
  private memory = new DataView(new ArrayBuffer(65536));
  private used = 0;
  private readonly imports: HostImports;

  constructor(
    private readonly heap: Heap,
    link?: (memory: () => ArrayBuffer) => HostImports,
  ) {
    this.imports = link?.(() => this.memory.buffer) ?? {};
  }

  call({ module, field, params, result }: Import, operands: readonly Datum[]): Datum[] {
    const target = this.imports[module]?.[field] as ((...args: Constant[]) => unknown) | undefined;
    if (typeof target !== "function") throw new Error(`the import ${module}.${field} was not supplied`);
    const args: Constant[] = [];
    const extraResults: (() => Datum)[] = [];
    let next = 0;
    this.used = 8;
    for (const { passing, type } of params) {
      if (passing === "value") {
        args.push(toWasm(type as ScalarType, operands[next++] as Constant));
      } else if (passing === "out_u32" || passing === "out_u64") {
        const address = this.reserve(8);
        this.memory.setBigUint64(address, 0n);
        args.push(address);
        extraResults.push(() =>
          convertFunction(SCALARS.u64, type as ScalarType)(this.memory.getBigUint64(address, true)),
        );
      } else {
        const isMutable = passing === "mut_bytes" || passing === "mut_vector";
        const isVector = passing === "vector" || passing === "mut_vector";
        const array = isMutable ? this.heap.writable(operands[next++]) : alive(operands[next++]);
        const offset = isVector ? (operands[next++] as number) : 0;
        const length = isVector ? (operands[next++] as number) : array.items.length;
        const address = this.reserve(length);
        new Uint8Array(this.memory.buffer).set(array.items.slice(offset, offset + length) as number[], address);
        if (isVector) args.push(this.vector(address, length), 1);
        else args.push(address);
        if (isMutable) extraResults.push(() => this.readBack(array, offset, address, length));
      }
    }
    const returned = target(...args);
    const extras = extraResults.map((read) => read());
    return result === undefined ? extras : [fromWasm(result as ScalarType, returned), ...extras];
  }

  private reserve(length: number): number {
    const address = this.used;
    this.used += Math.ceil(length / 8) * 8;
    if (this.used > this.memory.byteLength) {
      const grown = new Uint8Array(2 * this.used);
      grown.set(new Uint8Array(this.memory.buffer));
      this.memory = new DataView(grown.buffer);
    }
    return address;
  }

  private vector(start: number, length: number): number {
    const address = this.reserve(8);
    this.memory.setUint32(address, start, true);
    this.memory.setUint32(address + 4, length, true);
    return address;
  }

  private readBack(array: Cell, offset: number, address: number, length: number): Cell {
    for (let index = 0; index < length; index++) array.items[offset + index] = this.memory.getUint8(address + index);
    return array;
  }
}

/** Wasm hands every integer to JavaScript as a signed one. */
function toWasm(type: ScalarType, value: Constant): Constant {
  return type.family === "float" ? value : convertFunction(type, type.bits === 64 ? SCALARS.i64 : SCALARS.i32)(value);
}

function fromWasm(type: ScalarType, value: unknown): Constant {
  if (type.family === "float") return convertFunction(SCALARS.f64, type)(Number(value));
  if (type.family === "bool") return (Number(value) | 0) === 0 ? 0 : 1;
  return convertFunction(SCALARS.i64, type)(type.bits === 64 ? BigInt(value as bigint) : Number(value));
}
