/** Compares the arithmetic with what the engine's own Wasm instructions compute, and spot-checks the narrow types. */
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { inspect } from "node:util";
import loadWabt from "wabt";
import { binaryFunction, convertFunction, reinterpretFunction, unaryFunction } from "../../ir/arithmetic.ts";
import { SCALARS } from "../../ir/types.ts";

const wabt = await loadWabt();
const { i8, i16, i32, i64, u8, u16, u32, u64, f32, f64, bool } = SCALARS;
const wasmType = (type) => (type.family === "float" ? "f" : "i") + type.bits;
const sign = (type) => ({ signed: "_s", unsigned: "_u", float: "" })[type.family];

const samples = {
  i32: fc.integer(),
  u32: fc.integer().map((n) => n >>> 0),
  i64: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  u64: fc.bigInt(0n, 2n ** 64n - 1n),
  f32: fc.float(),
  f64: fc.oneof(fc.double(), fc.double({ min: -(2 ** 65), max: 2 ** 65 }), fc.integer()),
};

function expectAgreement(instruction, params, result, ours) {
  const gets = params.map((_, index) => `local.get ${index}`).join(" ");
  const signature = `(param ${params.map(wasmType).join(" ")}) (result ${wasmType(result)})`;
  const { buffer } = wabt.parseWat("", `(func (export "f") ${signature} ${gets} ${instruction})`).toBinary({});
  const theirs = new WebAssembly.Instance(new WebAssembly.Module(buffer)).exports.f as (...args) => never;
  const unsigned = (value) => (result.bits === 64 ? BigInt.asUintN(64, value) : value >>> 0);
  for (const args of fc.sample(fc.tuple(...params.map(({ name }) => samples[name])), { seed: 1, numRuns: 300 })) {
    if (/i\d+\.(div|rem)/.test(instruction) && (args[1] == 0 || args[1] == -1)) continue;
    const wanted = result.family === "unsigned" ? unsigned(theirs(...args)) : theirs(...args);
    expect(`${instruction} ${args} ${inspect(ours(...args))}`).toBe(`${instruction} ${args} ${inspect(wanted)}`);
  }
}

test.each([i32, u32, i64, u64, f32, f64])("$name computes as Wasm does", (type) => {
  const isFloat = type.family === "float";
  const binary = isFloat ? "add sub mul div" : "add sub mul div rem and or xor shl shr rotl rotr";
  for (const operator of binary.split(" ")) {
    const suffix = ["div", "rem", "shr"].includes(operator) ? sign(type) : "";
    expectAgreement(`${wasmType(type)}.${operator}${suffix}`, [type, type], type, binaryFunction(operator, type));
  }
  for (const operator of (isFloat ? "neg abs sqrt floor ceil trunc" : "clz ctz popcnt").split(" ")) {
    expectAgreement(`${wasmType(type)}.${operator}`, [type], type, unaryFunction(operator, type));
  }
  for (const float of isFloat ? [] : [f32, f64]) {
    const convert = `${float.name}.convert_${wasmType(type)}${sign(type)}`;
    const truncate = `${wasmType(type)}.trunc_sat_${float.name}${sign(type)}`;
    expectAgreement(convert, [type], float, convertFunction(type, float));
    expectAgreement(truncate, [float], type, convertFunction(float, type));
  }
});

test("the corners of each width", () => {
  expect(binaryFunction("div", i32)(-(2 ** 31), -1)).toBe(-(2 ** 31));
  expect(binaryFunction("div", i8)(-128, -1)).toBe(-128);
  expect(binaryFunction("rem", i16)(-4, 2)).toBe(0);
  expect(binaryFunction("shl", u8)(0x81, 9)).toBe(2);
  expect(binaryFunction("rotl", i8)(-127, 1)).toBe(3);
  expect(binaryFunction("rotr", u16)(1, 1)).toBe(0x8000);
  expect(binaryFunction("ne", f64)(NaN, NaN)).toBe(1);
  expect(unaryFunction("clz", i8)(-1)).toBe(0);
  expect(unaryFunction("ctz", u16)(0)).toBe(16);
  expect(unaryFunction("popcnt", i16)(-1)).toBe(16);
  expect(unaryFunction("not", bool)(1)).toBe(0);
  expect(convertFunction(i32, u8)(300)).toBe(44);
  expect(convertFunction(i8, u64)(-1)).toBe(2n ** 64n - 1n);
  expect(convertFunction(f64, i8)(-1e9)).toBe(-128);
  expect(convertFunction(u64, f32)(2n ** 60n + 2n ** 36n + 1n)).toBe(2 ** 60 + 2 ** 37);
  expect(reinterpretFunction(f32)(-0)).toBe(2 ** 31);
  expect(reinterpretFunction(u64)(0x3ffn << 52n)).toBe(1);
});
