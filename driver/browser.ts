/** The package's entry everywhere but in Node. */
import type * as api from "./api.js";
import { compileFrom } from "./compile.ts";
import { checkCompileOptions } from "./options.ts";
import { memoryFiles } from "./sources.ts";

export const compile: typeof api.compile = async (given) => {
  const options = checkCompileOptions(given);
  if (!options.files) throw new TypeError("compile: files must be given, as only Node can read the disk");
  return compileFrom(memoryFiles(options.files), options);
};
