/** The table by which a panic finds its position. `runtime/panic.wat` describes and reads it. */
import type { Site } from "../../ir/program.ts";
import { late, type Expr } from "../code/tree.ts";

export class Sites {
  readonly fileNames: number[] = [];
  readonly table: number[] = [];
  private readonly fileOffsets = new Map<string, number>();
  private readonly numbers = new Map<string, number>();

  numberOf({ file, line, column }: Site): Expr {
    return late(() => {
      const entry = [this.offsetOf(file), line, column];
      const key = entry.join();
      if (!this.numbers.has(key)) {
        this.numbers.set(key, this.numbers.size + 1);
        for (const part of entry) appendNumber(this.table, part);
      }
      return this.numbers.get(key)!;
    });
  }

  private offsetOf(file: string): number {
    if (!this.fileOffsets.has(file)) {
      this.fileOffsets.set(file, this.fileNames.length);
      const name = new TextEncoder().encode(file);
      appendNumber(this.fileNames, name.length);
      for (const byte of name) this.fileNames.push(byte);
    }
    return this.fileOffsets.get(file)!;
  }
}

/** Unsigned LEB128. */
function appendNumber(bytes: number[], value: number): void {
  for (; value > 127; value >>>= 7) bytes.push((value & 127) | 128);
  bytes.push(value);
}
