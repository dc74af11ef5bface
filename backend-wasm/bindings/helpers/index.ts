/** The JavaScript that bindings are assembled from. A module gets only the pieces that it asks for, and those they name. */
import { CHECKS } from "./checks.ts";
import { HOST_VALUES, OWNED } from "./handles.ts";
import { LOADING, RECOVERY } from "./loading.ts";
import { ARRAYS, CODERS, WRITE_BACK } from "./memory.ts";
import { TRANSFER, WRITING } from "./messages.ts";

/** These stand at the top of the module. */
const SHARED = { ...LOADING, ...RECOVERY, ...CHECKS, ...WRITING, ...CODERS, ...WRITE_BACK };
/** These stand inside the function that holds one instance's state, and may use its `wasm`. */
const PER_INSTANCE = { ...ARRAYS, ...TRANSFER, ...HOST_VALUES, ...OWNED };
const ALL = { ...SHARED, ...PER_INSTANCE };

export type HelperName = keyof typeof ALL;

function namesIn(code: string): HelperName[] {
  const words: string[] = code.replace(/\/\*.*?\*\/|\/\/.*?$|"[^"\n]*"/gms, "").match(/(?<![\w.])\w+/g) ?? [];
  return words.filter((word): word is HelperName => Object.hasOwn(ALL, word));
}

export class Helpers {
  private readonly used = new Set<string>();

  /** Includes a helper, and gives its name. */
  use(name: HelperName): HelperName {
    if (this.used.has(name)) return name;
    this.used.add(name);
    for (const other of namesIn(ALL[name])) this.use(other);
    return name;
  }

  /** Includes a helper, and gives a call of it. */
  call(name: HelperName, ...args: readonly (string | number)[]): string {
    return `${this.use(name)}(${args.join(", ")})`;
  }

  has(name: HelperName): boolean {
    return this.used.has(name);
  }

  definitions(scope: "shared" | "instance"): string[] {
    const all = Object.entries(scope === "shared" ? SHARED : PER_INSTANCE);
    return all.filter(([name]) => this.used.has(name)).map(([, code]) => code);
  }
}
