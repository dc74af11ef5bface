import { expect, test } from "@jest/globals";
import { runPasses } from "../../ir/pipeline.ts";
import { randomProgram } from "./random-program.ts";
import { optionalPasses, run } from "./support.ts";

const OPTIONAL = optionalPasses("release");
const SEEDS = Number(process.env.IR_SEEDS ?? 60);

function behaviour(seed, options) {
  const program = randomProgram(seed);
  runPasses(program, { verify: true, ...options });
  const { exitCode, panic, leaks, output } = run(program);
  return { exitCode, panic, leaks, output };
}

test.each(Array.from({ length: SEEDS }, (_, seed) => seed))("optimising random program %i changes nothing", (seed) => {
  const plain = behaviour(seed, { mode: "dev", disabled: OPTIONAL });
  expect(plain.leaks).toEqual([]);
  for (const mode of ["dev", "release", "size"]) expect(behaviour(seed, { mode })).toEqual(plain);
  expect(behaviour(seed, { mode: "release", disabled: [OPTIONAL[seed % OPTIONAL.length]] })).toEqual(plain);
});
