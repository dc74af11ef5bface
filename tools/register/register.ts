/** `node --import sorrel/register`: lets JavaScript import `.sor` files. */
import { register } from "node:module";
import type { Settings } from "./hooks.ts";

const isDebugging = process.features.inspector && (await import("node:inspector")).url() !== undefined;

register<Settings>(new URL("./register-hooks.js", import.meta.url), { data: { isDebugging } });
