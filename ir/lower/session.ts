/** The state of lowering one program: the functions asked for so far, each once for its type arguments. */
import type { Diagnostic } from "../../frontend/diagnostic.ts";
import type { World } from "../../frontend/names/declarations.ts";
import type { Location, SourceFile } from "../../frontend/source.ts";
import { showType } from "../../frontend/types/show.ts";
import type { Program, SourceText } from "../program.ts";
import { TypeLowering, type Concrete, type ConcreteTypes } from "./types.ts";

const MOST_FUNCTIONS = 200_000;

/** A fault of the program that shows only once it is specialised. */
export class LoweringError extends Error {
  constructor(readonly problem: Pick<Diagnostic, "code" | "message" | "hint">) {
    super(problem.message);
  }
}

export class Session {
  readonly types: TypeLowering;
  readonly program: Program;
  /** The place in the user's code that led to the work in hand. */
  blame?: Location;
  /** Work that can only be finished once no more types convert to a `dyn`; see `dyn.ts`. */
  readonly dispatchers: { grow(): boolean; finish?(): void }[] = [];
  private readonly instances = new Map<object, Map<string, string>>();
  private readonly names = new Set<string>();
  private readonly pending: { readonly blame?: Location; readonly build: () => void }[] = [];

  constructor(
    readonly world: World,
    readonly concrete: ConcreteTypes,
    /** Variables that hold a `Ref` of one of these types live to the end of their block. */
    readonly weakContents: ReadonlySet<Concrete>,
    readonly fileName: (file: SourceFile) => string,
    /** Present if instructions are to have positions. */
    readonly sourceText?: (file: SourceFile) => SourceText,
  ) {
    this.types = new TypeLowering(concrete);
    this.program = {
      types: this.types.table,
      functions: new Map(),
      globals: new Map(),
      imports: new Map(),
      exports: [],
      counted: false,
    };
  }

  /** The name of the function for `source` with these type arguments. The first request schedules `build`. */
  instance(source: object, label: string, typeArgs: readonly Concrete[], build: (name: string) => void): string {
    const known = this.instances.get(source) ?? new Map<string, string>();
    this.instances.set(source, known);
    const key = this.concrete.keyOf(typeArgs);
    const existing = known.get(key);
    if (existing !== undefined) return existing;
    if (this.names.size > MOST_FUNCTIONS) {
      throw new LoweringError({
        code: "limit",
        message: `this program specialises to more than ${MOST_FUNCTIONS} functions`,
        hint: "`dyn` shares one copy of a function among many types",
      });
    }
    const wanted = typeArgs.length > 0 ? `${label}<${typeArgs.map(showType).join(", ")}>` : label;
    const name = this.names.has(wanted) ? `${wanted}#${this.names.size}` : wanted;
    this.names.add(name);
    known.set(key, name);
    this.pending.push({ blame: this.blame, build: () => build(name) });
    return name;
  }

  /** Depth first, so that endless specialisation meets its limit before it fans out. */
  drain(): void {
    do {
      for (let next; (next = this.pending.pop());) {
        this.blame = next.blame;
        next.build();
      }
    } while (this.dispatchers.map((dispatcher) => dispatcher.grow()).includes(true) || this.pending.length > 0);
    for (const dispatcher of this.dispatchers) dispatcher.finish?.();
  }
}
