/**
 * Checks and runs entries at a prompt, on the IR's interpreter. Each runs once: what it leaves is kept as values, and
 * is passed to the entries that use it. docs/repl.md says how the parts fit.
 */
import { diagnosticsOf } from "../frontend/check-program.ts";
import { severityOf, type Diagnostic } from "../frontend/diagnostic.ts";
import { report } from "../frontend/names/declarations.ts";
import type { Source, SourceHost } from "../frontend/names/load.ts";
import { checkEntry, type CheckedEntry, type Earlier } from "../frontend/prompt/check-entry.ts";
import { withKeysOf } from "../frontend/prompt/impls.ts";
import type { Variable } from "../frontend/prompt/variables.ts";
import { Panic } from "../ir/interpreter/heap.ts";
import { Workspace } from "../ir/interpreter/workspace.ts";
import { lowerEntry, type Dyns, type LoweredEntry } from "../ir/lower/entry.ts";
import { runPasses } from "../ir/pipeline.ts";
import { WASI_MODULE } from "../runtime/abi.ts";
import type { System } from "../runtime/host/system.ts";
import { createWasi } from "../runtime/host/wasi.ts";
import { join } from "./paths.ts";
import { withinLimits } from "./pipeline.ts";
import type { FileSystem } from "./sources.ts";
import { versionedHost } from "./versions.ts";

export interface ReplOptions {
  readonly files: FileSystem;
  /** The true path that relative imports start from. */
  readonly folder: string;
  readonly system: System;
  /** Takes an entry's errors and warnings, before it runs. */
  readonly report: (diagnostics: readonly Diagnostic[]) => void;
  readonly dump: SourceHost["dump"];
  /** Called every so often while an entry runs; it may throw to stop it. */
  readonly poll: () => void;
}

export type Outcome =
  /** There is no text for `()`. */
  | { readonly kind: "done"; readonly text?: string }
  | { readonly kind: "rejected" }
  | { readonly kind: "panicked"; readonly panic: Pick<Panic, "message" | "site"> };

export class Repl {
  private readonly host: SourceHost;
  private readonly workspace: Workspace<Variable>;
  private earlier: Earlier = { variables: new Map(), keys: new Map(), macroPrograms: new Map() };
  private dyns: Dyns = new Map();
  private entryCount = 0;

  constructor(private readonly options: ReplOptions) {
    const { files, dump, system, poll } = options;
    this.host = versionedHost(files, dump);
    this.workspace = new Workspace({
      write: (stream, bytes) => system[stream](bytes),
      imports: (memory) => ({ [WASI_MODULE]: createWasi(system, memory) }),
      poll,
    });
  }

  /** What `poll`, the system or a call of `exit` throws passes through, and like a panic changes no variable. */
  run(contents: Source["contents"]): Outcome {
    const compiled = this.compile(contents, 0, (entry) => this.lower(entry));
    if (!compiled) return { kind: "rejected" };
    const { entry, lowered } = compiled;
    const { earlier } = this;
    // Definitions stay even if the statements beside them fail.
    this.earlier = {
      ...earlier,
      program: entry.hasItems ? entry.program : (earlier.program ?? entry.program),
      keys: withKeysOf(lowered.types, earlier.keys),
    };
    this.dyns = lowered.dyns;
    try {
      const text = this.workspace.run({ ...lowered, inputs: entry.inputs, outputs: entry.outputs });
      this.keepVariables([...entry.visible, ...entry.outputs]);
      return { kind: "done", text: entry.prints ? text : undefined };
    } catch (error) {
      if (error instanceof Panic) return { kind: "panicked", panic: error };
      throw error;
    }
  }

  /** The type of the expression that starts at `start`. Nothing runs, and nothing is kept. */
  typeOf(contents: Source["contents"], start: number): Outcome {
    const text = this.compile(contents, start, ({ typeText, program: { root } }) => {
      const span = { start, end: root.file.text.trimEnd().length };
      if (typeText === undefined) report(root, "syntax", span, "only an expression has a type");
      return typeText;
    });
    return text === undefined ? { kind: "rejected" } : { kind: "done", text };
  }

  /** Checks an entry and, if it has no errors, gives it to `finish`, which may add some to its world. */
  private compile<Result>(
    contents: Source["contents"],
    start: number,
    finish: (entry: CheckedEntry) => Result | undefined,
  ): Result | undefined {
    const path = `<entry ${++this.entryCount}>`;
    const source = { id: join(this.options.folder, path), path, package: "", contents };
    const compiled = withinLimits(source, () => {
      const { diagnostics, entry } = checkEntry(source, start, this.host, this.earlier);
      const result = entry && finish(entry);
      if (!entry || result !== undefined) return { diagnostics, result };
      return { diagnostics: diagnosticsOf(entry.program).filter((each) => severityOf(each) === "error") };
    });
    this.options.report(compiled.diagnostics);
    return "result" in compiled ? compiled.result : undefined;
  }

  private lower(entry: CheckedEntry): { entry: CheckedEntry; lowered: LoweredEntry } | undefined {
    const lowered = lowerEntry(entry, this.dyns);
    if (!lowered) return undefined;
    const external = [...lowered.program.imports.values()].find(({ module }) => module !== WASI_MODULE);
    if (external) {
      const message = `this needs the \`extern fn\` \`${external.field}\`, and the prompt has no host to supply it`;
      report(entry.program.root, "misplaced", entry.body.routine.body.span, message, {
        hint: "put the program in a file, and use `sorrel run --imports`",
      });
      return undefined;
    }
    runPasses(lowered.program, { mode: "dev" });
    return { entry, lowered };
  }

  /** Of two with the same name, the later is kept. */
  private keepVariables(candidates: readonly Variable[]): void {
    const variables = new Map(candidates.map((variable) => [variable.name, variable]));
    this.workspace.forget([...this.earlier.variables.values()].filter((old) => variables.get(old.name) !== old));
    this.earlier = { ...this.earlier, variables };
  }
}
