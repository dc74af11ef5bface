/** `npm run fuzz -- [programs|mutants] [RUNS] [SEED]`: fuzzes for longer than the tests do, and shrinks what fails. */
import fc from "fast-check";
import { choiceLists } from "./choices.ts";
import { expectAgreement, expectDiagnosticOrModule } from "./compare.ts";
import { mutants } from "./mutations.ts";
import { batchOf, randomProgram } from "./program.ts";

const BATCH = 25;
const SHRINKING_MILLISECONDS = 60_000;

const FUZZERS = {
  programs: {
    inputs: choiceLists,
    show: (batch) => batchOf(batch.map(randomProgram)),
    async examine(batch) {
      const codes = await expectAgreement(batch.map(randomProgram), { verify: batch.length === 1 });
      return codes.map((code) => (code === undefined ? "too costly" : code === 0 ? "finished" : "panicked"));
    },
  },
  mutants: {
    inputs: mutants,
    show: (batch) => batch.join("\n"),
    async examine(batch) {
      const outcomes = [];
      for (const source of batch)
        outcomes.push((await expectDiagnosticOrModule(source, source.length % 8 === 0)) ? "compiled" : "rejected");
      return outcomes;
    },
  },
};

const [kind = "programs", runs = "1000", seed = String(Date.now() % 1e6)] = process.argv.slice(2);
const { inputs, show, examine } = FUZZERS[kind];

/** Finds the input of the batch that fails alone, if there is one, and makes it as small as time allows. */
async function report(batch, error) {
  const deadline = Date.now() + SHRINKING_MILLISECONDS;
  const property = fc.asyncProperty(inputs, async (input) => void (Date.now() < deadline && (await examine([input]))));
  const { counterexample, errorInstance } = await fc.check(property, {
    numRuns: batch.length,
    examples: batch.map((input) => [input]),
  });
  console.log(`${show(counterexample ?? batch)}\n\n${(errorInstance ?? error).stack}`);
  process.exitCode = 1;
}

const tally = new Map();
for (let done = 0; done < Number(runs) && !process.exitCode; done += BATCH) {
  const batch = fc.sample(inputs, {
    seed: Number(seed) * 1_000_003 + done,
    numRuns: Math.min(BATCH, Number(runs) - done),
  });
  const outcomes = await examine(batch).catch((error) => report(batch, error));
  for (const outcome of outcomes ?? []) tally.set(outcome, (tally.get(outcome) ?? 0) + 1);
  console.error(`seed ${seed}: ${[...tally].map(([outcome, amount]) => `${amount} ${outcome}`).join(", ")}`);
}
