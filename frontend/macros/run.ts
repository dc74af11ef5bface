/** Finds a macro's code, and runs it for one use, within limits. */
import { hasErrors } from "../diagnostic.ts";
import { memoize } from "../memoize.ts";
import { locate, report, type FunctionDecl, type Module, type World } from "../names/declarations.ts";
import type { LoadedProgram } from "../names/load.ts";
import type { Span } from "../source.ts";
import { placeOf, sliceOf, type Mark, type Stretch, type Use } from "./documents.ts";
import {
  inputPiece,
  madePiece,
  ORIGIN,
  piecesOf,
  record,
  type MacroCompiler,
  type Outcome,
  type Piece,
  type Plain,
} from "./values.ts";

const DEEPEST_EXPANSION = 128;
/** For all that one use in the file leads to. */
const MOST_EXPANSIONS = 2000;
const MOST_CHARACTERS = 1_000_000;
/** A piece takes time however short it is, so it counts as at least this many characters. */
const SMALLEST_PIECE = 16;

/**
 * A macro runs before the module that uses it is complete. So it is compiled from a program of its own, whose entry is
 * the macro's file.
 */
export interface MacroHost {
  readonly checkApart: (module: Module) => LoadedProgram;
  readonly compile: MacroCompiler;
  /** Shared with those programs, by the id of a file's module. It is empty while that file is being checked. */
  readonly programs: Map<string, LoadedProgram | undefined>;
}

function fileModule(module: Module): Module {
  return module.parent ? fileModule(module.parent) : module;
}

function importsFile(start: Module, wanted: Module["file"]): boolean {
  const files = new Set([start.file]);
  for (const file of files) {
    for (const module of start.world.modules)
      if (module.file === file) for (const { source } of module.imports) if (source) files.add(source.file);
  }
  return files.has(wanted);
}

function counterpart(module: Module, world: World): Module | undefined {
  return world.modules.find(({ id }) => id === module.id);
}

/** Nothing if the macro's file has errors, which the program that uses it reports too. */
const compiled = memoize(
  (macro: FunctionDecl): { call: (input: Plain) => Outcome; modules: (Module | undefined)[] } | undefined => {
    const { world } = macro.module;
    const { checkApart, compile, programs } = world.macros;
    const file = fileModule(macro.module);
    if (!programs.has(file.id)) programs.set(file.id, undefined).set(file.id, checkApart(file));
    const program = programs.get(file.id);
    const own = program && counterpart(macro.module, program.world)?.entries.get(macro.name)?.target;
    if (!program || own?.kind !== "function" || hasErrors(program.world.diagnostics)) return undefined;
    return { call: compile(program, own), modules: program.world.modules.map((module) => counterpart(module, world)) };
  },
);

/** Builds a macro's input from nodes of the user's, and remembers where each piece of it came from. */
export class Input {
  readonly stretches: Stretch[] = [];

  constructor(private readonly module: Module) {}

  /** The text of `whole`, without that of the nodes in `omitted`. */
  tokens(whole: Span | undefined, omitted: readonly Span[] = []): Plain {
    return whole ? this.between(whole, whole, omitted) : record([]);
  }

  between(first: Span, last: Span, omitted: readonly Span[] = []): Plain {
    const { document, start } = placeOf(this.module, first);
    const gaps = omitted.map((node) => placeOf(this.module, node));
    const ranges = [...gaps, undefined].map((gap, index) => ({
      start: gaps[index - 1]?.end ?? start,
      end: gap?.start ?? placeOf(this.module, last).end,
    }));
    return record(
      ranges
        .flatMap((range) => sliceOf(document, range))
        .map((stretch) => inputPiece(stretch.text, this.stretches.push(stretch) - 1)),
    );
  }

  made(text: string): Plain {
    return record([madePiece(text)]);
  }

  /** The stretch that a piece of the input, or a part of one, stands for. */
  stretchOf({ text, index, offset }: Omit<Piece, "origin">): Stretch {
    const { text: whole, written, mark } = this.stretches[index];
    const skipped =
      offset === 0
        ? 0
        : new TextDecoder("utf-8", { ignoreBOM: true }).decode(new TextEncoder().encode(whole).subarray(0, offset))
            .length;
    return { text, written: written === undefined ? undefined : written + skipped, mark };
  }
}

/** A macro's output: text, with the start and end of each splice. */
export type Output = readonly (Stretch | "splice-start" | "splice-end")[];

export interface Expansion {
  readonly output: Output;
  readonly use: Use;
  readonly declared: Set<string>;
}

let nextExpansion = 0;

/** `node` is the use. Gives nothing after an error. */
export function runMacro(
  module: Module,
  macro: FunctionDecl,
  node: Span,
  describe: (input: Input) => Plain,
): Expansion | undefined {
  const name = `the macro \`${macro.name}\``;
  const outer = placeOf(module, node).document.use;
  const use: Use = {
    span: node,
    depth: (outer?.depth ?? 0) + 1,
    budget: outer?.budget ?? { expansions: 0, characters: 0, exhausted: false },
  };
  const { budget } = use;
  const fail = (message: string, hint?: string, span = node): undefined =>
    void report(module, "macro", span, message, { hint });
  if (budget.exhausted) return undefined;
  if (!outer) module.world.expansions.push({ ...locate(module, node), macro: macro.name });
  if (importsFile(macro.module, module.file)) {
    const problem =
      macro.module.file === module.file ? "is in the file that uses it" : "is in a file that imports this one";
    return fail(`${name} ${problem}, so it cannot be compiled first`, "move it to a file of its own");
  }
  const code = compiled(macro);
  if (!code) return undefined;

  const input = new Input(module);
  const outcome = code.call(describe(input));
  if ("failure" in outcome) {
    const blamed = /^at((?: -?\d+){4})?$/.exec(outcome.reported ?? "");
    return blamed
      ? fail(`${outcome.failure} (from ${name})`, undefined, blamedSpan(input, blamed[1]) ?? node)
      : fail(`${name} failed: ${outcome.failure}`);
  }
  const pieces = piecesOf(outcome.value);
  budget.characters += pieces.reduce((sum, { text }) => sum + Math.max(text.length, SMALLEST_PIECE), 0);
  budget.exhausted =
    use.depth > DEEPEST_EXPANSION || ++budget.expansions > MOST_EXPANSIONS || budget.characters > MOST_CHARACTERS;
  if (budget.exhausted) {
    return fail(
      `the expansion of ${name} does not end`,
      `one use may lead to ${MOST_EXPANSIONS} expansions, ${DEEPEST_EXPANSION} deep, and ${MOST_CHARACTERS} characters`,
    );
  }

  const [expansion, declared] = [nextExpansion++, new Set<string>()];
  const markIn = memoize((home: Module): Mark => ({ expansion, home, declared }));
  const output = pieces.map((piece): Output[number] => {
    if (piece.origin === ORIGIN.input) return input.stretchOf(piece);
    if (piece.origin === ORIGIN.quote)
      return { text: piece.text, mark: markIn(code.modules[piece.index] ?? macro.module) };
    return piece.origin === ORIGIN.made
      ? { text: piece.text }
      : piece.origin === ORIGIN.spliceStart
        ? "splice-start"
        : "splice-end";
  });
  return { output, use, declared };
}

/** From the index and offset of the first and of the last of the tokens that `error` was called on. */
function blamedSpan(input: Input, numbers?: string): Span | undefined {
  const [first, from, last, to] = numbers?.trim().split(" ").map(Number) ?? [];
  if (!input.stretches[first] || !input.stretches[last]) return undefined;
  const start = input.stretchOf({ text: "", index: first, offset: from }).written;
  const end = input.stretchOf({ text: "", index: last, offset: to }).written;
  return start !== undefined && end !== undefined && start <= end ? { start, end } : undefined;
}
