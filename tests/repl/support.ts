import { memoryFiles } from "../../driver/sources.ts";
import { answerer } from "../../tools/repl/answer.ts";

/**
 * Gives a function from an entry to all that it prints, on both streams. `files` may change between entries.
 * An entry is interrupted, as by Ctrl-C, soon after it prints `spinning`.
 */
export function startRepl(files = {}) {
  let output = "";
  const write = (bytes) => void (output += Buffer.from(bytes).toString());
  const answer = answerer({
    files: { read: (path) => memoryFiles(files).read(path), show: (path) => path },
    folder: "",
    system: { args: ["repl"], env: {}, folders: [], stdin: () => 0, stdout: write, stderr: write },
    color: false,
    isInterrupted: () => output.includes("spinning"),
  });
  return (entry) => {
    output = "";
    answer(Buffer.from(`${entry}\n`));
    return output;
  };
}
