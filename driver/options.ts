/** Checks the options that JavaScript passes to our public functions. Importing this loads none of the compiler. */
import type { CompileOptions } from "./api.js";

interface Rule {
  readonly wanted: string;
  readonly accepts: (value: unknown) => boolean;
  readonly required?: boolean;
}

export const FLAG: Rule = { wanted: "a boolean", accepts: (value) => typeof value === "boolean" };

export const MODE: Rule = {
  wanted: '"dev", "release" or "size"',
  accepts: (value) => value === "dev" || value === "release" || value === "size",
};

/** `[object Map]` and the like. Unlike a prototype, this is the same in every realm. */
function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return Object(value) === value ? `of type ${classOf(value)}` : String(value);
}

/** Throws a `TypeError` that names the function and the option. */
export function checkOptions(caller: string, options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (classOf(options) !== "Object")
    throw new TypeError(`${caller}: options must be an object, but is ${describe(options)}`);
  const given = options as Record<string, unknown>;
  const names = Object.keys(rules);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new TypeError(`${caller}: there is no option ${describe(unknown)}; the options are ${names.join(", ")}`);
  for (const [name, { wanted, accepts, required }] of Object.entries(rules)) {
    if (accepts(given[name]) || (given[name] === undefined && !required)) continue;
    throw new TypeError(`${caller}: ${name} must be ${wanted}, but is ${describe(given[name])}`);
  }
}

/** Gives a copy, which the caller's later changes do not reach. */
export function checkCompileOptions(options: CompileOptions): CompileOptions {
  checkOptions("compile", options, {
    entry: { wanted: "a path", accepts: (value) => typeof value === "string" && value !== "", required: true },
    files: { wanted: "a plain object", accepts: (value) => classOf(value) === "Object" },
    mode: MODE,
    sourceMap: FLAG,
  });
  const { entry, files, mode, sourceMap } = options;
  for (const [path, text] of Object.entries(files ?? {})) {
    if (typeof text !== "string")
      throw new TypeError(`compile: files[${describe(path)}] must be a string, but is ${describe(text)}`);
  }
  return { entry, files: files && { ...files }, mode, sourceMap };
}
