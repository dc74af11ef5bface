/** Runs one program. It has a worker to itself, so that stopping it does not cost a reload of the compiler. */
import { compileCommand, LoadError, runCommand } from "../../driver/host.ts";
import { MAIN, type Ending, type Launch, type Printed } from "./protocol.ts";

const MOST = { writes: 10_000, characters: 200_000 };
/** What is kept of the rest, since a result or a panic comes last. */
const TAIL = { writes: 20, characters: 2000 };
const PANIC_EXIT_CODE = 101;

const sent = { writes: 0, characters: 0 };
let tail: Printed[] | undefined;

/** Bounded here, because a flood of messages would keep the page from hearing its Stop button. */
function print(stream: Printed["stream"], text: string): void {
  if (!tail) {
    const room = sent.writes++ < MOST.writes ? MOST.characters - sent.characters : 0;
    postMessage({ stream, text: text.slice(0, room) } satisfies Printed);
    sent.characters += text.length;
    if (text.length <= room) return;
    postMessage({ stream: "note", text: "There is too much output to show it all." } satisfies Printed);
    [tail, text] = [[], text.slice(room)];
  }
  if (tail.push({ stream, text: text.slice(-TAIL.characters) }) > TAIL.writes) tail.shift();
}

function runMain({ wasm, stdin }: Launch): Ending {
  const module = compileCommand(wasm);
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === "_start"))
    return { summary: "Built, but there is no `fn main()` to run", failed: false };
  let input = new TextEncoder().encode(stdin);
  let complaints = "";
  const [stdoutText, stderrText] = [0, 1].map(() => new TextDecoder("utf-8", { ignoreBOM: true }));
  const code = runCommand(module, {
    args: [MAIN],
    env: {},
    folders: [],
    interactive: true,
    stdin(buffer) {
      const chunk = input.subarray(0, buffer.length);
      buffer.set(chunk);
      input = input.subarray(chunk.length);
      return chunk.length;
    },
    stdout: (bytes) => print("stdout", stdoutText.decode(bytes, { stream: true })),
    stderr(bytes) {
      const text = stderrText.decode(bytes, { stream: true });
      complaints = (complaints + text).slice(-TAIL.characters);
      print("stderr", text);
    },
  });
  if (code === 0) return { summary: "Finished", failed: false };
  if (code !== PANIC_EXIT_CODE || complaints === "") return { summary: `Exited with code ${code}`, failed: true };
  return { summary: complaints.endsWith("panic: stack overflow\n") ? "Stack overflow" : "Panicked", failed: true };
}

async function runTitles(wasm: Uint8Array, titles: readonly string[]): Promise<Ending> {
  const { runTests } = await import("../../driver/run-tests.ts");
  let failures = 0;
  for (const { title, passed, output } of runTests(wasm, titles, BigInt(Date.now()))) {
    if (passed) print("stdout", `ok   ${title}\n`);
    else print("stderr", `FAIL ${title}\n${output.trimEnd().replace(/^/gm, "     ")}\n`);
    if (!passed) failures++;
  }
  return { summary: `${titles.length - failures} passed, ${failures} failed`, failed: failures > 0 };
}

async function run(launch: Launch): Promise<Ending> {
  try {
    return launch.tests ? await runTitles(launch.wasm, launch.tests) : runMain(launch);
  } catch (error) {
    print("stderr", `error: ${error instanceof LoadError ? error.message : String(error)}\n`);
    return { summary: "Could not run", failed: true };
  }
}

addEventListener("message", async ({ data }: MessageEvent<Launch>) => {
  const ending = await run(data);
  for (const printed of tail ?? []) postMessage(printed);
  postMessage(ending);
});
