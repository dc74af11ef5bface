/** Longer than the gaps in a burst of typing, or between a keystroke and its diagnostics. */
const QUIET_MS = 300;

/**
 * Takes `steps` while nothing else happens, and returns to the event loop after each, so that other work waits for one
 * at most. Call the function that it gives after any such work.
 */
export function whenIdle(steps: Iterator<void>): () => void {
  let timer = setTimeout(step, QUIET_MS);
  function step(): void {
    if (!steps.next().done) timer = setTimeout(step, 1);
  }
  return () => {
    clearTimeout(timer);
    timer = setTimeout(step, QUIET_MS);
  };
}
