/** Calls to the host. `Passing` in the IR says how operands become parameters. */
import type { Import } from "../../ir/program.ts";
import type { ScalarType } from "../../ir/types.ts";
import { ARRAY, WASI_MODULE } from "../../runtime/abi.ts";
import { apply, constant, i32, load, plus, word, type Expr, type WasmType } from "../code/tree.ts";
import type { Frame, InstructionOf } from "../frame.ts";
import type { Signature } from "../unit.ts";
import { uniqueArray } from "./arrays.ts";
import { normalise, wasmTypeOfScalar } from "./scalars.ts";

/** Room for an iovec, or for a number that the host writes. */
const SCRATCH_SIZE = 8;

export function importName({ name }: Import): string {
  return `import:${name}`;
}

export function importSignature({ params, result }: Import): Signature {
  return {
    params: params.flatMap(({ passing, type }): WasmType[] => {
      if (passing === "value") return [wasmTypeOfScalar(type as ScalarType)];
      return passing === "vector" || passing === "mut_vector" ? ["i32", "i32"] : ["i32"];
    }),
    results: result ? [wasmTypeOfScalar(result as ScalarType)] : [],
  };
}

export function callImport(frame: Frame, { callee, args, results }: InstructionOf<"call_import">): void {
  const { unit, code } = frame;
  const target = unit.program.imports.get(callee)!;
  const params: Expr[] = [];
  const extraResults: Expr[] = [];
  let next = 0;

  function nextBytes(isMutable: boolean): Expr {
    const array = isMutable ? uniqueArray(frame, args[next++]) : frame.object(args[next++]);
    if (isMutable) extraResults.push(array);
    return plus(array, ARRAY.elements);
  }

  for (const { passing } of target.params) {
    if (passing === "value") {
      params.push(frame.scalar(args[next++]));
    } else if (passing === "bytes" || passing === "mut_bytes") {
      params.push(nextBytes(passing === "mut_bytes"));
    } else if (passing === "vector" || passing === "mut_vector") {
      const vector = unit.statics.scratch(SCRATCH_SIZE);
      code.store(vector, word(0), apply("add", nextBytes(passing === "mut_vector"), frame.scalar(args[next++])));
      code.store(vector, word(4), frame.scalar(args[next++]));
      params.push(vector, i32(1));
    } else {
      // A call that fails writes nothing, and must not give what an earlier one wrote.
      const out = unit.statics.scratch(SCRATCH_SIZE);
      code.store(out, { storage: "i64", offset: 0 }, constant("i64", 0));
      params.push(out);
      extraResults.push(load(out, { storage: passing === "out_u32" ? "i32" : "i64", offset: 0 }));
    }
  }
  // A host function may print too.
  if (target.module !== WASI_MODULE && unit.usage.streams.has("stdout")) code.call("flush", []);
  const returned = code.call(importName(target), params, importSignature(target).results);
  const own = returned.map((value) => normalise(target.result as ScalarType, value));
  [...own, ...extraResults].forEach((value, i) => frame.compute(results[i], value));
}
