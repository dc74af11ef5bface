/** Every scalar operation, on the edges of its type, against the IR's own arithmetic. */
import { expect, test } from "@jest/globals";
import { binaryFunction, convertFunction, isComparison, unaryFunction } from "../../ir/arithmetic.ts";
import { SCALARS } from "../../ir/types.ts";
import { build, instantiate } from "./support.ts";

const BINARY = "add sub mul div rem and or xor shl shr rotl rotr eq ne lt le gt ge".split(" ");
const UNARY = "neg not clz ctz popcnt abs sqrt floor ceil trunc".split(" ");
const FLOATS = [0, -0, 0.5, -0.9, 1, -2.5, 127.9, -129, 255.5, 65536, -40000, 2 ** 31, 2 ** 32, 2 ** 63, -1e30, 1e30];

function samples(type) {
  if (type.family === "bool") return [0, 1];
  if (type.family === "float") return [...FLOATS, NaN, Infinity, -Infinity].map(convertFunction(SCALARS.f64, type));
  const top = 1n << BigInt(type.bits - 1);
  const integers = [0n, 1n, -1n, 2n, 7n, -7n, 8n, 9n, 33n, 65n, top, top - 1n, top + 1n, 0x123456789abcdef1n];
  return integers.map((n) => convertFunction(SCALARS.i64, type)(BigInt.asIntN(64, n)));
}

function operations(type) {
  const binary = BINARY.filter((op) => binaryFunction(op, type)).map((op) => {
    return { op, arity: 2, result: isComparison(op) ? SCALARS.bool : type, model: binaryFunction(op, type) };
  });
  const unary = UNARY.filter((op) => unaryFunction(op, type)).map((op) => {
    return { op, arity: 1, result: type, model: unaryFunction(op, type) };
  });
  const conversions = Object.values(SCALARS)
    .filter((result) => result.family !== "bool")
    .map((result) => ({ op: "convert", arity: 1, result, model: convertFunction(type, result) }));
  return [...binary, ...unary, ...conversions];
}

/** Wasm gives unsigned words as signed. Narrow results are left alone, so that one out of range shows. */
function fromWasm(type, value) {
  return type.name === "u32" ? value >>> 0 : type.name === "u64" ? BigInt.asUintN(64, value) : value;
}

test.each(Object.keys(SCALARS))("%s", (name) => {
  const type = SCALARS[name];
  const all = operations(type);
  const functions = all.map(({ op, arity, result }, i) => {
    const params = ["a", "b"].slice(0, arity);
    const declared = params.map((param) => `${param}: ${name}`);
    return `export f${i} = f${i}
      fn f${i}(${declared}) -> ${result.name} {
        r: ${result.name} = ${op} ${params}
        return r
      }`;
  });
  for (const mode of ["dev", "release"]) {
    const exports = instantiate(build(functions.join("\n"), { mode }));
    const wrong = all.flatMap(({ op, result, model }, i) =>
      samples(type).flatMap((a) =>
        samples(type)
          .filter((b) => b != 0 || type.family === "float" || (op !== "div" && op !== "rem"))
          .map((b) => ({ op, to: result.name, a, b, got: fromWasm(result, exports[`f${i}`](a, b)), want: model(a, b) }))
          .filter(({ got, want }) => !Object.is(got, want)),
      ),
    );
    expect(wrong.slice(0, 5)).toEqual([]);
  }
});

test("dividing the least integer by a constant -1 wraps", () => {
  const text = `export f = f
    fn f(a: i64) -> i64 {
      b: i64 = const -1
      r: i64 = div a, b
      return r
    }`;
  expect(instantiate(build(text, { mode: "dev" })).f(-(2n ** 63n))).toBe(-(2n ** 63n));
});
