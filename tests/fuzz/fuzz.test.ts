import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { choiceLists } from "./choices.ts";
import { expectAgreement, expectDiagnosticOrModule } from "./compare.ts";
import { mutants } from "./mutations.ts";
import { randomProgram } from "./program.ts";

const programs = fc.sample(choiceLists, { seed: 1, numRuns: 40 }).map(randomProgram);

test("random programs do the same on the interpreter and in dev and release builds, and leak nothing", async () => {
  const codes = [];
  for (const source of programs) codes.push((await expectAgreement(source))?.code);
  expect(new Set(codes)).toEqual(new Set([0, 101]));
});

/** With the verifier off, so that it is the comparison that notices. */
function without(op, which) {
  const afterPass = (name, { functions }) => {
    if (name !== "count-references") return;
    for (const block of [...functions.values()].filter(which).flatMap(({ blocks }) => blocks)) {
      const index = block.instructions.findIndex((instruction) => instruction.op === op);
      if (index >= 0) block.instructions.splice(index, 1);
    }
  };
  return [{ mode: "dev", checkLeaks: true, verify: false, afterPass }];
}

test.each(["dup", "check_index"])("the comparison catches a compiler that leaves out a `%s`", async (op) => {
  const sabotaged = async () => {
    for (const source of programs)
      await expectAgreement(
        source,
        without(op, ({ name }) => name === "main"),
      );
  };
  await expect(sabotaged()).rejects.toThrow(/deep-equal/);
});

test("a damaged program gets a diagnostic or a valid module", async () => {
  const compiled = [];
  for (const source of fc.sample(mutants, { seed: 1, numRuns: 200 }))
    compiled.push(await expectDiagnosticOrModule(source, source.length % 8 === 0));
  expect(new Set(compiled)).toEqual(new Set([true, false]));
});
