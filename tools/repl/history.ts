/** The lines typed at a terminal, oldest first, in a plain file. One that cannot be read or written only costs the history. */
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";

export const HISTORY_SIZE = 1000;

function historyFile(): string {
  const { XDG_STATE_HOME = "", LOCALAPPDATA } = process.env;
  // The XDG specification has a relative path ignored.
  const state = (isAbsolute(XDG_STATE_HOME) && XDG_STATE_HOME) || LOCALAPPDATA || join(homedir(), ".local", "state");
  return join(state, "sorrel", "history");
}

export function readHistory(): string[] {
  let kept: string[] = [];
  try {
    const lines = readFileSync(historyFile(), "utf8").split(/\r?\n/).filter(Boolean);
    kept = lines.slice(-HISTORY_SIZE);
    if (lines.length > 2 * HISTORY_SIZE) writeFileSync(historyFile(), `${kept.join("\n")}\n`);
  } catch {
    // There is none yet, or it is not ours to shorten.
  }
  return kept;
}

/** Appends, so that two prompts at once lose none of each other's lines. */
export function addToHistory(line: string): void {
  try {
    mkdirSync(dirname(historyFile()), { recursive: true, mode: 0o700 });
    appendFileSync(historyFile(), `${line}\n`, { mode: 0o600 });
  } catch {
    // The line can still be recalled in this run.
  }
}
