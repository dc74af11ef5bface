/** The positions that panics name. A site is an index into tables, each only as wide as its largest number needs. */
import type { Site } from "../../ir/program.ts";
import { ADDRESSES, PANIC_RECORD } from "../../runtime/abi.ts";
import { Code } from "../code/code.ts";
import { apply, BYTES, i32, late, load, word, type Expr, type WasmFunction } from "../code/tree.ts";
import { pack, type Statics } from "./statics.ts";

export class Sites {
  private readonly sites: Site[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(site: Site): Expr {
    return late(() => {
      const key = [site.line, site.column, site.file].join();
      if (!this.numbers.has(key)) this.numbers.set(key, this.sites.push(site) - 1);
      return this.numbers.get(key)!;
    });
  }

  /** The runtime's `locate`, for the sites that have been numbered. Its tables go into `statics`. */
  locator(statics: Statics): WasmFunction {
    const code = new Code(false);
    const site = code.local("i32");
    const files = [...new Set(this.sites.map(({ file }) => file))];
    const names = files.map((file) => new TextEncoder().encode(file));
    const column = (of: (each: Site) => number): Expr => lookUp(statics, this.sites.map(of), site);
    const file = code.hold(column((each) => files.indexOf(each.file)));
    const fileColumn = (of: (name: Uint8Array) => number): Expr => lookUp(statics, names.map(of), file);
    const fields = {
      file: fileColumn((name) => statics.raw(name)),
      fileLength: fileColumn((name) => name.length),
      line: column((each) => each.line),
      column: column((each) => each.column),
    };
    for (const [field, value] of Object.entries(fields))
      code.store(i32(0), word(ADDRESSES.PANIC + PANIC_RECORD[field as keyof typeof fields]), value);
    return { name: "locate", params: [site], results: [], localCount: code.localCount, body: code.body };
  }
}

function lookUp(statics: Statics, values: readonly number[], index: Expr): Expr {
  if (values.every((value) => value === values[0])) return i32(values[0] ?? 0);
  const largest = values.reduce((a, b) => Math.max(a, b));
  const storage = largest < 2 ** 8 ? "u8" : largest < 2 ** 16 ? "u16" : "i32";
  const offset = statics.raw(pack(storage, values));
  return load(apply("mul", index, i32(BYTES[storage])), { storage, offset });
}
