/** The functions of `--imports FILE.mjs`. */
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { ExitSignal, isStackOverflow, type Externs } from "../driver/host.ts";
import { UsageError } from "./terminal.ts";

/** One of the user's own functions threw, or gave a wrong value. */
export class HostError extends Error {}

export async function loadExterns(module: WebAssembly.Module, path: string): Promise<Externs> {
  const functions = guardAll(await loadMembers(path), (name, error) => `\`${name}\` of ${path} threw ${String(error)}`);
  const { bindExterns } = await import("../driver/externs.ts");
  const externs = await bindExterns(module, functions);
  const imports = Object.entries(externs.imports).map(([from, members]) => [
    from,
    guardAll(members, (_, error) => `in ${path}: ${String(error)}`),
  ]);
  return { ...externs, imports: Object.fromEntries(imports) as WebAssembly.Imports };
}

/** The module's named exports, and the members of its default export. */
async function loadMembers(path: string): Promise<object> {
  if (!statSync(path, { throwIfNoEntry: false })) throw new UsageError(`cannot read ${path}: there is no such file`);
  try {
    const loaded = (await import(pathToFileURL(resolve(path)).href)) as { default?: object };
    return { ...loaded.default, ...loaded };
  } catch (error) {
    throw new UsageError(`cannot load ${path}: ${String(error)}`);
  }
}

/** The functions among `members`, throwing `HostError`s. A function may call back in, so the program's own end passes. */
function guardAll(members: object, explain: (name: string, error: unknown) => string): object {
  const guard =
    (name: string, func: (...args: unknown[]) => unknown) =>
    (...args: unknown[]): unknown => {
      try {
        return func.apply(members, args);
      } catch (error) {
        const isOwn =
          error instanceof HostError || error instanceof ExitSignal || error instanceof WebAssembly.RuntimeError;
        throw isOwn || isStackOverflow(error) ? error : new HostError(explain(name, error));
      }
    };
  const functions = Object.entries(members).filter(([, value]) => typeof value === "function");
  return Object.fromEntries(functions.map(([name, func]) => [name, guard(name, func as () => unknown)]));
}
