import { randomBytes } from "node:crypto";
import picocolors from "picocolors";
import { diskFiles } from "../../driver/node.ts";
import { build } from "../../driver/pipeline.ts";
import { runTests, type TestResult } from "../../driver/run-tests.ts";
import { sourceHost } from "../../driver/sources.ts";
import { severityOf } from "../../frontend/diagnostic.ts";
import type { Source } from "../../frontend/names/load.ts";
import { decodeSource } from "../../frontend/syntax/decode.ts";
import { LoadError } from "../../driver/host.ts";
import { firstSightings, openEntry, printDiagnostics } from "../compiling.ts";
import { whileCompiling } from "../engine.ts";
import { sourcesAt } from "../find-sources.ts";
import { nodeSystem } from "../node-system.ts";
import type { TestTask } from "../tasks.ts";
import { EXIT, printError, printLine, usesColor } from "../terminal.ts";

/** A file that is named is always built; one that is found, only if it seems to hold tests. */
function entriesAt(path: string): Source[] {
  const entries = sourcesAt(path).map((file) => ({ file, entry: openEntry(diskFiles, file) }));
  const holdsTests = ({ contents }: Source): boolean => /\btest\s*"/.test(decodeSource(path, contents).file.text);
  return entries.filter(({ file, entry }) => file === path || holdsTests(entry)).map(({ entry }) => entry);
}

/** `for_all` names the seed itself, unless its property panics. */
function describeFailure({ output, usedSeed }: TestResult, seed: bigint): string {
  const flag = `--seed ${seed}`;
  return output.trimEnd() + (usedSeed && !output.includes(flag) ? `\nto replay it, use \`sorrel test ${flag}\`` : "");
}

export async function testCommand({
  paths,
  filter = "",
  seed = randomBytes(8).readBigInt64LE() >> 16n,
}: TestTask): Promise<number> {
  const { green, red } = picocolors.createColors(usesColor(1));
  const { env } = nodeSystem({ args: [] });
  const isNew = firstSightings();
  let [passed, failed] = [0, 0];
  for (const entry of new Map(paths.flatMap(entriesAt).map((each) => [each.id, each])).values()) {
    const options = {
      mode: "dev",
      purpose: "test",
      checkLeaks: true,
      filter: (title: string) => title.includes(filter),
    } as const;
    const {
      diagnostics,
      wasm,
      tests = [],
    } = await whileCompiling(() => build(entry, sourceHost(diskFiles, printError), options));
    printDiagnostics(diagnostics.filter((each) => (wasm || severityOf(each) === "error") && isNew(each)));
    if (!wasm) {
      printError(`error: cannot run the tests of ${entry.path}, because of the errors above`);
      failed++;
    }
    try {
      for (const result of wasm ? runTests(wasm, tests, seed, env) : []) {
        printLine(`${result.passed ? green("ok  ") : red("FAIL")} ${entry.path}: ${result.title}`);
        if (result.passed) passed++;
        else failed++;
        if (!result.passed) printLine(describeFailure(result, seed).replace(/^/gm, "     "));
      }
    } catch (error) {
      if (!(error instanceof LoadError)) throw error;
      printError(`error: cannot run the tests of ${entry.path}: ${error.message}`);
      failed++;
    }
  }
  if (passed + failed === 0)
    printError(
      filter ? `warning: no test has ${JSON.stringify(filter)} in its name` : "warning: found no `test` blocks",
    );
  printLine(`${passed} passed, ${failed} failed`);
  return failed > 0 ? EXIT.failure : EXIT.success;
}
