/**
 * Calls to the host. A user's `extern fn` is the business of `boundary/`. The library declares WASI's functions with the `Passing` of
 * each Wasm parameter:
 *
 *     #[wasi("value", "mut_vector", "out_u32")]
 *     extern fn fd_read(fd: i32, mut buffer: [u8], offset: i32, length: i32, mut read: u32) -> i32
 */
import { linkName } from "../../frontend/items/boundary.ts";
import { attributeOf, type FunctionDecl } from "../../frontend/names/declarations.ts";
import type { Import, Passing, Value } from "../program.ts";
import { callExtern } from "./boundary/interface.ts";
import type { Shape } from "./callees.ts";
import type { Emitter } from "./emitter.ts";
import { hasValue } from "./types.ts";

export function callImport(out: Emitter, decl: FunctionDecl, shape: Shape, args: readonly Value[]): readonly Value[] {
  const { session } = out;
  const wasi = attributeOf(decl.syntax, "wasi");
  if (!wasi) return callExtern(out, decl, args);
  const passings = wasi.args.map((arg) => (arg.kind === "string" ? arg.value : "") as Passing);
  const params: Import["params"][number][] = [];
  const operands: Value[] = [];
  let next = 0;
  for (const passing of passings) {
    const width = passing.endsWith("vector") ? 3 : 1;
    params.push({ passing, type: shape.params[next] });
    if (!passing.startsWith("out_")) operands.push(...args.slice(next, next + width));
    next += width;
  }
  const callee = session.instance(decl, decl.name, [], (name) => {
    const result = hasValue(shape.result) ? shape.results[0] : undefined;
    session.program.imports.set(name, {
      name,
      module: "wasi_snapshot_preview1",
      field: linkName(decl),
      params,
      result,
    });
  });
  return out.emitMany({ op: "call_import", callee }, operands, shape.results);
}
