/** Every operator on every vector type that has it, in Wasm against the interpreter. */
import { expect, test } from "@jest/globals";
import { SCALARS, VECTORS } from "../../ir/types.ts";
import { VECTOR_OPERATORS, vectorSignature } from "../../ir/vectors.ts";
import { expectAgreement, lines } from "./support.ts";

const INTEGERS = [0n, -1n, 1n, 127n, 128n, -129n, 255n, 32767n, 40000n, -(2n ** 31n), 2n ** 32n - 3n, 2n ** 63n];
const FLOATS = ["0", "-0", "1.5", "-2.5", "NaN", "Infinity", "3e9", "-7.25", "0.1", "-1e30", "255.5", "1.5"];

function literal({ family, bits }, seed) {
  if (family === "float") return FLOATS[seed % FLOATS.length];
  return (family === "signed" ? BigInt.asIntN : BigInt.asUintN)(bits, INTEGERS[seed % INTEGERS.length]);
}

function programFor(vector) {
  const body = [];
  const emit = (type, operation) => `v${body.push(`v${body.length + 1}: ${type} = ${operation}`)}`;

  function operand(type, seed) {
    if (type.kind === "scalar") return emit(type.name, `const ${literal(type, seed)}`);
    const values = lines(type.count, (lane) => literal(type.lane, seed + lane * (1 + (seed % 3))), ", ");
    return emit(type.name, `array_load ${emit(`[${type.lane.name}]`, `const_array [${values}]`)}, zero`);
  }

  /** Floats are logged as numbers, since the bits of a NaN are not fixed. */
  function log(type, value) {
    if (type.kind === "scalar") return body.push(`call_import log(${emit("f64", `convert ${value}`)})`);
    const shown = type.lane.family === "float" ? type : VECTORS.find(({ name }) => name === "u32x4");
    const cast = emit(shown.name, `vector cast ${value}`);
    for (let lane = 0; lane < shown.count; lane++) {
      log(shown.lane, emit(shown.lane.name, `vector extract ${cast}, ${emit("i32", `const ${lane}`)}`));
    }
  }

  for (const operator of VECTOR_OPERATORS) {
    const signatures = VECTORS.flatMap((result) => vectorSignature(operator, vector, result) ?? []);
    for (const { args, results } of new Map(signatures.map((each) => [each.results[0], each])).values()) {
      for (const seed of [0, 4, 8]) {
        const isLane = (index) => index === 1 && (operator === "extract" || operator === "replace");
        const lane = () => (seed === 0 ? "one" : emit("i32", `const ${vector.count - seed / 4}`));
        const operands = args.map((type, index) => (isLane(index) ? lane() : operand(type, seed + 5 * index)));
        const result = results[0] === SCALARS.bool ? "bool" : results[0].name;
        const value = emit(result, `vector ${operator} ${operands.join(", ")}`);
        if (result === "bool") log(SCALARS.u8, emit("u8", `convert ${value}`));
        else log(results[0], value);
      }
    }
  }
  return `import log = env.log(value f64)
    main main
    fn all(zero: i32, one: i32) {\n${body.join("\n")}\n return\n}
    fn main() -> i32 {\n zero: i32 = const 0\n one: i32 = const 1\n call all(zero, one)\n return zero\n}`;
}

test.each(VECTORS.map((vector) => [vector.name, vector]))("the operators on %s", (_, vector) => {
  expect(expectAgreement(programFor(vector), { builds: [{ mode: "dev" }] }).log.length).toBeGreaterThan(100);
});
