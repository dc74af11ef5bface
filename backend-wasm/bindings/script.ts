/** The state that is shared while one `.mjs` is written. */
import { recursionFinder, type Boundary, type HostType, type Recursion, type TypeId } from "../../ir/boundary.ts";
import { Helpers } from "./helpers/index.ts";
import { Identifiers, typeWord } from "./text.ts";

const LONGEST_WORD = 60;

export class Script {
  readonly helpers = new Helpers();
  readonly recursionOf: (id: TypeId) => Recursion | undefined;
  /** The types of the JavaScript functions that Sorrel may be given. */
  readonly callbacks = new Set<TypeId>();
  private readonly identifiers = new Identifiers();
  private readonly words = new Map<TypeId, string>();
  private readonly wanted = new Set<string>();
  private readonly written: string[] = [];
  private readonly writers: (() => string)[] = [];

  constructor(readonly boundary: Boundary) {
    this.recursionOf = recursionFinder(boundary);
  }

  typeAt(id: TypeId): HostType {
    return this.boundary.types[id];
  }

  /** Asks for the definition that does `job` for one type, and gives its name. No helper's name has a `$`. */
  define(job: string, id: TypeId, write: (name: string) => string): string {
    if (!this.words.has(id)) {
      this.words.set(id, this.identifiers.claim(typeWord(this.typeAt(id).text).slice(0, LONGEST_WORD)));
    }
    const name = `${job}$${this.words.get(id)}`;
    if (!this.wanted.has(name)) {
      this.wanted.add(name);
      this.writers.push(() => write(name));
    }
    return name;
  }

  /** All that have been asked for so far. Writing one may ask for more. */
  definitions(): readonly string[] {
    while (this.written.length < this.writers.length) this.written.push(this.writers[this.written.length]());
    return this.written;
  }
}
