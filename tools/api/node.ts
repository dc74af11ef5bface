/** The package's entry in Node. */
import type * as api from "../../driver/api.js";
import { checkCompileOptions } from "../../driver/options.ts";
import { compileInWorker } from "./client.ts";

export const compile: typeof api.compile = async (options) => compileInWorker(checkCompileOptions(options));
