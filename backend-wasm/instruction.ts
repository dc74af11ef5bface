/** Translates one IR instruction. */
import type { Instruction, Value } from "../ir/program.ts";
import type { ScalarType } from "../ir/types.ts";
import { apply, constant, conversion, select, type Expr } from "./code/tree.ts";
import type { Frame } from "./frame.ts";
import { release, retain } from "./memory/counts.ts";
import { arrayOperation } from "./operations/arrays.ts";
import { closureCall, makeClosure } from "./operations/closures.ts";
import { constCell, field, make, open, remake, tag } from "./operations/data.ts";
import { readGlobal, replaceGlobal } from "./operations/globals.ts";
import { callImport } from "./operations/imports.ts";
import { refOperation } from "./operations/refs.ts";
import { binary, convert, unary, wasmTypeOfScalar } from "./operations/scalars.ts";
import { vectorOperation } from "./operations/vectors.ts";
import { functionName } from "./unit.ts";

export function directCall(frame: Frame, name: string, args: readonly Value[]): { callee: string; args: Expr[] } {
  const { borrowed } = frame.unit.program.functions.get(name)!;
  const slots = args.flatMap((arg, i) => (borrowed.includes(i) ? frame.borrow(arg) : frame.consume(arg)));
  return { callee: functionName(name), args: slots };
}

export function translateInstruction(frame: Frame, instruction: Instruction): void {
  const { unit, code } = frame;
  const { args, results } = instruction;
  const [result] = results;
  const operand = (index: number): Expr => frame.scalar(args[index]);
  const scalarType = (value: Value): ScalarType => frame.typeOf<ScalarType>(value);

  switch (instruction.op) {
    case "const":
      return frame.compute(result, constant(wasmTypeOfScalar(scalarType(result)), instruction.value));
    case "site":
      return frame.compute(result, unit.sites.numberOf(instruction.site));
    case "binary":
      return frame.compute(result, binary(code, instruction.operator, scalarType(args[0]), operand(0), operand(1)));
    case "unary":
      return frame.compute(result, unary(instruction.operator, scalarType(args[0]), operand(0)));
    case "convert":
      return frame.compute(result, convert(code, scalarType(args[0]), scalarType(result), operand(0)));
    case "reinterpret":
      return frame.compute(result, conversion(wasmTypeOfScalar(scalarType(result)), "reinterpret", operand(0)));
    case "select":
      return frame.compute(result, select(operand(0), operand(1), operand(2)));
    case "vector":
      return frame.compute(result, vectorOperation(frame, instruction));
    case "check_index":
      return code.when(apply("ge_u", operand(0), operand(1)), () =>
        frame.panics.panic("panic_index", [0, 1, 2].map(operand)),
      );
    case "check_divisor": {
      const divisor = operand(0);
      if (divisor.op === "const" && Number(divisor.value) !== 0) return;
      return code.when(apply("eqz", divisor), () => frame.panics.panic("panic_division", [operand(1)]));
    }

    case "make":
      return make(frame, result, instruction.variant, args);
    case "const_cell":
      return constCell(frame, instruction);
    case "tag":
      return tag(frame, instruction);
    case "field":
      return field(frame, instruction);
    case "open":
      return open(frame, instruction);
    case "remake":
      return remake(frame, instruction);

    case "const_array":
    case "array_new":
    case "array_len":
    case "array_get":
    case "array_set":
    case "array_take":
    case "array_put":
    case "array_push":
    case "array_pop":
    case "array_append":
    case "array_reserve":
    case "array_truncate":
    case "array_grow":
    case "array_is_unique":
    case "array_own":
    case "array_load":
    case "array_store":
      return arrayOperation(frame, instruction);

    case "call":
    case "call_closure": {
      const call = instruction.op === "call" ? directCall(frame, instruction.callee, args) : closureCall(frame, args);
      const types = unit.layouts.wasmTypes(results.map((value) => frame.typeOf(value)));
      return frame.defineAll(results, code.call(call.callee, call.args, types));
    }
    case "closure":
      return makeClosure(frame, instruction);
    case "call_import":
      return callImport(frame, instruction);
    case "write":
      code.call(`write_${instruction.stream}`, [frame.object(args[0])]);
      return;
    case "flush":
      if (unit.usage.streams.has("stdout")) code.call("flush", []);
      return;

    case "global_get":
      frame.define(result, readGlobal(unit, code, unit.program.globals.get(instruction.global)!));
      return retain(unit, code, frame.typeOf(result), frame.borrow(result));
    case "global_set":
      return replaceGlobal(unit, code, unit.program.globals.get(instruction.global)!, frame.consume(args[0]));

    case "ref_new":
    case "ref_get":
    case "ref_take":
    case "ref_put":
    case "ref_is_full":
    case "ref_same":
    case "weak_new":
    case "weak_is_alive":
    case "weak_upgrade":
      return refOperation(frame, instruction);

    case "to_address":
      return frame.compute(result, frame.ownedObject(args[0]));
    case "from_address":
      return frame.compute(result, operand(0));

    case "dup":
    case "drop":
      if (frame.isLiteral(args[0])) return;
      return (instruction.op === "dup" ? retain : release)(unit, code, frame.typeOf(args[0]), frame.borrow(args[0]));
  }
}
