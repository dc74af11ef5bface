/** Binds a command's `extern fn`s to JavaScript's functions, going by the description that the module carries. */
import { generateCommandBindings } from "../backend-wasm/bindings/index.ts";
import type { Boundary } from "../ir/boundary.ts";
import { BOUNDARY_SECTION } from "../runtime/abi.ts";
import { LoadError, missingImports, type Externs } from "../runtime/host/run-command.ts";

interface Bindings {
  prepare(options: { imports: object }): Externs;
}

export async function bindExterns(module: WebAssembly.Module, functions: object): Promise<Externs> {
  const [section] = WebAssembly.Module.customSections(module, BOUNDARY_SECTION);
  if (!section) return { imports: {} };
  let boundary: Boundary;
  let code: string;
  try {
    boundary = JSON.parse(new TextDecoder().decode(section)) as Boundary;
    code = generateCommandBindings(boundary);
  } catch (cause) {
    throw new LoadError("the description of its imports is damaged, or is from another version of Sorrel", { cause });
  }
  const missing = boundary.imports.filter(({ name, link }) => link !== undefined && !Object.hasOwn(functions, name));
  if (missing.length > 0) throw missingImports(missing.map(({ name }) => name));
  const url = `data:text/javascript,${encodeURIComponent(code)}`;
  return ((await import(/* @vite-ignore */ url)) as Bindings).prepare({ imports: functions });
}
