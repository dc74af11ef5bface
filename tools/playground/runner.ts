/** The page's end of a running program. */
import type { Ending, Launch, Printed } from "./protocol.ts";

/** Gives nothing if `signal` stops it. */
export function runProgram(
  launch: Launch,
  print: (printed: Printed) => void,
  signal: AbortSignal,
): Promise<Ending | undefined> {
  return new Promise((resolve) => {
    const worker = new Worker(new URL("runner-worker.js", import.meta.url), { type: "module" });
    function end(ending?: Ending): void {
      worker.onmessage = null;
      worker.terminate();
      resolve(ending);
    }
    signal.addEventListener("abort", () => end());
    worker.onmessage = ({ data }: MessageEvent<Printed | Ending>) => ("summary" in data ? end(data) : print(data));
    worker.onerror = ({ message }) =>
      end({ summary: `Could not run: ${message || "the worker did not load"}`, failed: true });
    worker.postMessage(launch);
  });
}
