/** Output and exit codes. Writes go straight to the descriptors, so that they keep their order with a program's own. */
import { isatty } from "node:tty";
import { write as writeDescriptor } from "./node-system.ts";

export const EXIT = { success: 0, failure: 1, usage: 2, bug: 70, panic: 101 } as const;

/** Wrong usage, or a file that cannot be read or written. Its message is the whole report. */
export class UsageError extends Error {}

function write(descriptor: number, text: string | Uint8Array): void {
  try {
    writeDescriptor(descriptor, Buffer.from(text));
  } catch {
    // The reader has gone, so there is nobody to tell.
  }
}

export function printLine(line: string): void {
  write(1, `${line}\n`);
}

export function printBytes(bytes: Uint8Array): void {
  write(1, bytes);
}

export function printError(line: string): void {
  write(2, `${line}\n`);
}

export function usesColor(descriptor: 1 | 2): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return !NO_COLOR && (FORCE_COLOR ? /^([123]|true)$/.test(FORCE_COLOR) : isatty(descriptor) && TERM !== "dumb");
}

export function reportFailure(error: unknown): number {
  if (!(error instanceof UsageError)) return reportCrash(error);
  printError(`error: ${error.message}`);
  return EXIT.usage;
}

export function reportCrash(error: unknown): number {
  const { message = String(error), stack = "", code } = Object(error) as NodeJS.ErrnoException;
  if (code === "ERR_WORKER_OUT_OF_MEMORY") {
    printError("error[limit]: the compiler ran out of memory");
    return EXIT.failure;
  }
  const place = /^\s+at (?:async )?([\w.$]+) /m.exec(stack)?.[1];
  printError(`error: this is a bug in Sorrel, not in your program: ${message}${place ? ` (in ${place})` : ""}`);
  printError("Please report it, with the program that shows it.");
  return EXIT.bug;
}
