/** Runs macros for the front end, on the IR's interpreter, so that `check` needs no back end. */
import type { MacroCompiler } from "../frontend/macros/values.ts";
import { repeatedCalls } from "../ir/interpreter/calls.ts";
import { lowerProgram } from "../ir/lower/lower-program.ts";
import { runPasses } from "../ir/pipeline.ts";

/** For each use. Each takes about a second to reach. */
const LIMITS = { steps: 20_000_000, stackWords: 4_000_000, elements: 30_000_000 };

export const compileMacro: MacroCompiler = (checked, macro) => {
  const program = lowerProgram(checked, { fileName: ({ path }) => path, macro });
  if (!program) {
    // Taken back, so that the other macros of that file can still run.
    const failure = checked.world.diagnostics.pop()?.message ?? "it cannot be compiled";
    return () => ({ failure });
  }
  runPasses(program, { mode: "dev" });
  const call = repeatedCalls(program, LIMITS);
  return (input) => {
    const outcome = call(input);
    if ("value" in outcome) return outcome;
    const { message, site } = outcome.panic;
    if (outcome.stderr.startsWith("\0")) return { failure: message, reported: outcome.stderr.slice(1) };
    return { failure: site ? `${message}, at ${site.file}:${site.line}:${site.column}` : message };
  };
};
