import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { choiceLists } from "./choices.ts";
import { expectAgreement, expectDiagnosticOrModule } from "./compare.ts";
import { mutants } from "./mutations.ts";
import { randomProgram } from "./program.ts";

const programs = fc.sample(choiceLists, { seed: 1, numRuns: 30 }).map(randomProgram);

test("random programs do the same on the interpreter and in dev and release builds, and leak nothing", async () => {
  expect(new Set(await expectAgreement(programs))).toEqual(new Set([0, 101]));
});

/** Spoils the programs' own functions. The verifier is off, so that it is the comparison that must notice. */
function without(op) {
  const afterPass = (name, { functions }) => {
    if (name !== "count-references") return;
    for (const block of [...functions.values()]
      .filter((func) => /^run\b/.test(func.name))
      .flatMap(({ blocks }) => blocks)) {
      const index = block.instructions.findIndex((instruction) => instruction.op === op);
      if (index >= 0) block.instructions.splice(index, 1);
    }
  };
  return { verify: false, release: { mode: "dev", checkLeaks: true, afterPass } };
}

test.each(["dup", "check_index"])("the comparison catches a compiler that leaves out a `%s`", async (op) => {
  await expect(expectAgreement(programs, without(op))).rejects.toThrow(/deep-equal|deepStrictEqual/);
});

test("a damaged program gets a diagnostic or a valid module", async () => {
  const compiled = [];
  for (const source of fc.sample(mutants, { seed: 1, numRuns: 200 }))
    compiled.push(await expectDiagnosticOrModule(source, source.length % 8 === 0));
  expect(new Set(compiled)).toEqual(new Set([true, false]));
});
