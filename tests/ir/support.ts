import { interpret } from "../../ir/interpreter/interpret.ts";
import { parseProgram } from "../../ir/parse.ts";
import { runPasses } from "../../ir/pipeline.ts";

export function compile(text, options = {}) {
  const program = parseProgram(text);
  runPasses(program, { mode: "dev", verify: true, ...options });
  return program;
}

/** Interprets a counted program, and adds its output, as Latin-1, to the outcome. */
export function run(program, options = {}) {
  let output = "";
  const write = (_, bytes) => (output += Buffer.from(bytes).toString("latin1"));
  return { ...interpret(program, { write, ...options }), output };
}

/** The names of the optional passes of a mode. */
export function optionalPasses(mode) {
  const names = new Set<string>();
  compile("", { mode, afterPass: (name) => names.add(name) });
  const required = ["prune", "box-types", "tail-constructors", "self-tail-calls", "count-references"];
  return [...names].filter((name) => !required.includes(name));
}
