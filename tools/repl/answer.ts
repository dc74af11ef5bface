/** Carries out one entry or command, and prints what there is to say. */
import { ExitSignal, SystemError, type System } from "../../driver/host.ts";
import { Repl, type Outcome, type ReplOptions } from "../../driver/repl.ts";
import { suggest } from "../../frontend/wording.ts";
import { renderAll } from "../compiling.ts";
import { EXIT } from "../terminal.ts";
import { splitCommand } from "./entries.ts";

const HELP = `Enter an expression, a statement, or a definition such as \`fn\`, \`record\` or \`import\`.
An entry goes on while a bracket is open, or its line ends in an operator.

:type EXPR   show the type of an expression, without running it
:help        show this
:quit        leave; so does Ctrl-D

Ctrl-C stops the entry that is running, or drops the one being typed.`;

interface AnswerOptions extends Pick<ReplOptions, "files" | "folder" | "system"> {
  readonly color: boolean;
  readonly isInterrupted: () => boolean;
}

/** With a number, the conversation is over, and that is its exit code. */
export type Answer = "succeeded" | "failed" | "quit" | number;

class Interrupted extends Error {}

export function answerer(options: AnswerOptions): (entry: Uint8Array) => Answer {
  const { system, print, endLines } = byLines(options.system);
  const repl = new Repl({
    ...options,
    system,
    report: (diagnostics) =>
      diagnostics.length > 0 && print("stderr", renderAll(diagnostics, false, options.color).trimEnd()),
    dump: (text) => print("stderr", text),
    poll() {
      if (options.isInterrupted()) throw new Interrupted();
    },
  });
  const fail = (message: string): Answer => (print("stderr", message), "failed");

  function show(outcome: Outcome): Answer {
    if (outcome.kind === "rejected") return "failed";
    if (outcome.kind === "panicked") {
      const { message, site } = outcome.panic;
      return fail(`panic: ${message}${site ? `\n  at ${site.file}:${site.line}:${site.column}` : ""}`);
    }
    if (outcome.text !== undefined) print("stdout", outcome.text);
    return "succeeded";
  }

  function perform(entry: Uint8Array): Answer {
    const text = new TextDecoder().decode(entry);
    const { name, start } = splitCommand(text);
    const hasMore = text.slice(start).trim() !== "";
    if (name === undefined) return hasMore ? show(repl.run(entry)) : "succeeded";
    if (name === "type")
      return hasMore
        ? show(repl.typeOf(entry, start))
        : fail("error: `:type` needs an expression, as in `:type 1 + 2`");
    if (name !== "help" && name !== "quit") {
      const hint = suggest(`:${name}`, [":type", ":help", ":quit"]) ?? "`:help` lists them";
      return fail(`error: there is no command \`:${name}\`; ${hint}`);
    }
    if (hasMore) return fail(`error: \`:${name}\` takes nothing after it`);
    return name === "quit" ? "quit" : show({ kind: "done", text: HELP });
  }

  return (entry) => {
    try {
      try {
        return perform(entry);
      } catch (error) {
        if (error instanceof Interrupted) return fail("interrupted");
        if (error instanceof ExitSignal) return error.code;
        throw error;
      } finally {
        endLines();
      }
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      // The reader has gone, or the disk is full, so no answer can be given any more.
      if (error.code === "EPIPE") return "quit";
      options.system.stderr(Buffer.from(`error: cannot write the output (${error.code})\n`));
      return EXIT.failure;
    }
  };
}

type Stream = "stdout" | "stderr";

/** Ends a line that the user's code left open, before anything else is printed. */
function byLines(inner: System): {
  system: System;
  print: (stream: Stream, text: string) => void;
  endLines: () => void;
} {
  const midLine = new Set<Stream>();
  const writer = (stream: Stream) => (bytes: Uint8Array) => {
    inner[stream](bytes);
    if (bytes.at(-1) === "\n".charCodeAt(0)) midLine.delete(stream);
    else if (bytes.length > 0) midLine.add(stream);
  };
  const system = { ...inner, stdout: writer("stdout"), stderr: writer("stderr") };
  const endLines = (): void => midLine.forEach((stream) => system[stream](Buffer.from("\n")));
  const print = (stream: Stream, text: string): void => {
    endLines();
    system[stream](Buffer.from(`${text}\n`));
  };
  return { system, print, endLines };
}
