/** Lowers what a checked program can reach, from `main` and its exports, specialising each generic as it is needed. */
import type { CheckedProgram } from "../../frontend/check-program.ts";
import { mainOf } from "../../frontend/items/boundary.ts";
import { limitOf } from "../../frontend/limits.ts";
import { locate, type FunctionDecl, type Module, type TestDecl } from "../../frontend/names/declarations.ts";
import { knownFunction } from "../../frontend/names/well-known.ts";
import type { SourceFile } from "../../frontend/source.ts";
import { TypeTooLarge } from "../../frontend/types/size.ts";
import { I32, isNever } from "../../frontend/types/type.ts";
import type { Program, SourceText, Value } from "../program.ts";
import { SCALARS } from "../types.ts";
import { finishBoundary, lowerExports } from "./boundary/interface.ts";
import { callNamed, emitCall, shapeOf } from "./callees.ts";
import { Emitter, newJoin } from "./emitter.ts";
import { bodyInstance } from "./routines.ts";
import { LoweringError, Session } from "./session.ts";
import { ConcreteTypes, type Concrete } from "./types.ts";

interface LoweringOptions {
  /** What panics call a source file. */
  readonly fileName: (file: SourceFile) => string;
  /** For a source map: gives instructions their positions, in the one text that this gives for each file. */
  readonly sourceText?: (file: SourceFile) => SourceText;
  /** Instead of `main` and the exports: a `main` that runs the one of these whose index `TEST_IMPORT` gives. */
  readonly tests?: readonly TestDecl[];
  /** Instead of `main` and the exports: a `main` that calls this. */
  readonly macro?: FunctionDecl;
  /** Instead of `main` and the exports: whatever this asks for. If lowering starts over, it is called again. */
  readonly start?: (session: Session) => void;
}

export const TEST_IMPORT = { module: "sorrel:test", field: "index" } as const;

/** Gives nothing after adding an error to the program's diagnostics. */
export function lowerProgram(
  { world, root }: CheckedProgram,
  { macro, fileName, sourceText, start, tests }: LoweringOptions,
): Program | undefined {
  const concrete = new ConcreteTypes();
  // Which types have weak pointers is known only at the end, and it changes how variables are lowered.
  for (let weakContents: ReadonlySet<Concrete> = new Set(); ;) {
    const session = new Session(world, concrete, weakContents, fileName, sourceText);
    try {
      if (start) start(session);
      else if (macro) lowerMacro(session, macro);
      else if (tests) lowerTests(session, tests);
      else lowerEntries(session, root);
      session.drain();
      if (!start && !macro && !tests) session.program.boundary = finishBoundary(session, root);
    } catch (error) {
      const blame = session.blame ?? locate(root, { start: 0, end: 0 });
      const problem = error instanceof TypeTooLarge ? endless(error) : error instanceof LoweringError && error.problem;
      world.diagnostics.push(problem ? { ...problem, ...blame } : limitOf(error).diagnostic(blame));
      return undefined;
    }
    if (session.types.weakContents.size <= weakContents.size) return session.program;
    weakContents = session.types.weakContents;
  }
}

function endless({ glimpse }: TypeTooLarge): LoweringError["problem"] {
  return {
    code: "infinite-instantiation",
    message: `specialising this never ends: its types keep growing, as in ${glimpse}`,
    hint: "a generic function or type must not use itself with a larger type argument; an enum or a `dyn` can hold any depth",
  };
}

function lowerEntries(session: Session, root: Module): void {
  const { program } = session;
  lowerExports(session, root);
  const main = mainOf(root);
  if (main) {
    session.blame = locate(root, main.syntax.name);
    program.main = session.instance(lowerEntries, "start", [], (name) =>
      lowerStart(new Emitter(session, name, [], [SCALARS.i32]), main),
    );
  }
}

function lowerTests(session: Session, tests: readonly TestDecl[]): void {
  const { program } = session;
  const callee = "test index";
  program.imports.set(callee, { name: callee, ...TEST_IMPORT, params: [], result: SCALARS.i32 });
  program.main = session.instance(lowerTests, "start", [], (name) => {
    const out = new Emitter(session, name, [], [SCALARS.i32]);
    const cases = tests.map((_, value) => ({ value, join: newJoin() }));
    const done = newJoin();
    out.switch(out.emit({ op: "call_import", callee }, [], SCALARS.i32), cases, done);
    for (const { value, join } of cases) {
      session.blame = locate(tests[value].module, tests[value].syntax);
      out.resume(join);
      callNamed(out, bodyInstance(session, tests[value], []), [], []);
      out.goTo(done);
    }
    out.resume(done);
    out.leave({ op: "return" }, [out.int(0)]);
  });
}

function lowerMacro(session: Session, macro: FunctionDecl): void {
  const { params, results } = shapeOf(session, macro, []);
  session.program.main = session.instance(lowerMacro, "start", [], (name) => {
    const out = new Emitter(session, name, params, results);
    emitCall(out, macro, [], out.params, {
      site: () => out.siteAt(locate(macro.module, macro.syntax.name)),
      tail: true,
    });
  });
}

/** Turns what `main` returns into an exit code. */
function lowerStart(out: Emitter, main: FunctionDecl): void {
  const { session } = out;
  const { result } = shapeOf(session, main, []);
  const site = (): Value => out.siteAt(locate(main.module, main.syntax.name));
  const [returned] = emitCall(out, main, [], [], { site, tail: result === I32 });
  if (isNever(result)) out.leave({ op: "unreachable" });
  if (result.kind === "nominal")
    emitCall(out, knownFunction(session.world, "report_main_error"), [result.args[1] as Concrete], [returned], {
      site,
      tail: true,
    });
  out.leave({ op: "return" }, [out.int(0)]);
}
