/** Reads lines at a terminal, with a prompt, editing and history. */
import { createInterface } from "node:readline";
import { addToHistory, HISTORY_SIZE, readHistory } from "./history.ts";
import { Lines } from "./lines.ts";

/** `interrupt` stops the entry that is running, and says whether there is one. */
export function readKeyboard(interrupt: () => boolean): Lines {
  // With the output redirected, the prompt must still be seen, and stay out of the results.
  const output = process.stdout.isTTY ? process.stdout : process.stderr;
  const history = readHistory();
  const editor = createInterface({
    input: process.stdin,
    output,
    history: history.toReversed(),
    historySize: HISTORY_SIZE,
  });
  let previous = history.at(-1);
  let isMidEntry = false;
  const lines = new Lines(0, (isFirst) => {
    isMidEntry = !isFirst;
    editor.setPrompt(isFirst ? "> " : "| ");
    editor.prompt(true);
  });

  editor.on("line", (line) => {
    if (line.trim() !== "" && line !== previous) addToHistory((previous = line));
    // What is typed ahead, or pasted, is echoed with no prompt.
    editor.setPrompt("");
    lines.add(Buffer.from(line));
  });
  editor.on("SIGINT", () => {
    const wasIdle = !interrupt() && !isMidEntry && editor.line === "";
    editor.write("", { ctrl: true, name: "e" });
    output.write(wasIdle ? "\n(to leave, press Ctrl-D or enter :quit)\n" : "^C\n");
    editor.setPrompt("");
    editor.write("", { ctrl: true, name: "u" });
    lines.cancel();
  });
  editor.on("close", () => {
    output.write("\n");
    lines.end();
  });
  return lines;
}
