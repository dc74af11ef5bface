/** `npm run fuzz -- [programs|mutants] [RUNS] [SEED]`: fuzzes for longer than the tests do, and shrinks what fails. */
import fc from "fast-check";
import { choiceLists } from "./choices.ts";
import { expectAgreement, expectDiagnosticOrModule } from "./compare.ts";
import { mutants } from "./mutations.ts";
import { randomProgram } from "./program.ts";

const [kind = "programs", runs = "1000", seed = String(Date.now() % 2 ** 31)] = process.argv.slice(2);
const SHRINKING_MILLISECONDS = 60_000;
const tally = new Map();
let firstFailure = Infinity;

async function examine(source) {
  if (kind === "mutants")
    return (await expectDiagnosticOrModule(source, source.length % 8 === 0)) ? "compiled" : "rejected";
  const result = await expectAgreement(source);
  return !result ? "too costly" : result.code === 0 ? "finished" : "panicked";
}

const sources = kind === "mutants" ? mutants : choiceLists.map(randomProgram);
const property = fc.asyncProperty(sources, async (source) => {
  if (Date.now() > firstFailure + SHRINKING_MILLISECONDS) return;
  const outcome = await examine(source).catch((error) => {
    firstFailure = Math.min(firstFailure, Date.now());
    throw error;
  });
  if (firstFailure === Infinity) tally.set(outcome, (tally.get(outcome) ?? 0) + 1);
});

const { failed, counterexample, errorInstance } = await fc.check(property, {
  numRuns: Number(runs),
  seed: Number(seed),
});
console.log(`seed ${seed}: ${[...tally].map(([outcome, amount]) => `${amount} ${outcome}`).join(", ")}`);
if (failed) console.log(`${counterexample[0]}\n\n${errorInstance.stack}`);
process.exitCode = failed ? 1 : 0;
