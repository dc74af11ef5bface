/**
 * Tunes V8 for a compiler that runs for a second or two. Its defaults suit code that runs for much longer, and then
 * spend as much processor time on optimising the compiler as the compiler spends on the program.
 */
import { setFlagsFromString } from "node:v8";

/** Flags come and go, and V8 complains of one that it does not know. These are measured on the V8 of Node 20. */
const IS_KNOWN = process.versions.v8.startsWith("11.3.");

/** Each with its default. The last is for Binaryen, of which a build runs most functions only briefly. */
const FLAGS = [
  ["--no-turbo-inlining", "--turbo-inlining"],
  ["--interrupt-budget=500000", "--interrupt-budget=67584"],
  ["--always-sparkplug", "--no-always-sparkplug"],
  ["--wasm-tiering-budget=200000000", "--wasm-tiering-budget=1800000"],
] as const;

/** The flags hold for the whole process, so this is for one that never runs the user's program. */
export function tuneForCompiling(): void {
  if (IS_KNOWN) for (const [tuned] of FLAGS) setFlagsFromString(tuned);
}

/** Puts the flags back before the user's program can run. */
export async function whileCompiling<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  tuneForCompiling();
  try {
    return await work();
  } finally {
    if (IS_KNOWN) for (const [, usual] of FLAGS) setFlagsFromString(usual);
  }
}
