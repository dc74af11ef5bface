/** Operations on vectors. Each is one instruction, except that a lane whose index is not a constant is chosen among all. */
import type { ScalarType, VectorType } from "../../ir/types.ts";
import { apply, i32, known, select, type Expr, type Shape, type WasmType } from "../code/tree.ts";
import type { Frame, InstructionOf } from "../frame.ts";
import { wasmTypeOfScalar } from "./scalars.ts";

const LOW_WORDS = [0, 8, 16, 24].flatMap((start) => [start, start + 1, start + 2, start + 3]);

function shapeOf({ lane, count }: VectorType): Shape {
  return `${lane.family === "float" ? "f" : "i"}${lane.bits}x${count}` as Shape;
}

function signOf({ family }: ScalarType): string {
  return family === "float" ? "" : family === "signed" ? "_s" : "_u";
}

export function vectorOperation(frame: Frame, { operator, args, results }: InstructionOf<"vector">): Expr {
  const type = frame.typeOf<VectorType>(operator === "splat" ? results[0] : args[0]);
  const result = frame.typeOf<VectorType>(results[0]);
  const operands = args.map((arg) => frame.scalar(arg));
  const [shape, sign] = [shapeOf(type), signOf(type.lane)];
  const integerShape = shape.replace("f", "i") as Shape;
  const simd = (
    family: Shape | "v128",
    name: string,
    gives: WasmType = "v128",
    from = operands,
    lane?: number,
  ): Expr => ({
    op: "simd",
    type: gives,
    family,
    name,
    args: from,
    lane,
  });
  const atLane = (build: (lane: number) => Expr): Expr => {
    const index = known(operands[1]);
    if (index !== undefined) return build(index & (type.count - 1));
    let chosen = build(0);
    for (let lane = 1; lane < type.count; lane++)
      chosen = select(apply("eq", operands[1], i32(lane)), build(lane), chosen);
    return chosen;
  };

  switch (operator) {
    case "add":
    case "sub":
    case "mul":
    case "div":
    case "neg":
    case "abs":
    case "sqrt":
    case "floor":
    case "ceil":
    case "trunc":
    case "shl":
    case "eq":
    case "ne":
    case "splat":
      return simd(shape, operator);
    case "add_saturating":
    case "sub_saturating":
      return simd(shape, `${operator.slice(0, 3)}_saturate${sign}`);
    case "min":
    case "max":
    case "shr":
    case "lt":
    case "le":
    case "gt":
    case "ge":
      return simd(shape, operator + sign);
    case "and":
    case "or":
    case "xor":
    case "not":
      return simd("v128", operator);
    case "select":
      return simd("v128", "bitselect", "v128", [operands[1], operands[2], operands[0]]);
    case "any":
      return simd("v128", "any_true", "i32");
    case "all":
      return simd(integerShape, "all_true", "i32");
    case "bitmask":
      return simd(integerShape, "bitmask", "i32");
    case "extract": {
      const name = `extract_lane${type.lane.bits < 32 ? sign : ""}`;
      return atLane((lane) => simd(shape, name, wasmTypeOfScalar(type.lane), [operands[0]], lane));
    }
    case "replace":
      return atLane((lane) => simd(shape, "replace_lane", "v128", [operands[0], operands[2]], lane));
    case "cast":
      return operands[0];
    case "convert":
      return simd(shapeOf(result), sign ? `convert_i32x4${sign}` : `trunc_sat_f32x4${signOf(result.lane)}`);
    case "widen_low":
    case "widen_high":
      return simd(shapeOf(result), `${operator.replace("widen", "extend")}_${shape}${sign}`);
    case "wrap":
      return { op: "simd", type: "v128", family: "i8x16", name: "shuffle", args: operands, bytes: LOW_WORDS };
    case "narrow":
      return simd(shapeOf(result), `narrow_${shape}${signOf(result.lane)}`);
  }
}
