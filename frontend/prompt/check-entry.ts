/**
 * The front end for one entry at the prompt. The entry gets a world of its own, which shares the modules of the one
 * before it, with all that is known of them. No earlier world changes, so an entry that fails is simply dropped.
 */
import { checkLoaded, diagnosticsOf, macroHost, type CheckedProgram } from "../check-program.ts";
import { hasErrors, type Diagnostic } from "../diagnostic.ts";
import type { MacroHost } from "../macros/run.ts";
import { report, type ImplDecl } from "../names/declarations.ts";
import { loadWorld, type Source, type SourceHost } from "../names/load.ts";
import { decodeSource } from "../syntax/decode.ts";
import { parseEntry } from "../syntax/entry.ts";
import { implsOf, rejectRearranging, replacedBy, type Keys } from "./impls.ts";
import { declareEntry, hideOlder } from "./scope.ts";
import { checkEntryStatements, type CheckedStatements } from "./statements.ts";
import type { Variable } from "./variables.ts";
import { rewordForPrompt } from "./wording.ts";

/** What the entries so far have left. */
export interface Earlier {
  /** That of the last entry with items, or else of the first, which loaded the prelude. */
  readonly program?: CheckedProgram;
  readonly variables: ReadonlyMap<string, Variable>;
  readonly keys: Keys;
  readonly macroPrograms: MacroHost["programs"];
}

export interface CheckedEntry extends CheckedStatements {
  readonly program: CheckedProgram;
  readonly hasItems: boolean;
  /** Its own, and those of the files that it loads. */
  readonly impls: readonly ImplDecl[];
  /** The earlier variables that its items do not hide. */
  readonly visible: readonly Variable[];
}

/** The entry is the source's text from `start` on. There is none after an error. */
export function checkEntry(
  source: Source,
  start: number,
  host: SourceHost,
  earlier: Earlier,
): { diagnostics: readonly Diagnostic[]; entry?: CheckedEntry } {
  const { file, diagnostics: encodingErrors } = decodeSource(source.path, source.contents);
  if (encodingErrors.length > 0) return { diagnostics: encodingErrors };
  const parsed = parseEntry(file, start);
  if (parsed.diagnostics.length > 0) return { diagnostics: parsed.diagnostics };

  const program = loadWorld(source, host, promptMacros(host, earlier), {
    earlier: earlier.program,
    declareRoot: (world) => declareEntry(world, source, file, parsed, earlier.program?.root),
  });
  const { world, root } = program;
  const added = world.modules.slice(earlier.program?.world.modules.length).filter((module) => module !== root.parent);
  const impls = implsOf(added);
  hideOlder(root);
  world.replaced = earlier.program && replacedBy(impls, earlier.program.world);
  for (const impl of impls) rejectRearranging(impl, earlier.keys);
  for (const { kind, syntax } of root.declarations)
    if (kind === "test") report(root, "misplaced", syntax, "a test runs only from a file, under `sorrel test`");
  checkLoaded(program, added);

  const visible = [...earlier.variables.values()].filter(({ name }) => !root.entries.has(name));
  const checked = checkEntryStatements(root, parsed.statements, visible);
  const diagnostics = rewordForPrompt(diagnosticsOf(program), file, parsed, visible);
  if (hasErrors(diagnostics)) return { diagnostics };
  return { diagnostics, entry: { ...checked, program, hasItems: parsed.items.length > 0, impls, visible } };
}

/** A macro from an earlier entry has no file to be checked apart, and needs none: its own world is complete. */
function promptMacros(host: SourceHost, { macroPrograms }: Earlier): MacroHost {
  const forFiles = macroHost(host, macroPrograms);
  return {
    ...forFiles,
    checkApart: (root) => (root.atPrompt ? { world: root.world, root, sources: new Map() } : forFiles.checkApart(root)),
  };
}
