/** Random loops over arrays must do the same with and without the loop passes. `LOOP_SEEDS=2000` tries more. */
import { expect, test } from "@jest/globals";
import { emitModule } from "../../backend-wasm/index.ts";
import { lowerToIr } from "../../driver/pipeline.ts";
import { printProgram } from "../../ir/print.ts";
import { runCommand } from "../../runtime/host/run-command.ts";
import { memorySystem } from "../runtime/support.ts";
import { open, render } from "../support/run.ts";
import { randomInputs, randomLoops } from "./random-loops.ts";
import { run } from "./support.ts";

const LOOP_PASSES = [
  ...["forward-lengths", "rotate-loops", "hoist-invariants", "use-ranges", "version-loops"],
  ...["promote-elements", "presize-pushes", "vectorize", "select-values", "infer-uniqueness"],
];
const FIRST = Number(process.env.LOOP_FIRST_SEED ?? 0);
const SEEDS = Number(process.env.LOOP_SEEDS ?? 24);
const RUNS = 16;

const passesThatActed = new Set();

function lower(source, options) {
  const { program, diagnostics } = lowerToIr(...open(source), { mode: "release", purpose: "run", ...options });
  if (!program) throw new Error(render(diagnostics));
  return program;
}

function host(inputs) {
  const [left, notes] = [[...inputs], []];
  return { notes, env: { pick: () => left.shift(), note: (value) => void notes.push(value) } };
}

/** Nothing if the program goes on for too long, as one whose counter wraps may. */
function interpreted(program, inputs, maxSteps) {
  const { notes, env } = host(inputs);
  const { exitCode, panic, leaks, stats } = run(program, { imports: () => ({ env }), maxSteps });
  if (panic?.message.startsWith("stopped after")) return undefined;
  const stderr = panic ? `panic: ${panic.message}\n  at main.sor:${panic.site?.line}:${panic.site?.column}\n` : "";
  return { outcome: { inputs, exitCode, stderr, notes, leaks }, copies: stats.copies };
}

function executed(wasm, inputs) {
  const { notes, env } = host(inputs);
  const system = memorySystem();
  const exitCode = runCommand(wasm, system, { imports: { env } });
  return { inputs, exitCode, stderr: system.text("stderr"), notes, leaks: [] };
}

test.each(Array.from({ length: SEEDS }, (_, index) => FIRST + index))("random loops %i", (seed) => {
  const source = randomLoops(seed);
  const plain = lower(source, { disabled: LOOP_PASSES });
  let before = "";
  const optimised = lower(source, {
    verify: true,
    disabled: seed % 4 === 3 ? [LOOP_PASSES[(seed >> 2) % LOOP_PASSES.length]] : [],
    afterPass(name, program) {
      const after = printProgram(program);
      if (after !== before) passesThatActed.add(name);
      before = after;
    },
  });
  const { wasm } = emitModule(optimised, { mode: "dev", checkLeaks: true });

  for (let round = 0; round < RUNS; round++) {
    const inputs = randomInputs(seed * RUNS + round);
    const expected = interpreted(plain, inputs, 100_000);
    if (expected === undefined) continue;
    const actual = interpreted(optimised, inputs, 1_000_000);
    expect(actual?.outcome).toEqual(expected.outcome);
    expect(actual.copies).toBeLessThanOrEqual(expected.copies);
    expect(executed(wasm, inputs)).toEqual(expected.outcome);
  }
});

test("the random loops exercise each pass", () => {
  expect(LOOP_PASSES.filter((name) => !passesThatActed.has(name))).toEqual([]);
});
