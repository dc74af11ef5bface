/**
 * A limit is often met deep inside a walk that knows no source position. So it is thrown, takes its position from the
 * innermost statement or declaration that it passes, and ends the compilation.
 */
import type { Diagnostic } from "./diagnostic.ts";
import type { Location } from "./source.ts";

export class LimitReached extends Error {
  location?: Location;

  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }

  diagnostic(fallback: Location): Diagnostic {
    return { code: "limit", message: this.message, hint: this.hint, ...(this.location ?? fallback) };
  }
}

/** The limit that `error` stands for, which may be that of the stack. Any other error is thrown again. */
export function limitOf(error: unknown, location?: Location): LimitReached {
  const { name, message = "" } = Object(error) as Partial<Error>;
  const isOverflow = (name === "RangeError" || name === "InternalError") && /call stack|much recursion/i.test(message);
  const limit = isOverflow
    ? new LimitReached("this nests or chains too deeply for the compiler's stack", "split it into smaller parts")
    : error;
  if (!(limit instanceof LimitReached)) throw error;
  limit.location ??= location;
  return limit;
}

/** Runs `work`, and blames `location` for a limit that nothing inside it took the blame for. */
export function blaming<Result>(location: Location, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw limitOf(error, location);
  }
}
