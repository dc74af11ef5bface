/** Runs the tests of a module that was built for them, each in an instance of its own. */
import { TEST_IMPORT } from "../ir/lower/lower-program.ts";
import { runCommand } from "../runtime/host/run-command.ts";
import type { System } from "../runtime/host/system.ts";

export interface TestResult {
  readonly title: string;
  readonly passed: boolean;
  /** What it printed, and the report of its panic or leak. */
  readonly output: string;
  /** Whether it drew random numbers, so that repeating it takes the seed. */
  readonly usedSeed: boolean;
}

/** In characters. The end is kept, since that is where a failure is reported. */
const KEPT_OUTPUT = 1_000_000;

/** The library draws its first seed from the host's random bytes, so repeating those replays a run. */
export function* runTests(
  wasm: Uint8Array,
  titles: readonly string[],
  seed: bigint,
  env: System["env"] = {},
): Generator<TestResult> {
  const module = new WebAssembly.Module(wasm as Uint8Array<ArrayBuffer>);
  const seedBytes = new Uint8Array(BigInt64Array.of(seed).buffer);
  for (const [index, title] of titles.entries()) {
    const decoder = new TextDecoder();
    let output = "";
    const write = (bytes: Uint8Array): void => {
      output += decoder.decode(bytes, { stream: true });
      if (output.length > 2 * KEPT_OUTPUT) output = `(earlier output is left out)\n${output.slice(-KEPT_OUTPUT)}`;
    };
    let usedSeed = false;
    const random = (buffer: Uint8Array): void => {
      usedSeed = true;
      buffer.forEach((_, at) => (buffer[at] = seedBytes[at % seedBytes.length]));
    };
    const system: System = { args: [title], env, stdin: () => 0, stdout: write, stderr: write, folders: [], random };
    const code = runCommand(module, system, {
      imports: { [TEST_IMPORT.module]: { [TEST_IMPORT.field]: () => index } },
    });
    yield { title, passed: code === 0, output: output || (code === 0 ? "" : `exited with code ${code}\n`), usedSeed };
  }
}
