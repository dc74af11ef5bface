/** Reads the outline of a module in the binary format. */

export const HEADER_BYTES = 8;

export class Reader {
  private offset = 0;

  constructor(private readonly bytes: Uint8Array) {}

  number(): number {
    for (let value = 0, scale = 1; ; scale *= 0x80) {
      const byte = this.bytes[this.offset++];
      value += (byte & 0x7f) * scale;
      if ((byte & 0x80) === 0) return value;
    }
  }

  text(): string {
    return new TextDecoder().decode(this.sized());
  }

  *sections(): Generator<{ id: number; body: Uint8Array }> {
    while (this.offset < this.bytes.length) yield { id: this.number(), body: this.sized() };
  }

  sized(): Uint8Array {
    const length = this.number();
    return this.bytes.subarray(this.offset, (this.offset += length));
  }
}
